import type { MergePlan } from "../model/merge-plan.js";
import { rightsOf } from "../read/manual/copyright.js";
import type { Manual } from "../read/manual/manual.js";
import type { Span } from "../model/document.js";
import type { Run } from "../run/run.js";
import { headLogo } from "./logos.js";

interface Origin {
  /** The manual whose labels and website hold, and what it is called. */
  manual: Manual;
  manualTitle: string;
  notice: Span[];
}

/** Adds to the sections of a book or a page what the merge writes around them. */
export async function mergePlan(
  content: Pick<MergePlan, "kind" | "title" | "lang" | "sections">,
  { manual, manualTitle, notice }: Origin,
  run: Run,
): Promise<MergePlan> {
  const messages = manual.messages(content.lang);
  return {
    ...content,
    website: run.baseUrl ?? manual.website(),
    labels: {
      manual: manualTitle,
      version: manual.version(),
      pageOfPages: messages.text("pageofpages"),
      continued: messages.text("continued"),
      pageReference: messages.text("pagereference"),
    },
    logo: await headLogo(run),
    rights: rightsOf(notice),
    date: run.date.getTime(),
  };
}
