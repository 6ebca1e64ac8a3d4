import path from "node:path";
import { type Report, writeFault } from "../../base/diagnostic.js";
import type { GivenPdf, Section } from "../../model/merge-plan.js";
import type { TaskContext } from "./context.js";
import { missingGlyph } from "./make-part.js";
import type { MergedFile, MergeTask } from "./tasks.js";

export async function mergeFile(
  { plan, output, shownAs }: MergeTask,
  { design, fonts }: TaskContext,
  report: Report,
): Promise<MergedFile> {
  const { merge } = await import("../../merge/merge.js");
  try {
    const { missing, ...merged } = await merge(plan, output, design, fonts);
    // Those of the titles have been reported with their positions. These are the template's.
    const templateText = JSON.stringify(design.runningHeads);
    for (const codePoint of missing) {
      if (templateText.includes(String.fromCodePoint(codePoint))) {
        report(missingGlyph(codePoint, {}));
      }
    }
    return merged;
  } catch (thrown) {
    throw writeFault(shownAs, thrown);
  }
}

export async function describeGiven({
  file,
  role,
}: Pick<Section, "file" | "role">): Promise<GivenPdf> {
  const { loadGiven } = await import("../../merge/import/source-pdf.js");
  const { title, pages } = await loadGiven(file, role);
  return { title: title ?? path.basename(file), pageCount: pages.length };
}
