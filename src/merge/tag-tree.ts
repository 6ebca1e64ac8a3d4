import type { Kid, PartDetail } from "../model/part.js";
import type { TagDetails } from "../model/tag.js";
import { dictionary, reference, references, textString } from "../typeset/draw/syntax.js";
import { languageTag } from "./metadata.js";
import type { PdfFile } from "./writer/pdf-file.js";

/** The objects of one page that the structure points to, and the keys that point back. */
export interface PageHooks {
  pageId: number;
  /** The page's key in the parent tree. Those of its links follow it. */
  key: number;
  firstLinkId: number;
}

const DEEPEST_HEADING = 6;

/** Joins the structures of the parts into one tree, writing each as it passes. */
export class TagTree {
  private readonly rootId: number;
  private readonly documentId: number;
  private readonly sections: number[] = [];
  private readonly parentLeaves: number[] = [];
  private readonly noteLeaves: number[] = [];
  private nextKey = 0;
  private headingLevel = 0;

  constructor(private readonly file: PdfFile) {
    this.rootId = file.reserve();
    this.documentId = file.reserve();
  }

  /** Writes a part's structure. `levelShift` puts its headings below those of the book. */
  addPart({ structure, pages }: PartDetail, pageIds: number[], levelShift: number): PageHooks[] {
    const { file } = this;
    const firstNodeId = file.reserve(structure.length);
    const firstKey = this.nextKey;
    let parents = "";
    const hooks = pages.map(({ marks, links }, page): PageHooks => {
      const key = this.nextKey++;
      parents += ` ${key}${references(marks.map((node) => firstNodeId + node))}`;
      for (const { node } of links) {
        parents += ` ${this.nextKey++} ${reference(firstNodeId + node)}`;
      }
      return { pageId: pageIds[page]!, key, firstLinkId: file.reserve(links.length) };
    });
    this.parentLeaves.push(
      file.put(dictionary({ Limits: `[${firstKey} ${this.nextKey - 1}]`, Nums: `[${parents}]` })),
    );

    const notes: number[] = [];
    structure.forEach(([role, parentNode, kids, details], index) => {
      const id = firstNodeId + index;
      const parent = index === 0 ? this.documentId : firstNodeId + parentNode;
      // There are a hundred thousand of these, so they are spelt out rather than built as objects.
      let entries = `/S/${role === "H" ? this.headingRole((details?.level ?? 1) + levelShift) : role}/P ${reference(parent)}`;
      entries += kidEntries(kids, firstNodeId, hooks);
      if (details) entries += detailEntries(details);
      if (role === "Note") {
        entries += `/ID${noteName(id)}`;
        notes.push(id);
      }
      file.put(`<<${entries}>>`, id);
    });
    this.sections.push(firstNodeId);
    if (notes.length > 0) this.noteLeaves.push(file.put(noteLeaf(notes)));
    return hooks;
  }

  /** A heading is at most one level below the one before it, whatever the source skips. */
  private headingRole(level: number): string {
    this.headingLevel = Math.min(level, this.headingLevel + 1, DEEPEST_HEADING);
    return `H${this.headingLevel}`;
  }

  finish(): number {
    const { file, rootId, documentId, noteLeaves } = this;
    file.put(
      dictionary({
        Type: "/StructElem",
        S: "/Document",
        P: reference(rootId),
        K: references(this.sections),
      }),
      documentId,
    );
    const root = dictionary({
      Type: "/StructTreeRoot",
      K: references([documentId]),
      ParentTree: reference(file.put(dictionary({ Kids: references(this.parentLeaves) }))),
      ParentTreeNextKey: this.nextKey,
      IDTree:
        noteLeaves.length > 0
          ? reference(file.put(dictionary({ Kids: references(noteLeaves) })))
          : undefined,
    });
    return file.put(root, rootId);
  }
}

function kidEntries(kids: Kid[], firstNodeId: number, hooks: PageHooks[]): string {
  let ownPage: number | undefined;
  let written = "";
  for (const kid of kids) {
    if (typeof kid === "number") {
      written += ` ${reference(firstNodeId + kid)}`;
      continue;
    }
    const { pageId, firstLinkId } = hooks[kid[1]]!;
    const index = kid[2];
    ownPage ??= pageId;
    const otherPage = pageId === ownPage ? "" : `/Pg ${reference(pageId)}`;
    if (kid[0] === "link") {
      written += `<</Type/OBJR/Obj ${reference(firstLinkId + index)}${otherPage}>>`;
    } else written += otherPage ? `<</Type/MCR/MCID ${index}${otherPage}>>` : ` ${index}`;
  }
  return ownPage === undefined ? `/K[${written}]` : `/Pg ${reference(ownPage)}/K[${written}]`;
}

function detailEntries({ lang, alt, numbering, scope, rowSpan, columnSpan }: TagDetails): string {
  let entries = "";
  if (lang) entries += `/Lang${textString(languageTag(lang))}`;
  if (alt) entries += `/Alt${textString(alt)}`;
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
