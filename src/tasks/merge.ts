// The tasks that read whole PDFs: the merge, and the first look at a user's cover or appendix.
import path from "node:path";
import { groupBy } from "../base/collections.js";
import { warning, toWriteError } from "../base/diagnostic.js";
import { formatInMillimetres, isSameSize } from "../base/paper.js";
import type { Merged } from "../merge/merge.js";
import type { MergePlan } from "../model/merge-plan.js";
import type { TaskContext } from "./context.js";
import { missingGlyphWarning } from "./typeset.js";

interface MergeTask {
  plan: MergePlan;
  output: string;
  /** The name to blame if the output cannot be written. */
  shownAs: string;
  /** Whether to cache the fragments (each chapter's bytes in the merged file) for the next run. */
  keepsFragments: boolean;
}

type MergedFile = Omit<Merged, "missing" | "shortfalls">;

/**
 * Merges the PDFs of a plan into the file `output`. Warns of characters that no font has, and of
 * each reason why the file cannot claim a PDF standard.
 */
export async function mergeFile(
  { plan, output, shownAs, keepsFragments }: MergeTask,
  context: TaskContext,
): Promise<MergedFile> {
  const { merge } = await import("../merge/merge.js");
  const { design, fonts, report } = context;
  try {
    const cache = keepsFragments ? context.cache : undefined;
    const { missing, shortfalls, ...merged } = await merge(plan, output, { design, fonts, cache });
    // The merge itself draws page headers and a watermark, from titles and the template's text. A
    // title's missing characters were reported with its chapter, so report only the template's.
    const templateText = JSON.stringify([design.runningHeads, design.watermark]);
    for (const codePoint of missing) {
      const character = String.fromCodePoint(codePoint);
      if (templateText.includes(character)) report(missingGlyphWarning(codePoint));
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

/**
 * Returns the title and the page count of the user's own cover or appendix. Warns if a cover's size
 * differs from the book's, or if the PDF has attachments, which will be left out.
 */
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
    const message = `the cover measures ${formatInMillimetres(wrongSize)}, but the book ${formatInMillimetres(design.paper)}`;
    report(warning("cover-size", message, { file }));
  }
  if (hasAttachments) {
    report(warning(role, `the files attached to the ${role} are left out`, { file }));
  }
  return { title: title ?? path.basename(file), pageCount: pages.length };
}
