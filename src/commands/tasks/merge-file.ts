import { type Report, writeFault } from "../../base/diagnostic.js";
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
