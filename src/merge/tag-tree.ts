import type { MergePlan } from "../model/merge-plan.js";
import type { Kid, ChapterDetail } from "../model/chapter-pdf.js";
import type { TagDetails } from "../model/tag.js";
import { dictionary, reference, references, textString } from "../typeset/draw/syntax.js";
import type { MergeContext } from "./context.js";
import { languageTag } from "./metadata.js";
import { FIXED_IDS } from "./numbering.js";
import type { NumberedPdf } from "./page-map.js";

/** The objects of one page that the structure points to, and the keys that point back. */
export interface PageTagIds {
  pageId: number;
  /** The page's key in the parent tree. Those of its links follow it. */
  key: number;
  firstLinkId: number;
}

const MAX_HEADING_LEVEL = 6;

/** The objects by which a part's structure hangs from the roots of the whole. */
export interface TagRoots {
  rootNode: number;
  parentLeaf: number;
  noteLeaf: number | undefined;
}

/** Writes a part's structure. Its keys in the parent tree count from the first of its ids. */
export function writeChapterTags(
  { structure, pages }: ChapterDetail,
  pdf: NumberedPdf,
  { writer, ids, plan }: MergeContext,
): { roots: TagRoots; tagIds: PageTagIds[] } {
  const firstNodeId = writer.reserve(structure.length);
  const firstKey = pdf.range.first;
  let nextKey = firstKey;
  let parents = "";
  const tagIds = pages.map(({ marks, links }, page): PageTagIds => {
    const key = nextKey++;
    parents += ` ${key}${references(marks.map((node) => firstNodeId + node))}`;
    for (const { node } of links) parents += ` ${nextKey++} ${reference(firstNodeId + node)}`;
    return {
      pageId: ids.pageId(pdf.firstPage + page),
      key,
      firstLinkId: writer.reserve(links.length),
    };
  });
  const parentLeaf = writer.put(
    dictionary({ Limits: `[${firstKey} ${nextKey - 1}]`, Nums: `[${parents}]` }),
  );

  const headingRole = headingRoles(pdf, plan);
  const notes: number[] = [];
  structure.forEach(([role, parentNode, kids, details], index) => {
    const id = firstNodeId + index;
    const parent = index === 0 ? FIXED_IDS.document : firstNodeId + parentNode;
    // There are a hundred thousand of these, so they are spelt out rather than built as objects.
    let entries = `/S/${role === "H" ? headingRole(details?.level ?? 1) : role}/P ${reference(parent)}`;
    entries += kidEntries(kids, firstNodeId, tagIds);
    if (details) entries += detailEntries(details);
    if (role === "Note") {
      entries += `/ID${noteName(id)}`;
      notes.push(id);
    }
    writer.put(`<<${entries}>>`, id);
  });

  const leaf = notes.length > 0 ? writer.put(noteLeaf(notes)) : undefined;
  return { roots: { rootNode: firstNodeId, parentLeaf, noteLeaf: leaf }, tagIds };
}

/** A heading is at most one level below the one before it, whatever the source skips. */
function headingRoles(
  { role, opens }: NumberedPdf,
  { kind }: MergePlan,
): (level: number) => string {
  // A chapter lies under the title of its part, and a sequel under that of the index.
  const shift = role === "document" && kind === "book" && !opens ? 1 : 0;
  let previous = role === "sequel" ? 1 : shift;
  return (level) => {
    previous = Math.min(level + shift, previous + 1, MAX_HEADING_LEVEL);
    return `H${previous}`;
  };
}

/** Joins the structures of the parts into one tree, and returns its root. */
export function writeTagTree(chapters: TagRoots[], { writer, ids }: MergeContext): number {
  const tree = (leaves: number[]): string =>
    reference(writer.put(dictionary({ Kids: references(leaves) })));
  const noteLeaves = chapters.flatMap((chapter) => chapter.noteLeaf ?? []);
  const document = dictionary({
    Type: "/StructElem",
    S: "/Document",
    P: reference(FIXED_IDS.structureRoot),
    K: references(chapters.map(({ rootNode: section }) => section)),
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

function kidEntries(kids: Kid[], firstNodeId: number, tagIds: PageTagIds[]): string {
  let defaultPageId: number | undefined;
  let items = "";
  for (const kid of kids) {
    if (typeof kid === "number") {
      items += ` ${reference(firstNodeId + kid)}`;
      continue;
    }
    const { pageId, firstLinkId } = tagIds[kid[1]]!;
    const index = kid[2];
    defaultPageId ??= pageId;
    const otherPage = pageId === defaultPageId ? "" : `/Pg ${reference(pageId)}`;
    if (kid[0] === "link") {
      items += `<</Type/OBJR/Obj ${reference(firstLinkId + index)}${otherPage}>>`;
    } else items += otherPage ? `<</Type/MCR/MCID ${index}${otherPage}>>` : ` ${index}`;
  }
  return defaultPageId === undefined
    ? `/K[${items}]`
    : `/Pg ${reference(defaultPageId)}/K[${items}]`;
}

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

/** Padded, so that the names sort as their numbers do, as a name tree needs. */
function noteName(id: number): string {
  return `(note${String(id).padStart(9, "0")})`;
}

function noteLeaf(ids: number[]): string {
  return dictionary({
    Limits: `[${noteName(ids[0]!)}${noteName(ids.at(-1)!)}]`,
    Names: `[${ids.map((id) => noteName(id) + reference(id)).join("")}]`,
  });
}
