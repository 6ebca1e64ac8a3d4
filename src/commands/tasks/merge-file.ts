import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { NO_CLAIM, type Report, warning, writeFault } from "../../base/diagnostic.js";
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
    const { missing, shortfalls, ...merged } = await merge(plan, output, design, fonts);
    // Those of the titles have been reported with their positions. These are the template's.
    const templateText = JSON.stringify([design.runningHeads, design.watermark]);
    for (const codePoint of missing) {
      if (templateText.includes(String.fromCodePoint(codePoint))) {
        report(missingGlyph(codePoint, {}));
      }
    }
    for (const [cause, lost] of groupBy(shortfalls, (shortfall) => shortfall.cause)) {
      const standards = [...new Set(lost.map(({ standard }) => standard))].join(" or ");
      report(warning(NO_CLAIM, `does not claim ${standards}, as ${cause}`, { file: shownAs }));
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
