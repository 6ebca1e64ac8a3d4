import path from "node:path";
import { groupBy } from "../base/collections.js";
import { warning, toWriteError } from "../base/diagnostic.js";
import { inMillimetres, isSameSize } from "../base/paper.js";
import type { Merged } from "../merge/merge.js";
import type { MergePlan } from "../model/merge-plan.js";
import type { TaskContext } from "./context.js";
import { missingGlyph } from "./typeset.js";

interface MergeTask {
  plan: MergePlan;
  output: string;
  /** The name to blame if the output cannot be written. */
  shownAs: string;
  /** Whether the next run is likely to want most of its fragments again. */
  keepsFragments: boolean;
}

type MergedFile = Omit<Merged, "missing" | "shortfalls">;

export async function mergeFile(
  { plan, output, shownAs, keepsFragments }: MergeTask,
  context: TaskContext,
): Promise<MergedFile> {
  const { merge } = await import("../merge/merge.js");
  const { design, fonts, report } = context;
  try {
    const cache = keepsFragments ? context.cache : undefined;
    const { missing, shortfalls, ...merged } = await merge(plan, output, { design, fonts, cache });
    // Those of the titles have been reported with their positions. These are the template's.
    const templateText = JSON.stringify([design.runningHeads, design.watermark]);
    for (const codePoint of missing) {
      if (templateText.includes(String.fromCodePoint(codePoint))) {
        report(missingGlyph(codePoint));
      }
    }
    for (const [cause, lost] of groupBy(shortfalls, (shortfall) => shortfall.cause)) {
      const standards = [...new Set(lost.map(({ standard }) => standard))].join(" or ");
      report(warning("conformance", `does not claim ${standards}, as ${cause}`, { file: shownAs }));
    }
    return merged;
  } catch (thrown) {
    throw toWriteError(shownAs, thrown);
  }
}

export async function describeUserPdf(
  { file, role }: { file: string; role: "cover" | "appendix" },
  { report, design }: TaskContext,
): Promise<{ title: string; pageCount: number }> {
  const { loadUserPdf } = await import("../merge/import/source-pdf.js");
  const source = await loadUserPdf(file, role);
  const { title, pages, hasAttachments } = source;
  const sizes = role === "cover" ? pages.map((_, pageIndex) => source.sizeOf(pageIndex)) : [];
  const wrongSize = sizes.find((size) => !isSameSize(size, design.paper));
  if (wrongSize) {
    const message = `the cover measures ${inMillimetres(wrongSize)}, but the book ${inMillimetres(design.paper)}`;
    report(warning("cover-size", message, { file }));
  }
  if (hasAttachments) {
    report(warning(role, `the files attached to the ${role} are left out`, { file }));
  }
  return { title: title ?? path.basename(file), pageCount: pages.length };
}
