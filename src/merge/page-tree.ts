// Writes the page objects, and the two-level tree through which a PDF lists them.
import { groupBy } from "../base/collections.js";
import { dictionary, number, reference, references } from "../typeset/draw/syntax.js";
import type { MergeContext } from "./context.js";
import { FIXED_IDS } from "./numbering.js";
import type { DictionaryEntries } from "./writer/object-writer.js";

/**
 * Writes the page at an index. `entries` override the defaults, which give a blank page with the
 * dictionary of fonts and images that all the typeset pages share.
 */
export function writePage(
  page: number,
  entries: DictionaryEntries,
  { writer, ids, design }: MergeContext,
): void {
  const { width, height } = design.paper;
  const complete = {
    Type: "/Page",
    Parent: reference(ids.parentId(page)),
    MediaBox: `[0 0 ${number(width)} ${number(height)}]`,
    Resources: reference(FIXED_IDS.resources),
    ...entries,
  };
  writer.put(dictionary(complete), ids.pageId(page));
}

/** Writes the tree above the pages, and returns the id of its root. */
export function writePageTree({ writer, ids }: MergeContext): number {
  const pages = Array.from({ length: ids.pageCount }, (_, page) => page);
  const nodes = groupBy(pages, (page) => ids.parentId(page));
  for (const [id, nodePages] of nodes) {
    const kids = references(nodePages.map((page) => ids.pageId(page)));
    const parent = reference(FIXED_IDS.pageTree);
    const node = { Type: "/Pages", Parent: parent, Kids: kids, Count: nodePages.length };
    writer.put(dictionary(node), id);
  }
  const root = { Type: "/Pages", Kids: references([...nodes.keys()]), Count: pages.length };
  return writer.put(dictionary(root), FIXED_IDS.pageTree);
}
