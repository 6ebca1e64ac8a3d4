import path from "node:path";
import { groupBy } from "../base/collections.js";
import { warning, writeFault } from "../base/diagnostic.js";
import { digestOf } from "../base/digest.js";
import { readSealed, writeSealed } from "../cache/cache.js";
import type { FragmentStore } from "../merge/fragment-store.js";
import type { Merged } from "../merge/merge.js";
import { WorkShare } from "../merge/work-share.js";
import type { GivenPdf, MergePlan } from "../model/merge-plan.js";
import type { TaskContext } from "./context.js";
import { missingGlyph } from "./stored-part.js";

interface MergeTask {
  plan: MergePlan;
  output: string;
  /** The name to blame if the output cannot be written. */
  shownAs: string;
  /** For a merge that keeps its fragments, and that others may help with: a `WorkShare`'s memory. */
  share?: Int32Array;
}

type MergedFile = Omit<Merged, "missing" | "shortfalls">;

export async function mergeFile(
  { plan, output, shownAs, share }: MergeTask,
  context: TaskContext,
): Promise<MergedFile> {
  const { merge, prepareMerge } = await import("../merge/merge.js");
  const { design, fonts, report } = context;
  try {
    const setting = prepareMerge(plan, design, fonts, share && writersStore(context));
    const { missing, shortfalls, ...merged } = await merge(
      setting,
      output,
      share && new WorkShare(share),
    );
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
    throw writeFault(shownAs, thrown);
  }
}

export async function helpMerge(
  { plan, share }: Required<Pick<MergeTask, "plan" | "share">>,
  context: TaskContext,
): Promise<void> {
  const { bindAhead, prepareMerge } = await import("../merge/merge.js");
  const setting = prepareMerge(plan, context.design, context.fonts, fragmentStore(context));
  await bindAhead(setting, new WorkShare(share));
}

/** Without a cache, the workspace still carries fragments from thread to thread. */
function fragmentStore({ cache, workspace }: TaskContext): FragmentStore {
  const folder = cache?.folder ?? workspace;
  const nameOf = (key: unknown): string => `${digestOf([cache?.salt, key])}.bound`;
  return {
    read: (key) => readSealed(folder, nameOf(key)),
    write: (key, bytes) => writeSealed(folder, nameOf(key), bytes),
  };
}

/** Only a later run could use what the writing thread binds itself. */
function writersStore(context: TaskContext): FragmentStore {
  const store = fragmentStore(context);
  return context.cache ? store : { ...store, write: () => {} };
}

export async function describeGiven({
  file,
  role,
}: {
  file: string;
  role: "cover" | "appendix";
}): Promise<GivenPdf> {
  const { loadGiven } = await import("../merge/import/source-pdf.js");
  const { title, pages } = await loadGiven(file, role);
  return { title: title ?? path.basename(file), pageCount: pages.length };
}
