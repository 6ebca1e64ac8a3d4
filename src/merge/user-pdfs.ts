// Copies the pages of the user's own cover or appendix into the book, as a viewer shows them.
import path from "node:path";
import { InputError } from "../base/diagnostic.js";
import { ARTIFACT } from "../typeset/draw/canvas.js";
import { dictionary, reference } from "../typeset/draw/syntax.js";
import type { MergeContext } from "./context.js";
import { copyBookmarks } from "./import/bookmarks.js";
import { Copier } from "./import/copier.js";
import { Form } from "./import/form.js";
import { Layers } from "./import/layers.js";
import { INHERITED_KEYS, loadUserPdf, type Value } from "./import/source-pdf.js";
import { type PageBox, placeWatermark, WATERMARK } from "./margins/watermark.js";
import type { NumberedPdf } from "./page-map.js";
import { writePage } from "./page-tree.js";

/** The entries of a page that are copied, besides `INHERITED_KEYS`. */
const UNINHERITED_KEYS = ["TrimBox", "BleedBox", "ArtBox", "Group", "UserUnit", "Annots", "Tabs"];

/** Copies user PDFs, and collects their form fields and layers for the book's catalog. */
export class UserPdfCopier {
  readonly form = new Form();
  readonly layers = new Layers();

  /** Copies one user PDF. Throws if its page count has changed since the plan was made. */
  async add(pdf: NumberedPdf, context: MergeContext): Promise<void> {
    const { file, firstPage, pageCount } = pdf;
    const role = pdf.role === "cover" ? "cover" : "appendix";
    const source = await loadUserPdf(file, role);
    if (source.pages.length !== pageCount) {
      throw new InputError(role, `the ${role} changed while the book was being made`, { file });
    }
    const copier = new Copier(source, context.writer, context.ids.pageId(firstPage));
    this.form.add(copier);
    this.layers.add(copier);
    copyPages(copier, pdf, context);
  }
}

function copyPages(copier: Copier, pdf: NumberedPdf, context: MergeContext): void {
  const { source } = copier;
  const { writer } = context;
  if (pdf.role === "appendix") pdf.importedOutline = copyBookmarks(copier);
  for (const standard of ["PDF/UA-1", "PDF/A-2a"] as const) {
    const cause = `the ${pdf.role} ${path.basename(pdf.file)} is not tagged or checked with the book`;
    context.shortfalls.push({ standard, cause });
  }
  // A cover is decoration of unknown structure, so it is marked as an artifact, which screen
  // readers skip. An appendix is meant to be read. `q` and `Q` save and restore the graphics state.
  const [opening, closing] = pdf.role === "cover" ? [`q ${ARTIFACT}`, "EMC Q"] : ["q", "Q"];
  const stream = (operators: string): string =>
    reference(writer.putRawStream({}, Buffer.from(`\n${operators}\n`)));
  source.pages.forEach((_, index) => {
    const valueOf = (key: string): Value => source.pageEntry(index, key);
    const entries: Record<string, string> = { Resources: "<<>>" };
    for (const key of [...INHERITED_KEYS, ...UNINHERITED_KEYS].filter(valueOf)) {
      entries[key] = copier.copy(valueOf(key));
    }
    let watermark = "";
    const box = source.boxOf(index, "CropBox", "MediaBox");
    if (context.design.watermark && box.length === 4) {
      entries.Resources = copyAndWatermark(valueOf("Resources"), copier, context);
      watermark = placeWatermark(box as PageBox, Number(source.get(valueOf("Rotate")) ?? 0));
    }
    const pageContents = source.contentsOf(index).map((content) => copier.copy(content));
    const contents = [stream(opening), ...pageContents, stream(`${closing} ${watermark}`)];
    writePage(pdf.firstPage + index, { ...entries, Contents: `[${contents.join(" ")}]` }, context);
  });
}

/** Copies a page's resource dictionary, and adds the watermark to it. */
function copyAndWatermark(resources: Value, copier: Copier, { xobjects }: MergeContext): string {
  const copied = (...keys: string[]): Record<string, string> =>
    Object.fromEntries(
      copier.source.entries(resources, ...keys).map(([key, value]) => [key, copier.copy(value)]),
    );
  return dictionary({
    ...copied(),
    XObject: dictionary({ ...copied("XObject"), [WATERMARK]: xobjects[WATERMARK] }),
  });
}
