// Gathers the style sheets of a hand-written page. A linked sheet gives only the rules that change
// what a page says, such as `line-through`, since it may hide text that a script shows again.
import type * as Parse5 from "parse5";
import { type Report, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { loadLibrary } from "../../base/package.js";
import { Cascade } from "../css/cascade.js";
import { keysOf } from "../css/selectors.js";
import { parseStyleSheet, type StyleRule, type StyleSheet } from "../css/style-sheet.js";
import { type Element, rawText } from "../source/element.js";
import { decodePlainText } from "../source/encoding.js";
import { hasScheme, type Sandbox } from "../source/sandbox.js";
import { elementsIn } from "../source/select.js";
import { positionOf } from "../source/source-text.js";

const MEANINGFUL_PROPERTY =
  /^(list-style|text-decoration|vertical-align|content$|counter-(reset|set)$)/;
/** Matches a rule that adds text, strikes it or styles a list. Only these warn if skipped. */
const MEANINGFUL_RULE =
  /content\s*:[^;}]*(["'](?![\\"'])[^"']*[\p{L}\d]|attr\(|counters?\()|line-through|list-style|@import/iu;

/** Returns the cascade of a page that has any CSS. Without `files`, linked sheets are not read. */
export function cascadeOf(html: Element, report: Report, files?: Sandbox): Cascade | undefined {
  const elements = withDescendants(html);
  const sheets = elements.filter((element) => element.name === "style" || linksSheet(element));
  if (sheets.length === 0 && !elements.some(({ attributes }) => attributes.style)) return undefined;
  const pageKeys = new Set(elements.flatMap(keysOf));
  // Most rules of a site's sheet are for other pages, and are no cause for a warning on this one.
  const mayMatch = ({ required }: StyleRule): boolean =>
    [required.self, required.ancestors, required.previous].flat().every((key) => pageKeys.has(key));

  const rulesOf = (sheet: Element): StyleRule[] => {
    const { imports, rules } =
      sheet.name === "style"
        ? parseStyleSheet(rawText(sheet))
        : { imports: [sheet.attributes.href ?? ""], rules: [] };
    const onMissing = (address: string): void => {
      const message = `the style sheet "${address.slice(0, 60)}" is not in the manual, so is not applied`;
      report(warning("style", message, positionOf(sheet)));
    };
    const linked = files ? linkedRules(imports, html.source.file, files, onMissing) : [];
    return [...linked.filter(mayMatch), ...rules];
  };
  const onSkipped = (head: string, text: string, owner: Element): void => {
    if (!MEANINGFUL_RULE.test(text)) return;
    const message = `the style rule "${head.slice(0, 40).replace(/\s+/g, " ")}" is not applied`;
    report(warning("style", message, positionOf(owner)));
  };
  const syntax = sheets[0] && isInQuirksMode(sheets[0]) ? "quirks" : "html";
  return new Cascade(html, { sheets, rulesOf, onSkipped, syntax });
}

function withDescendants(element: Element): Element[] {
  return [element, ...elementsIn(element).flatMap(withDescendants)];
}

function linksSheet({ name, attributes: { rel = "", href } }: Element): boolean {
  return name === "link" && Boolean(href) && rel.trim().toLowerCase() === "stylesheet";
}

/** Whether the text before an element lacks a modern DOCTYPE, so that browsers are lenient. */
function isInQuirksMode({ source, offset }: Element): boolean {
  const { mode } = loadLibrary<typeof Parse5>("parse5").parse(source.text.slice(0, offset));
  return (mode as string) === "quirks";
}

/** Returns the rules of some sheets, and of those that they import. None is fetched. */
function linkedRules(
  addresses: string[],
  from: string,
  files: Sandbox,
  onMissing: (address: string) => void,
  seen = new Set<string>(),
): StyleRule[] {
  return addresses.flatMap((address) => {
    const name = files.resolveAddress(from, address);
    if (hasScheme(address) || address.startsWith("//") || seen.has(name)) return [];
    seen.add(name); // Imports may form a cycle.
    if (!files.exists(name)) {
      onMissing(address);
      return [];
    }
    const { imports, rules } = files.once(`style sheet ${name}`, () => readSheet(name, files));
    return [...linkedRules(imports, name, files, onMissing, seen), ...rules];
  });
}

/** Reads a linked sheet, and keeps only the declarations that carry meaning. */
function readSheet(name: string, files: Sandbox): StyleSheet {
  const { imports, rules } = parseStyleSheet(decodePlainText(files.read(name, LIMITS.xmlBytes)));
  const meaningful = rules.flatMap((rule) => {
    const declarations = rule.declarations.filter(({ property }) =>
      MEANINGFUL_PROPERTY.test(property),
    );
    return declarations.length > 0 || rule.skippedAs ? { ...rule, declarations } : [];
  });
  return { imports, rules: meaningful };
}
