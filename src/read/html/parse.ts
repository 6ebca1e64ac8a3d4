// read/html/ reads an HTML page into the elements of the manual's XML, so that later stages know
// only one vocabulary. A page was either generated from XML by httpd's build (see generated/), or
// written by hand.
import { type Report, warning } from "../../base/diagnostic.js";
import { childNamed, type Element, textOf } from "../source/element.js";
import type { Sandbox } from "../source/sandbox.js";
import { find } from "../source/select.js";
import { SourceText } from "../source/source-text.js";
import type { ParsedFile, PageMetadata } from "../xml/parse.js";
import { metadataOf } from "./generated/labels.js";
import type { ManualContext } from "./generated/module.js";
import { convertGeneratedPage } from "./generated/page.js";
import { isGenerated } from "./names.js";
import { decodeHtml, htmlTree } from "./tree.js";
import { convertHandWrittenPage } from "./hand-written.js";

// Exported here because the caller loads only this file, and only once it meets an HTML page.
export { rootNameOf } from "./generated/page.js";

/** The id under which httpd's messages, and so those of any manual, keep the manual's title. */
const MANUAL_TITLE_ID = "apachehttpserver";
/** How much of a page is parsed for messages. More is slower, and less may cut a message off. */
const MAX_SCAN_CHARACTERS = 60_000;

const ignore = (): void => {};
const hasPageHeader = (html: Element): boolean => find(html, "#page-header") !== undefined;

/** Reads an HTML file, generated or hand-written, as the XML document that it corresponds to. */
export function parseHtml(
  files: Sandbox,
  name: string,
  report: Report,
  context: ManualContext,
): ParsedFile {
  const source = decodeHtml(files, name, report);
  const html = htmlTree(source, files, report);
  // A "generated from XML" comment is not enough: the conversion needs the build's page layout.
  if (isGenerated(source.text) && hasPageHeader(html)) {
    const root = convertGeneratedPage(html, context);
    return { root, sources: [source], metadata: metadataOf(html) };
  }
  const root = convertHandWrittenPage(html, report, files);
  if (textOf(root) === "" && !find(root, "img")) {
    report(warning("not-a-document", "the page has nothing to print", source.position(0)));
  }
  return { root, sources: [source] };
}

/** Reads a page as HTML elements, unconverted. Warnings are left for when the page is printed. */
export function readTree(files: Sandbox, name: string): Element {
  return htmlTree(decodeHtml(files, name, ignore), files, ignore);
}

/**
 * Returns the messages on a page: the manual's fixed phrases in the page's language, by id, such as
 * "seealso" for "Voir aussi". A hand-written front page gives only the manual's title.
 */
export function messagesOnPage(files: Sandbox, name: string): PageMetadata["messages"] {
  const { text } = decodeHtml(files, name, ignore);
  // The long lists that fill the rest of a large page add no new messages.
  const html = htmlTree(new SourceText(name, text.slice(0, MAX_SCAN_CHARACTERS)), files, ignore);
  // Unlike in `parseHtml`, the header is enough: nothing is converted, only phrases picked out.
  if (hasPageHeader(html)) return metadataOf(html).messages;
  const page = convertHandWrittenPage(html, ignore);
  const title = textOf(childNamed(page, "title")).replace(/ Documentation$/, "");
  return new Map(title ? [[MANUAL_TITLE_ID, { text: title, attributes: {} }]] : []);
}
