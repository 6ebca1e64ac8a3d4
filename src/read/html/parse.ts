// Reads a document that exists only as HTML into the elements that its XML would have had.
import { isUtf8 } from "node:buffer";
import type * as Parse5 from "parse5";
import { type Position, type Report, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { loadLibrary } from "../../base/package.js";
import { type Element, isElement, type Node } from "../source/element.js";
import { decode, markedEncoding } from "../source/encoding.js";
import type { Sandbox } from "../source/sandbox.js";
import type { SourceText } from "../source/source-text.js";
import { isSiteFurniture, parseHtmlName } from "./names.js";
import { headingIn, withSections } from "./sections.js";

type HtmlNode = Parse5.DefaultTreeAdapterTypes.ChildNode;

/** The suffixes of httpd's `AddCharset` lines that are not themselves an encoding's name. */
const CHARSET_SUFFIXES = new Map([
  ["jis", "ISO-2022-JP"],
  ["iso2022-jp", "ISO-2022-JP"],
  ["sjis", "Shift_JIS"],
  ["gb", "GB2312"],
  ["b5", "Big5"],
  ["koi8-ru", "KOI8-R"],
  ["cp-1251", "windows-1251"],
]);
const META_CHARSET = /<meta\s[^>]*charset\s*=\s*["']?([\w-]+)/i;

const UNPRINTED = new Set([
  "head",
  "script",
  "style",
  "template",
  "input",
  "select",
  "button",
  "hr",
  "colgroup",
  "nav",
]);
/** The menus and notices that the website's own pages carry. */
const FURNITURE = /^(page-header|footer|path|quickview|toplang|bottomlang|top|up)$/;
/** Of these only the content counts. */
const WRAPPERS = new Set(
  "span font small big u s strike ins del abbr acronym nobr wbr label mark time noscript thead tbody tfoot".split(
    " ",
  ),
);
const DIVISIONS = new Set(
  "div center form address section article main aside header footer figure figcaption caption fieldset details summary".split(
    " ",
  ),
);
const RENAMED = new Map(
  Object.entries({ kbd: "code", xmp: "pre", listing: "pre", menu: "ul", dir: "ul" }),
);

export function parseHtml(
  files: Sandbox,
  name: string,
  report: Report,
): { root: Element; sources: SourceText[] } {
  const bytes = files.read(name, LIMITS.xmlBytes);
  const source = decode(name, bytes, report, impliedEncoding(name, bytes));
  const parsed = loadLibrary<typeof Parse5>("parse5").parse(source.text, {
    sourceCodeLocationInfo: true,
    scriptingEnabled: false,
  });
  let title: Node[] = [];
  let count = 0;

  const convert = (node: HtmlNode, depth: number, around: number): Node[] => {
    if ("value" in node) return [node.value];
    const offset = node.sourceCodeLocation?.startOffset ?? around;
    if (node.nodeName === "#comment" && "data" in node) {
      warnOfInclude(node.data, source.position(offset), report);
    }
    if (!("tagName" in node)) return [];
    if (depth > LIMITS.elementDepth || ++count > LIMITS.elements) {
      throw source.fault(
        "limit",
        `elements pass the limit of ${LIMITS.elements}, or of ${LIMITS.elementDepth} deep`,
        offset,
      );
    }
    const children = node.childNodes.flatMap((child) => convert(child, depth + 1, offset));
    const attributes = Object.fromEntries(
      node.attrs.map((attribute) => [attribute.name, attribute.value]),
    );
    if (node.tagName === "title" && title.length === 0) title = children;
    return inManualTerms({ name: node.tagName, attributes, children, source, offset });
  };

  const body = parsed.childNodes.flatMap((node) => convert(node, 0, 0));
  // A page that links to its own sections has listed them already.
  const topics = (source.text.match(/href\s*=\s*["']?#/gi) ?? []).length > 2 ? "own" : undefined;
  const page: Element = {
    name: "manualpage",
    attributes: { topics },
    children: [],
    source,
    offset: 0,
  };
  return { root: withSections(page, body, title), sources: [source] };
}

/** What the file says, then its suffix, then what browsers assume. */
function impliedEncoding(name: string, bytes: Buffer): string {
  const suffix = parseHtmlName(name)?.charset;
  const stated =
    META_CHARSET.exec(bytes.toString("latin1", 0, 4096))?.[1] ??
    (suffix && (CHARSET_SUFFIXES.get(suffix) ?? suffix));
  return stated ?? markedEncoding(bytes) ?? (isUtf8(bytes) ? "UTF-8" : "windows-1252");
}

function warnOfInclude(comment: string, at: Position, report: Report): void {
  const included = /^#include\s+\w+\s*=\s*"([^"]*)"/.exec(comment)?.[1];
  if (included === undefined || isSiteFurniture(included)) return;
  report(
    warning(
      "missing-document",
      `the server would include "${included}" here, which is not printed`,
      at,
    ),
  );
}

function inManualTerms(element: Element): Node[] {
  const { name, attributes, children } = element;
  const isFurniture =
    name === "div" &&
    [attributes.id, attributes.class].some((value) => FURNITURE.test(value ?? ""));
  if (UNPRINTED.has(name) || name === "title" || isFurniture) return [];
  if (name === "html" || name === "body") return children;
  // Any element can be the target of a link. In the manual only an anchor and a section can.
  const keepsId = attributes.id === undefined || name === "a" || /^h[1-6]$/.test(name);
  const anchor: Node[] = keepsId
    ? []
    : [{ ...element, name: "a", attributes: { id: attributes.id }, children: [] }];
  if (WRAPPERS.has(name)) {
    return /^t(head|body|foot)$/.test(name) ? children : [...anchor, ...children];
  }

  const isCentered = name === "center" || attributes.align?.toLowerCase() === "center";
  const own = { ...attributes, class: isCentered ? "centered" : attributes.class };
  if (DIVISIONS.has(name) && headingIn(children)) return [...anchor, ...children];
  if (name === "table") {
    // A caption has become a paragraph, and stands above.
    const captions = children.filter((child) => isElement(child) && child.name === "p");
    return [
      ...anchor,
      ...captions,
      { ...element, children: children.filter((child) => !captions.includes(child)) },
    ];
  }
  const renamed = {
    ...element,
    name: DIVISIONS.has(name) ? "p" : (RENAMED.get(name) ?? name),
    attributes: own,
  };
  if (["ul", "ol", "dl", "img"].includes(renamed.name)) return [...anchor, renamed];
  return [{ ...renamed, children: name === "tr" ? children : [...anchor, ...children] }];
}
