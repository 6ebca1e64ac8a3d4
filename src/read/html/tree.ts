// Decodes an HTML file and parses it into a tree that still has HTML's elements.
import { isUtf8 } from "node:buffer";
import type * as Parse5 from "parse5";
import { InputError, type Position, type Report, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { loadLibrary } from "../../base/package.js";
import { composeAccents } from "../../base/strings.js";
import { type Element, isElement, type Node } from "../source/element.js";
import { decode, encodingOfFirstBytes } from "../source/encoding.js";
import type { Sandbox } from "../source/sandbox.js";
import type { SourceText } from "../source/source-text.js";
import { parseXhtml } from "../xml/parse.js";
import { isGenerated, isIncludeFile, parseHtmlName } from "./names.js";

type HtmlNode = Parse5.DefaultTreeAdapterTypes.ChildNode;

/** The encodings that httpd's `AddCharset` lines give to file suffixes, as in `a.html.ja.jis`. */
const CHARSET_SUFFIXES = new Map([
  ["jis", "ISO-2022-JP"],
  ["iso2022-jp", "ISO-2022-JP"],
  ["sjis", "Shift_JIS"],
  ["gb", "GB2312"],
  ["b5", "Big5"],
  ["koi8-ru", "KOI8-R"],
  ["cp-1251", "windows-1251"],
]);
const COMMENT = /<!--[^]*?(-->|$)/g;
const META_CHARSET = /<meta\s[^>]*charset\s*=\s*["']?([\w-]+)/i;

export function decodeHtml(files: Sandbox, name: string, report: Report): SourceText {
  const bytes = files.read(name, LIMITS.xmlBytes);
  return decode(name, bytes, report, impliedEncoding(name, bytes));
}

/** Parses a page, and returns its `html` element. */
export function htmlTree(source: SourceText, files: Sandbox, report: Report): Element {
  // Parse generated XHTML as XML, because HTML's rules would leave `<a name="x" />` open.
  if (isGenerated(source.text) && /<html\s[^>]*\bxmlns=/.test(source.text)) {
    try {
      return parseXhtml(source, files);
    } catch (thrown) {
      // A page edited since it was generated may be malformed. Parse it as HTML, like a browser.
      if (!(thrown instanceof InputError) || thrown.kind !== "malformed-xml") throw thrown;
    }
  }
  const parsed = loadLibrary<typeof Parse5>("parse5").parse(source.text, {
    sourceCodeLocationInfo: true,
    scriptingEnabled: false,
  });
  let count = 0;
  const convert = (node: HtmlNode, depth: number, parentOffset: number): Node[] => {
    if ("value" in node) return [composeAccents(node.value)]; // A text node.
    const offset = node.sourceCodeLocation?.startOffset ?? parentOffset;
    if (node.nodeName === "#comment" && "data" in node) {
      warnOfInclude(node.data, source.position(offset), report);
    }
    if (!("tagName" in node)) return [];
    if (depth > LIMITS.elementDepth || ++count > LIMITS.elements) {
      const message = `elements pass the limit of ${LIMITS.elements}, or of ${LIMITS.elementDepth} deep`;
      throw source.errorAt("limit", message, offset);
    }
    const children = node.childNodes.flatMap((child) => convert(child, depth + 1, offset));
    const attributes = Object.fromEntries(
      node.attrs.map(({ prefix, name, value }) => [
        prefix ? `${prefix}:${name}` : name,
        composeAccents(value),
      ]),
    );
    return [{ name: node.tagName, attributes, children, source, offset }];
  };
  return parsed.childNodes.flatMap((node) => convert(node, 0, 0)).find(isElement)!;
}

/** Returns the encoding from the `meta` tag, else from the file's suffix, else from the bytes. */
function impliedEncoding(name: string, bytes: Buffer): string {
  const suffix = parseHtmlName(name)?.charset;
  const declared =
    META_CHARSET.exec(bytes.toString("latin1", 0, 4096).replace(COMMENT, ""))?.[1] ??
    (suffix && (CHARSET_SUFFIXES.get(suffix) ?? suffix));
  return declared ?? encodingOfFirstBytes(bytes) ?? (isUtf8(bytes) ? "UTF-8" : "windows-1252");
}

/** Warns of a server-side `#include` comment, unless it includes a file such as the footer. */
function warnOfInclude(comment: string, at: Position, report: Report): void {
  const included = /^#include\s+\w+\s*=\s*"([^"]*)"/.exec(comment)?.[1];
  if (included === undefined || isIncludeFile(included)) return;
  const message = `the server would include "${included}" here, which is not printed`;
  report(warning("missing-document", message, at));
}
