// Writes the structure tree, whose nodes ("tags") are the headings, paragraphs and tables that
// screen readers follow. The "parent tree" is the reverse index, from content and links to tags.
import type { MergePlan } from "../model/merge-plan.js";
import type { Kid, ChapterDetail } from "../model/chapter-pdf.js";
import type { TagDetails } from "../model/tag.js";
import { dictionary, reference, references, textString } from "../typeset/draw/syntax.js";
import type { MergeContext } from "./context.js";
import { languageTag } from "./metadata.js";
import { FIXED_IDS } from "./numbering.js";
import type { NumberedPdf } from "./page-map.js";

/** The ids by which tags point to a page and its links, and the key that points back. */
export interface PageTagIds {
  pageId: number;
  /** The page's key in the parent tree. The keys of its links follow consecutively. */
  key: number;
  firstLinkId: number;
}

/** PDF's standard heading tags end at `H6`. */
const MAX_HEADING_LEVEL = 6;

/** The ids of the objects by which one chapter's tags are attached to the trees of the book. */
export interface TagRoots {
  rootNode: number;
  /** The chapter's leaf of the parent tree. */
  parentLeaf: number;
  /** The chapter's leaf of the ID tree, which lists its footnotes, if it has any. */
  noteLeaf: number | undefined;
}

/**
 * Writes a chapter's tags, and reserves the ids of its links. Its keys in the parent tree count
 * from its first object id, so that they do not clash with another chapter's.
 */
export function writeChapterTags(
  { structure, pages }: ChapterDetail,
  pdf: NumberedPdf,
  { writer, ids, plan }: MergeContext,
): { roots: TagRoots; tagIds: PageTagIds[] } {
  const firstNodeId = writer.reserve(structure.length);
  // Write the chapter's leaf of the parent tree, with a key for each page and each link.
  const firstKey = pdf.range.first;
  let nextKey = firstKey;
  let parents = "";
  const tagIds = pages.map(({ marks, links }, page): PageTagIds => {
    const key = nextKey++;
    parents += ` ${key}${references(marks.map((node) => firstNodeId + node))}`;
    for (const { node } of links) parents += ` ${nextKey++} ${reference(firstNodeId + node)}`;
    const firstLinkId = writer.reserve(links.length);
    return { pageId: ids.pageId(pdf.firstPage + page), key, firstLinkId };
  });
  const parentLeaf = writer.put(
    dictionary({ Limits: `[${firstKey} ${nextKey - 1}]`, Nums: `[${parents}]` }),
  );

  // Write the tags themselves.
  const headingRole = headingRoles(pdf, plan);
  const footnotes: number[] = [];
  structure.forEach(([role, parentNode, kids, details], index) => {
    const id = firstNodeId + index;
    const parent = index === 0 ? FIXED_IDS.document : firstNodeId + parentNode;
    // A book has a hundred thousand tags, so each is built as a string rather than an object.
    let entries = `/S/${role === "H" ? headingRole(details?.level ?? 1) : role}/P ${reference(parent)}`;
    entries += kidEntries(kids, firstNodeId, tagIds);
    if (details) entries += detailEntries(details);
    if (role === "Note") {
      entries += `/ID${noteName(id)}`;
      footnotes.push(id);
    }
    writer.put(`<<${entries}>>`, id);
  });

  const leaf = footnotes.length > 0 ? writer.put(noteLeaf(footnotes)) : undefined;
  return { roots: { rootNode: firstNodeId, parentLeaf, noteLeaf: leaf }, tagIds };
}

/**
 * Returns a function that gives the tag, such as "H2", for each heading of a chapter in turn. A
 * heading is at most one level below the heading before it, whatever levels the source skips.
 */
