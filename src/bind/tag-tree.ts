import type { PartDetail, StructureNode } from "../pdf/part.js";
import { dictionary, reference, references, textString } from "../pdf/syntax.js";
import { languageTag } from "./metadata.js";
import type { PdfFile } from "./pdf-file.js";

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
      for (const { node } of links)
        parents += ` ${this.nextKey++} ${reference(firstNodeId + node)}`;
      return { pageId: pageIds[page]!, key, firstLinkId: file.reserve(links.length) };
    });
    this.parentLeaves.push(
      file.put(dictionary({ Limits: `[${firstKey} ${this.nextKey - 1}]`, Nums: `[${parents}]` })),
    );

    const notes: number[] = [];
    structure.forEach((node, index) => {
      const id = firstNodeId + index;
      if (node.role === "Note") notes.push(id);
      const entries = {
        Type: "/StructElem",
        S: `/${roleOf(node, levelShift)}`,
        P: reference(index === 0 ? this.documentId : firstNodeId + node.parent),
        ...kidEntries(node, firstNodeId, hooks),
        ID: node.role === "Note" ? noteName(id) : undefined,
        Lang: node.lang && textString(languageTag(node.lang)),
        Alt: node.alt && textString(node.alt),
        A: attributesOf(node),
      };
      file.put(dictionary(entries), id);
    });
    this.sections.push(firstNodeId);
    if (notes.length > 0) this.noteLeaves.push(file.put(noteLeaf(notes)));
    return hooks;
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

function roleOf({ role, level = 1 }: StructureNode, levelShift: number): string {
  return role === "H" ? `H${Math.min(DEEPEST_HEADING, level + levelShift)}` : role;
}

function kidEntries(
  { kids }: StructureNode,
  firstNodeId: number,
  hooks: PageHooks[],
): { Pg: string | undefined; K: string } {
  let ownPage: number | undefined;
  const written = kids.map((kid) => {
    if (typeof kid === "number") return reference(firstNodeId + kid);
    const [kind, page, index] = kid;
    const { pageId, firstLinkId } = hooks[page]!;
    ownPage ??= pageId;
    const Pg = pageId === ownPage ? undefined : reference(pageId);
    if (kind === "link")
      return dictionary({ Type: "/OBJR", Obj: reference(firstLinkId + index), Pg });
    return Pg ? dictionary({ Type: "/MCR", Pg, MCID: index }) : index;
  });
  return {
    Pg: ownPage === undefined ? undefined : reference(ownPage),
    K: `[${written.join(" ")}]`,
  };
}

function attributesOf({
  numbering,
  scope,
  rowSpan = 1,
  columnSpan = 1,
}: StructureNode): string | undefined {
  if (numbering) return dictionary({ O: "/List", ListNumbering: `/${numbering}` });
  if (!scope && rowSpan === 1 && columnSpan === 1) return undefined;
  return dictionary({
    O: "/Table",
    Scope: scope && `/${scope}`,
    RowSpan: rowSpan > 1 ? rowSpan : undefined,
    ColSpan: columnSpan > 1 ? columnSpan : undefined,
  });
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
