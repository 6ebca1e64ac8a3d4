import type { Manual } from "../read/manual/manual.js";
import type { MergePlan } from "../model/merge-plan.js";

/** The texts that the merge writes around the pages. */
export function mergeLabels(manual: Manual, lang: string): MergePlan["labels"] {
  const messages = manual.messages(lang);
  return {
    manual: messages.text("apachehttpserver"),
    version: manual.version(),
    pageOfPages: messages.text("pageofpages"),
    continued: messages.text("continued"),
    pageReference: messages.text("pagereference"),
  };
}
