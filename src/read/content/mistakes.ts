// Finds a writer's likely mistakes that the DTD allows and that print without a warning. Only the
// command `check` looks for them.
import { type Position, type Report, warning } from "../../base/diagnostic.js";
import { nearest, suggest } from "../../base/nearest.js";
import { HTTPD } from "../files/httpd.js";
import { ENGLISH } from "../files/language.js";
import { OVERRIDE_CLASSES } from "../manual/fields.js";
import { CONTEXTS, type Messages, builtInMessages } from "../manual/messages.js";
import {
  childNamed,
  type Element,
  isBlank,
  isElement,
  rawText,
  textOf,
} from "../source/element.js";
import { hasScheme } from "../source/sandbox.js";
import { findAll } from "../source/select.js";
import { positionOf } from "../source/source-text.js";
import { LISTING_LANGUAGES } from "./highlight.js";

/** Records a name that may be a mistake, depending on which directives the whole manual has. */
export interface SuspectName {
  name: string;
  at: Position;
  /**
   * Set if the name starts the `field` ("syntax" or "default") of another `directive`, rather than
   * standing in a <directive> element. `isLikeName` says whether the two names are alike.
   */
  startsField?: { field: string; directive: string; isLikeName: boolean };
}

/** A rule returns a message about the mistake in an element, or `undefined` if it finds none. */
type MistakeRule = (element: Element, messages: Messages) => string | undefined;

/** A version number excuses an unknown name: "It was called MaxClients before version 2.3.13". */
const VERSION_NUMBER = /(?<![\d./])\d\.\d\b/;

const CONTEXT_NAMES = Object.keys(CONTEXTS).map((id) => builtInMessages(ENGLISH).text(id));

const RULES: Partial<Record<string, MistakeRule>> = {
  context: wrongContext,
  status: wrongStatus,
  override: wrongOverride,
  directivesynopsis: missingOverride,
  highlight: wrongLanguage,
  a: linkToSource,
};

/** Reports a document's mistakes, and returns the names that only the whole manual can settle. */
export function reportMistakes(root: Element, messages: Messages, report: Report): SuspectName[] {
  const names: SuspectName[] = [];
  const visit = (element: Element, parent: Element): void => {
    const mistake = RULES[element.name]?.(element, messages);
    const code = element.name === "a" ? "broken-reference" : "invalid";
    if (mistake) report(warning(code, mistake, positionOf(element)));
    const name = mentionedDirective(element, parent) ?? unexpectedFirstWord(element, parent);
    if (name) names.push(name);
    for (const child of element.children.filter(isElement)) visit(child, element);
  };
  visit(root, root);
  return names;
}

/** Requires the exact English, such as "server config", as httpd's build does in any language. */
function wrongContext(element: Element, messages: Messages): string | undefined {
  const text = textOf(element);
  if (CONTEXT_NAMES.includes(text)) return undefined;
  return `"${text}" is not a known context${suggest(nearest(messages.inEnglish(text), CONTEXT_NAMES))}`;
}

/** Reports only a near miss of a known status, since a module's author may invent a status. */
function wrongStatus(element: Element, messages: Messages): string | undefined {
  const text = textOf(element);
  // Each known status and context has a letter in the quick reference, such as "B" for "Base".
  if (messages.letterOf(text) !== undefined) return undefined;
  const ids = messages.lettered().filter((id) => !(id in CONTEXTS));
  const statuses = ids.map((id) => messages.inEnglish(messages.text(id)));
  const near = nearest(text, statuses);
  return near && `"${text}" is not a known status${suggest(near)}`;
}

/** Reports only a near miss of an override class, since "Not applicable" is also valid. */
function wrongOverride(element: Element): string | undefined {
  for (const word of textOf(element).split(/[\s,]+/)) {
    const near = nearest(word, OVERRIDE_CLASSES);
    if (near && near !== word && word !== "none") {
      return `"${word}" is not a known override${suggest(near)}`;
    }
  }
  return undefined;
}

/**
 * Reports a directive that is allowed in .htaccess but has no override. Only English is checked: a
 * translation either repeats the English mistake, or is reported elsewhere for differing from it.
 */
function missingOverride(directive: Element, { lang }: Messages): string | undefined {
  if (lang !== ENGLISH) return undefined;
  const contexts = findAll(childNamed(directive, "contextlist"), "context").map(textOf);
  if (!contexts.includes(".htaccess") || textOf(childNamed(directive, "override"))) {
    return undefined;
  }
  return `${textOf(childNamed(directive, "name"))} has the context .htaccess, but no override`;
}

function wrongLanguage({ attributes: { language } }: Element): string | undefined {
  if (!language || LISTING_LANGUAGES.includes(language)) return undefined;
  const near = nearest(language, LISTING_LANGUAGES);
  return near && `"${language}" is not a known language of listings${suggest(near)}`;
}

function linkToSource({ attributes: { href = "" } }: Element): string | undefined {
  const page = href.replace(/\.xml(\.[a-z-]+)?(?=#|$)/, ".html");
  if (page === href || hasScheme(href) || href.startsWith("/")) return undefined;
  return `"${href}" is a source, which the website does not have${suggest(page)}`;
}

/** Returns the name in a <directive>. With a `module` attribute the link checker covers it. */
function mentionedDirective(element: Element, parent: Element): SuspectName | undefined {
  if (element.name !== "directive" || element.attributes.module) return undefined;
  const name = /^<?([A-Za-z][\w-]*)>?$/.exec(element.attributes.name ?? textOf(element))?.[1];
  const next = parent.children[parent.children.indexOf(element) + 1] ?? "";
  // A star after the element, as in "Proxy*", makes it the prefix of several names.
  const isStem = rawText(next).startsWith("*");
  const isHistory =
    HTTPD.historicalFiles.test(element.source.file) || VERSION_NUMBER.test(rawText(parent));
  if (!name || isStem || isHistory) return undefined;
  // A translation may still describe a directive that the English has dropped.
  const isDefinedHere = element.source.text.includes(`<name>${name}</name>`);
  return isDefinedHere ? undefined : { name, at: positionOf(element) };
}

/** Returns the first word of a syntax or a default, if it looks like another directive's name. */
function unexpectedFirstWord(element: Element, parent: Element): SuspectName | undefined {
  const field = element.name;
  if (parent.name !== "directivesynopsis" || (field !== "syntax" && field !== "default")) {
    return undefined;
  }
  const directive = textOf(childNamed(parent, "name"));
  const name = /^<?(\w*[A-Z][\w-]*)/.exec(textOf(element))?.[1];
  if (!name || name.toLowerCase() === directive.toLowerCase()) return undefined;
  const isLikeName =
    nearest(name, [directive]) !== undefined || (field === "syntax" && name.startsWith(directive));
  // A default may be a sentence, such as "Use the system's", or may point to another directive.
  const first = element.children.find((node) => !isBlank(node));
  const isProse = !/[a-z][A-Z]/.test(name) && textOf(element).split(" ").length > 2;
  const isPointer = first !== undefined && isElement(first) && first.name === "directive";
  if (field === "default" && !isLikeName && (isProse || isPointer)) return undefined;
  return { name, at: positionOf(element), startsField: { field, directive, isLikeName } };
}
