// Reads an HTML page into the vocabulary of the manual's XML.
import { type Report, warning } from "../../base/diagnostic.js";
import { childNamed, type Element, textOf } from "../source/element.js";
import type { Sandbox } from "../source/sandbox.js";
import { find } from "../source/select.js";
import { SourceText } from "../source/source-text.js";
import type { ParsedFile, Stated } from "../xml/parse.js";
import { factsOf } from "./generated/labels.js";
import type { Surroundings } from "./generated/module.js";
import { generatedPage } from "./generated/page.js";
import { withLinkedStyles } from "./linked-styles.js";
import { isGenerated } from "./names.js";
import { decodeHtml, htmlTree } from "./tree.js";
import { writtenPage } from "./written.js";

export { rootNameOf } from "./generated/page.js";

export function parseHtml(
  files: Sandbox,
  name: string,
  report: Report,
  surroundings: Surroundings,
): ParsedFile {
  const source = decodeHtml(files, name, report);
  const html = htmlTree(source, files, report);
  if (!isGenerated(source.text) || !find(html, "#page-header")) {
    const root = writtenPage(withLinkedStyles(html, files), report);
    if (textOf(root) === "" && !find(root, "img")) {
      report(warning("not-a-document", "the page has nothing to print", source.position(0)));
    }
    return { root, sources: [source] };
  }
  return {
    root: generatedPage(html, surroundings),
    sources: [source],
    stated: factsOf(html, surroundings),
  };
}

/** A page as it is written. Its faults are reported when it is printed. */
export function readTree(files: Sandbox, name: string): Element {
  const ignore = (): void => {};
  return htmlTree(decodeHtml(files, name, ignore), files, ignore);
}

/** For a page that is read only for its labels, whose long lists say nothing new. */
const LABELLED_CHARACTERS = 60_000;

/** The messages that a page shows. One that was written by hand has only its title. */
export function messagesOnPage(files: Sandbox, name: string): Stated["messages"] {
  const { text } = decodeHtml(files, name, () => {});
  const html = htmlTree(new SourceText(name, text.slice(0, LABELLED_CHARACTERS)), files, () => {});
  if (find(html, "#page-header")) return factsOf(html).messages;
  const title = textOf(
    childNamed(
      writtenPage(html, () => {}),
      "title",
    ),
  ).replace(/ Documentation$/, "");
  return new Map(title ? [["apachehttpserver", { text: title, attributes: {} }]] : []);
}
