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
import { withLinkedStyles } from "./linked-styles.js";
import { isGenerated } from "./names.js";
import { decodeHtml, htmlTree } from "./tree.js";
import { convertHandWrittenPage } from "./hand-written.js";

export { rootNameOf } from "./generated/page.js";

/** Reads an HTML file, generated or hand-written, as the XML document that it corresponds to. */
export function parseHtml(
  files: Sandbox,
  name: string,
  report: Report,
  context: ManualContext,
): ParsedFile {
  const source = decodeHtml(files, name, report);
  const html = htmlTree(source, files, report);
  if (!isGenerated(source.text) || !find(html, "#page-header")) {
    const root = convertHandWrittenPage(withLinkedStyles(html, files), report);
    if (textOf(root) === "" && !find(root, "img")) {
      report(warning("not-a-document", "the page has nothing to print", source.position(0)));
    }
    return { root, sources: [source] };
  }
  return {
    root: convertGeneratedPage(html, context),
    sources: [source],
    metadata: metadataOf(html, context),
  };
}

/** Reads a page as HTML elements, unconverted. Warnings are left for when the page is printed. */
export function readTree(files: Sandbox, name: string): Element {
  const ignore = (): void => {};
  return htmlTree(decodeHtml(files, name, ignore), files, ignore);
}

/**
 * How much of a page is parsed when only its labels are wanted, since its long lists add no new
 * ones. A larger value takes longer, and a smaller one may cut off a label.
 */
const MAX_LABEL_SCAN_CHARACTERS = 60_000;

/** Returns the messages (translated labels) on a page. A hand-written page has only its title. */
export function messagesOnPage(files: Sandbox, name: string): PageMetadata["messages"] {
  const { text } = decodeHtml(files, name, () => {});
  const html = htmlTree(
    new SourceText(name, text.slice(0, MAX_LABEL_SCAN_CHARACTERS)),
    files,
    () => {},
  );
  if (find(html, "#page-header")) return metadataOf(html).messages;
  const page = convertHandWrittenPage(html, () => {});
  const title = textOf(childNamed(page, "title")).replace(/ Documentation$/, "");
  return new Map(title ? [["apachehttpserver", { text: title, attributes: {} }]] : []);
}
