import { getOrInsert } from "../base/collections.js";
import type { Block, Span } from "../model/document.js";
import type { MergePlan, PlannedPdf } from "../model/merge-plan.js";
import { ENGLISH } from "../read/files/language.js";
import { rightsOf } from "../read/manual/copyright.js";
import type { Manual } from "../read/manual/manual.js";
import { orAbort } from "../run/log.js";
import type { Run } from "../run/run.js";
import type { StoredChapter } from "../tasks/stored-chapter.js";

interface Publisher {
  /** The manual whose labels and website hold, and what it is called. */
  manual: Manual;
  manualTitle: string;
  notice: Span[];
}

const headLogos = new WeakMap<Run, Promise<MergePlan["logo"]>>();

export function plannedPdfOf(
  { file, pageCount, fonts, digest }: StoredChapter,
  details: Omit<PlannedPdf, "file" | "pageCount" | "fingerprint">,
): PlannedPdf {
  return { ...details, file, pageCount, fonts, fingerprint: digest };
}

/** Adds to the sections of a book or a page what the merge writes around them. */
export async function mergePlan(
  content: Pick<MergePlan, "kind" | "title" | "lang" | "pdfs">,
  { manual, manualTitle, notice }: Publisher,
  run: Run,
): Promise<MergePlan> {
  const messages = manual.messages(content.lang);
  const website = run.baseUrl ?? manual.website();
  return {
    ...content,
    website,
    websiteLanguage: manual.websiteLanguage(content.lang, website),
    labels: {
      manual: manualTitle,
      version: manual.version(),
      pageOfPages: messages.text("pageofpages"),
      continued: messages.text("continued"),
      pageReference: messages.text("pagereference"),
    },
    logo: await getOrInsert(headLogos, run, () => headLogo(run)),
    rights: rightsOf(notice),
    date: run.date.getTime(),
  };
}

/** The logo of the running heads, as a part from which the merge takes the image. */
async function headLogo(run: Run): Promise<MergePlan["logo"]> {
  const choice = run.design.logo.runningHead;
  if (!choice) return undefined;
  const { picture } = orAbort(await run.call("templateLogo", choice));
  const blocks: Block[] = [{ kind: "figure", ...picture }];
  const { file } = orAbort(await run.call("generated", { title: "", lang: ENGLISH, blocks }));
  return { file, id: picture.image.id, aspect: picture.width / picture.height };
}
