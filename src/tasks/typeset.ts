// The typesetting step that several tasks share.
import { type Diagnostic, type DiagnosticPosition, warning } from "../base/diagnostic.js";
import { codePointName } from "../base/strings.js";
import type { Document } from "../model/document.js";
import type { WrittenChapter } from "../typeset/draw/chapter-writer.js";
import type { TaskContext } from "./context.js";

/**
 * Lays a document out in pages, and draws them as an intermediate PDF for the merge. The code for
 * both is loaded on first use, because a run that finds everything in the cache never needs it.
 */
export async function typeset(
  document: Document,
  { design, fonts }: TaskContext,
): Promise<WrittenChapter> {
  const [{ layOut }, { ChapterWriter }] = await Promise.all([
    import("../typeset/layout/layout.js"),
    import("../typeset/draw/chapter-writer.js"),
  ]);
  const writer = new ChapterWriter(document, design.paper, fonts);
  layOut(document, design, fonts, (page) => writer.addPage(page));
  return writer.finish();
}

export function missingGlyphWarning(codePoint: number, position?: DiagnosticPosition): Diagnostic {
  const message = `no font has the character ${codePointName(codePoint)}; a box is printed`;
  return warning("missing-glyph", message, position);
}