function headingRoles({ role }: NumberedPdf, { kind }: MergePlan): (level: number) => string {
  // A chapter's title nests under its part's title. A `sequel` is more of the index, and nests
  // under the index's title.
  const shift = role === "document" && kind === "book" ? 1 : 0;
  let previous = role === "sequel" ? 1 : shift;
  return (level) => {
    previous = Math.min(level + shift, previous + 1, MAX_HEADING_LEVEL);
    return `H${previous}`;
  };
}

/** Joins the tags of all the chapters into one tree, and returns the id of its root. */
export function writeTagTree(chapters: TagRoots[], { writer, ids }: MergeContext): number {
  const tree = (leaves: number[]): string =>
    reference(writer.put(dictionary({ Kids: references(leaves) })));
  const noteLeaves = chapters.flatMap((chapter) => chapter.noteLeaf ?? []);
  const document = dictionary({
    Type: "/StructElem",
    S: "/Document",
    P: reference(FIXED_IDS.structureRoot),
    K: references(chapters.map(({ rootNode }) => rootNode)),
  });
  const root = dictionary({
    Type: "/StructTreeRoot",
    K: references([writer.put(document, FIXED_IDS.document)]),
    ParentTree: tree(chapters.map(({ parentLeaf }) => parentLeaf)),
    RoleMap: "<</Ins/Span/Del/Span>>",
    ParentTreeNextKey: ids.rest().first,
    IDTree: noteLeaves.length > 0 ? tree(noteLeaves) : undefined,
  });
  return writer.put(root, FIXED_IDS.structureRoot);
}

/**
 * Returns a tag's `/K` entry, which lists its children, and its `/Pg` entry. `/Pg` is the page of
 * the first child that has one, and a child on any other page names that page itself.
 */
function kidEntries(kids: Kid[], firstNodeId: number, tagIds: PageTagIds[]): string {
  let defaultPageId: number | undefined;
  let items = "";
  for (const kid of kids) {
    if (typeof kid === "number") {
      items += ` ${reference(firstNodeId + kid)}`;
      continue;
    }
    const [kind, page, index] = kid;
    const { pageId, firstLinkId } = tagIds[page]!;
    defaultPageId ??= pageId;
    const otherPage = pageId === defaultPageId ? "" : `/Pg ${reference(pageId)}`;
    if (kind === "link") {
      items += `<</Type/OBJR/Obj ${reference(firstLinkId + index)}${otherPage}>>`;
    } else items += otherPage ? `<</Type/MCR/MCID ${index}${otherPage}>>` : ` ${index}`;
  }
  const pageEntry = defaultPageId === undefined ? "" : `/Pg ${reference(defaultPageId)}`;
  return `${pageEntry}/K[${items}]`;
}

/** Returns a tag's language, alternative text and attributes as dictionary entries. */
function detailEntries(details: TagDetails): string {
  const { lang, alt, edit, numbering, scope, rowSpan, columnSpan } = details;
  let entries = "";
  if (lang) entries += `/Lang${textString(languageTag(lang))}`;
  if (alt) entries += `/Alt${textString(alt)}`;
  if (edit) {
    entries += `/A<</O/Layout/TextDecorationType/${edit === "inserted" ? "Underline" : "LineThrough"}>>`;
  }
  if (numbering) entries += `/A<</O/List/ListNumbering/${numbering}>>`;
  if (scope ?? rowSpan ?? columnSpan) {
    entries += `/A${dictionary({ O: "/Table", Scope: scope && `/${scope}`, RowSpan: rowSpan, ColSpan: columnSpan })}`;
  }
  return entries;
}

/** Returns a footnote's name in the ID tree. It is padded so that names sort as the ids do. */
function noteName(id: number): string {
  return `(note${String(id).padStart(9, "0")})`;
}

function noteLeaf(ids: number[]): string {
  return dictionary({
    Limits: `[${noteName(ids[0]!)}${noteName(ids.at(-1)!)}]`,
    Names: `[${ids.map((id) => noteName(id) + reference(id)).join("")}]`,
  });
}
