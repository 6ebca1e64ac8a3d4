// Reads an HTML page into the vocabulary of the manual's XML.
import { type Report, warning } from "../../base/diagnostic.js";
import { childNamed, type Element, textOf } from "../source/element.js";
import type { Sandbox } from "../source/sandbox.js";
import { find } from "../source/select.js";
import { SourceText } from "../source/source-text.js";
import type { ParsedFile, Stated } from "../xml/parse.js";
import { metadataOf } from "./generated/labels.js";
import type { ManualContext } from "./generated/module.js";
import { convertGeneratedPage } from "./generated/page.js";
import { withLinkedStyles } from "./linked-styles.js";
import { isGenerated } from "./names.js";
import { decodeHtml, htmlTree } from "./tree.js";
import { convertHandWrittenPage } from "./written.js";

export { rootNameOf } from "./generated/page.js";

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
    stated: metadataOf(html, context),
  };
}

/** A page as it is written. Its faults are reported when it is printed. */
export function readTree(files: Sandbox, name: string): Element {
  const ignore = (): void => {};
  return htmlTree(decodeHtml(files, name, ignore), files, ignore);
}

/** For a page that is read only for its labels, whose long lists say nothing new. */
const MAX_LABEL_SCAN_CHARACTERS = 60_000;

/** The messages that a page shows. One that was written by hand has only its title. */
export function messagesOnPage(files: Sandbox, name: string): Stated["messages"] {
  const { text } = decodeHtml(files, name, () => {});
  const html = htmlTree(
    new SourceText(name, text.slice(0, MAX_LABEL_SCAN_CHARACTERS)),
    files,
    () => {},
  );
  if (find(html, "#page-header")) return metadataOf(html).messages;
  const title = textOf(
    childNamed(
      convertHandWrittenPage(html, () => {}),
      "title",
    ),
  ).replace(/ Documentation$/, "");
  return new Map(title ? [["apachehttpserver", { text: title, attributes: {} }]] : []);
}
