// Copies the bookmarks of an appendix, a PDF that the user adds to the book. PDF calls the tree of
// bookmarks an outline.
import { PDFDict } from "#pdf-lib";
import type { OutlineItem } from "../page-map.js";
import type { Copier } from "./copier.js";
import type { Value } from "./source-pdf.js";

/** Bookmarks that are nested deeper than this are dropped, which bounds the recursion. */
const MAX_DEPTH = 50;

/** Returns an appendix's tree of bookmarks, changed to lead to its pages in the merged file. */
export function copyBookmarks(copier: Copier): OutlineItem[] {
  const { source } = copier;
  // A damaged file may link its bookmarks in a circle.
  const seen = new Set<Value>();
  const childrenOf = (parent: Value, depth: number): OutlineItem[] => {
    const items: OutlineItem[] = [];
    let item = depth < MAX_DEPTH ? source.get(parent, "First") : undefined;
    for (; item instanceof PDFDict && !seen.has(item); item = source.get(item, "Next")) {
      seen.add(item);
      // A bookmark has a destination (Dest) or an action (A). An action of the type (S) GoTo has a
      // destination (D) too.
      const action = source.get(item, "A");
      const isJump = source.text(source.get(action, "S")) === "GoTo";
      const destination = isJump ? source.get(action, "D") : source.get(item, "Dest");
      items.push({
        title: source.text(source.get(item, "Title")) ?? "",
        destination: copier.copyDestination(destination),
        action: action && !isJump ? copier.copy(action) : undefined,
        children: childrenOf(item, depth + 1),
      });
    }
    return items;
  };
  return childrenOf(source.get(source.catalog, "Outlines"), 0);
}
