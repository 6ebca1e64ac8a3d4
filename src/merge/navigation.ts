// Writes what a viewer navigates by: bookmarks, named destinations and page labels.
import { chunks, compareText, sum } from "../base/collections.js";
import type { PagePosition } from "../model/document.js";
import type { MergePlan } from "../model/merge-plan.js";
import type { Bookmark } from "../model/chapter-pdf.js";
import {
  dictionary,
  escapeBytes,
  reference,
  references,
  textString,
} from "../typeset/draw/syntax.js";
import type { OutlineItem, PageMap } from "./page-map.js";
import type { ObjectWriter } from "./writer/object-writer.js";

/** How many destinations share a leaf of the name tree. */
const NAMES_PER_LEAF = 200;

/** Writes the outline, which is the tree of bookmarks, and returns the id of its root. */
export function writeOutline(
  writer: ObjectWriter,
  pages: PageMap,
  kind: MergePlan["kind"],
): number {
  const top = outlineTree(pages);
  const id = writer.reserve();
  // A book starts with only its top items visible. A single document's one top item starts open.
  const isOpen = kind === "page";
  const visible = top.length + (isOpen ? sum(top.map(({ children }) => children.length)) : 0);
  // Writes sibling items and their descendants, and returns the entries that their parent needs.
  const writeLevel = (
    items: OutlineItem[],
    parent: number,
    open: boolean,
  ): Record<string, string> => {
    if (items.length === 0) return {};
    const first = writer.reserve(items.length);
    items.forEach((item, index) => {
      const count = item.children.length;
      const entries = {
        Title: textString(item.title),
        Parent: reference(parent),
        Prev: index > 0 ? reference(first + index - 1) : undefined,
        Next: index < items.length - 1 ? reference(first + index + 1) : undefined,
        Dest: item.destination,
        A: item.action,
        ...writeLevel(item.children, first + index, false),
        // A negative count marks an item as collapsed.
        Count: count === 0 ? undefined : open ? count : -count,
      };
      writer.put(dictionary(entries), first + index);
    });
    return { First: reference(first), Last: reference(first + items.length - 1) };
  };
  const root = { Type: "/Outlines", ...writeLevel(top, id, isOpen), Count: visible };
  return writer.put(dictionary(root), id);
}

/** Nests the bookmarks of all the PDFs by their levels, and returns the top items. */
function outlineTree(pages: PageMap): OutlineItem[] {
  const top: OutlineItem[] = [];
  const ancestors: (OutlineItem & { level: number })[] = [];
  for (const pdf of pages.pdfs) {
    const { role, firstPage, bookmarks, startsVolume, partTitle, importedOutline = [] } = pdf;
    if (role === "cover" || role === "copyright") continue;
    // A volume that starts inside a part needs an extra bookmark for the chapters to lie under.
    const startsPart = role === "document" && startsVolume;
    const partBookmarks: Bookmark[] = startsPart
      ? [{ title: partTitle ?? "", level: 0, isEntry: false, page: 0, y: 0 }]
      : [];
    for (const { title, page, y, target, ...bookmark } of [...partBookmarks, ...bookmarks]) {
      const position = target ? pages.locate(target) : { page: firstPage + page, y };
      if (title === "" || !position) continue;
      // Chapters nest under their part's title page. Everything else is at the top level.
      const level = bookmark.level - (role === "document" ? 0 : 1);
      const item = { title, level, ...pages.jumpTo(position), children: [...importedOutline] };
      while (ancestors.length > 0 && ancestors.at(-1)!.level >= level) ancestors.pop();
      (ancestors.at(-1)?.children ?? top).push(item);
      ancestors.push(item);
    }
  }
  return top;
}

/**
 * Writes the named destinations, if any, and returns the id of their tree. A book has names like
 * `mod/core` and `mod/core:listen`. A single document's PDF uses the anchor alone.
 */
export function writeDestinations(
  writer: ObjectWriter,
  pages: PageMap,
  kind: MergePlan["kind"],
): number | undefined {
  const names: { key: string; position: PagePosition }[] = [];
  const add = (name: string, position: PagePosition): void => {
    names.push({ key: Buffer.from(name).toString("latin1"), position });
  };
  for (const { document, firstPage, anchors } of pages.pdfs) {
    if (kind === "book") add(document, { page: firstPage, y: 0 });
    for (const [anchor, { page, y }] of anchors) {
      // An anchor that starts with "#" was made up by the tool, and gets no public name.
      if (!anchor.startsWith("#")) {
        add(kind === "book" ? `${document}:${anchor}` : anchor, { page: firstPage + page, y });
      }
    }
  }
  if (names.length === 0) return undefined;

  names.sort((a, b) => compareText(a.key, b.key));
  const leaves = chunks(names, NAMES_PER_LEAF).map((leaf) => {
    const keys = leaf.map(({ key }) => `(${escapeBytes(key)})`);
    const pairs = leaf.map(({ position }, index) => keys[index]! + pages.destination(position));
    return writer.put(
      dictionary({ Limits: `[${keys[0]}${keys.at(-1)}]`, Names: `[${pairs.join("")}]` }),
    );
  });
  return writer.put(dictionary({ Kids: references(leaves) }));
}

/** Returns the catalog's entry that makes a viewer number the pages as they are printed. */
export function pageLabels({ firstBodyPage, pageCount, firstPageNumber }: PageMap): string {
  // The style `/r` is lower-case roman, and `/D` is decimal.
  const front = firstBodyPage > 0 ? "0<</S/r>>" : "";
  const start = firstPageNumber > 1 ? `/St ${firstPageNumber}` : "";
  const body = firstBodyPage < pageCount ? `${firstBodyPage}<</S/D${start}>>` : "";
  return dictionary({ Nums: `[${front}${body}]` });
}
