// Mistakes that the DTD allows and that print without a warning. Only `check` looks for them.
import { distance } from "fastest-levenshtein";
import { type Report, warning } from "../../base/diagnostic.js";
import { HTTPD } from "../files/httpd.js";
import { directiveOwners } from "../manual/directive-owners.js";
import type { Manual } from "../manual/manual.js";
import { CONTEXTS, type Messages } from "../manual/messages.js";
import { type Element, isElement, rawText, textOf } from "../source/element.js";
import { hasScheme } from "../source/sandbox.js";
import { positionOf } from "../source/source-text.js";
import { LISTING_LANGUAGES } from "./highlight.js";

/** A paragraph such as "It was called MaxClients before version 2.3.13" rightly names what is gone. */
const VERSION_NUMBER = /(?<![\d./])\d\.\d\b/;

export function reportSlips(
  root: Element,
  manual: Manual,
  messages: Messages,
  report: Report,
): void {
  const visit = (element: Element, parent: Element): void => {
    const slip =
      element.name === "directive"
        ? unknownDirective(element, parent, manual)
        : wrongValue(element, messages);
    const code = ["directive", "a"].includes(element.name) ? "broken-reference" : "invalid";
    if (slip) report(warning(code, slip, positionOf(element)));
    for (const child of element.children.filter(isElement)) visit(child, element);
  };
  visit(root, root);
}

function wrongValue(element: Element, messages: Messages): string | undefined {
  const { name, attributes } = element;
  if (name === "context" || name === "status") {
    const text = textOf(element);
    const ids = messages.lettered().filter((id) => id in CONTEXTS === (name === "context"));
    const near = nearest(
      text,
      ids.map((id) => messages.inEnglish(messages.text(id))),
    );
    // A module's author may have a status of his own, but the contexts are the server's.
    const isWrong =
      messages.letterOf(text) === undefined && (near !== undefined || name === "context");
    return isWrong ? `"${text}" is not a known ${name}${suggest(near)}` : undefined;
  }
  const { language, href = "" } = attributes;
  if (name === "highlight" && language && !LISTING_LANGUAGES.includes(language)) {
    const near = nearest(language, LISTING_LANGUAGES);
    return near && `"${language}" is not a known language of listings${suggest(near)}`;
  }
  const page = href.replace(/\.xml(\.[a-z-]+)?(?=#|$)/, ".html");
  const leadsToSource = name === "a" && page !== href && !hasScheme(href) && !href.startsWith("/");
  return leadsToSource
    ? `"${href}" is a source, which the website does not have${suggest(page)}`
    : undefined;
}

/** One that names its module is checked as a link. */
function unknownDirective(element: Element, parent: Element, manual: Manual): string | undefined {
  const { module, name = textOf(element) } = element.attributes;
  const written = /^<?([A-Za-z][\w-]*)>?$/.exec(name)?.[1];
  if (module || !written || !manual.hasSitemap()) return undefined;
  const isStem = rawText(parent.children[parent.children.indexOf(element) + 1] ?? "").startsWith(
    "*",
  );
  const isHistory =
    HTTPD.aboutThePast.test(element.source.file) || VERSION_NUMBER.test(rawText(parent));
  if (isStem || isHistory) return undefined;
  const owners = directiveOwners(manual);
  // A translation may still describe a directive that the English has dropped.
  if (
    owners.size === 0 ||
    owners.has(written.toLowerCase()) ||
    element.source.text.includes(`<name>${written}</name>`)
  ) {
    return undefined;
  }
  return `no module defines the directive ${written}${suggest(nearest(written, [...owners.keys()]))}`;
}

function nearest(written: string, known: string[]): string | undefined {
  const most = Math.min(2, Math.floor(written.length / 4));
  const edits = (other: string): number => distance(written.toLowerCase(), other.toLowerCase());
  return known.filter((other) => edits(other) <= most).sort((a, b) => edits(a) - edits(b))[0];
}

function suggest(near: string | undefined): string {
  return near === undefined ? "" : `; did you mean "${near}"?`;
}
