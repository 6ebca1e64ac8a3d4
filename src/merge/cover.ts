import { readFileSync } from "node:fs";
import { causeOf, errorCode, InputError } from "../base/diagnostic.js";
import { ARTIFACT } from "../typeset/draw/canvas.js";
import { references } from "../typeset/draw/syntax.js";
import type { ImportedPdf } from "./import/imported-pdf.js";
import type { PageTree } from "./page-tree.js";
import type { PdfFile } from "./writer/pdf-file.js";

export async function loadCover(coverFile: string, file: PdfFile): Promise<ImportedPdf> {
  const { ImportedPdf } = await import("./import/imported-pdf.js");
  try {
    const cover = await ImportedPdf.load(readFileSync(coverFile), file);
    if (cover.pageCount === 0) throw new Error("it has no pages");
    return cover;
  } catch (thrown) {
    const isPlain = errorCode(thrown) !== undefined || causeOf(thrown).startsWith("it ");
    const cause = isPlain ? causeOf(thrown) : "it is not a PDF, or is damaged";
    throw new InputError("cover", `cannot use the cover: ${cause}`, { file: coverFile });
  }
}

/** The user's pages keep their size and looks. Their structure is unknown, so they are artifacts. */
export function addCoverPages(cover: ImportedPdf, pageTree: PageTree, file: PdfFile): void {
  const opening = file.putRawStream({}, Buffer.from(`${ARTIFACT}\n`));
  const closing = file.putRawStream({}, Buffer.from("\nEMC\n"));
  for (let page = 0; page < cover.pageCount; page++) {
    pageTree.add({
      ...cover.copyLooks(page),
      Contents: references([opening, ...cover.copyContents(page), closing]),
    });
  }
}
