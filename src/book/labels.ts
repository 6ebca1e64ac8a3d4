import type { MergePlan } from "../model/merge-plan.js";
import type { Manual } from "../read/manual/manual.js";

/** The texts that the merge writes around the pages. */
export function mergeLabels(manual: Manual, title: string, lang: string): MergePlan["labels"] {
  const messages = manual.messages(lang);
  return {
    manual: title,
    version: manual.version(),
    pageOfPages: messages.text("pageofpages"),
    continued: messages.text("continued"),
    pageReference: messages.text("pagereference"),
  };
}
