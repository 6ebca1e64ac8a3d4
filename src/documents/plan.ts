// Builds a merge plan: the list of PDFs to join into one file, with its metadata and the texts of
// its running heads (the lines at the top and foot of each page).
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
  /** The manual that supplies the labels, the version and the website. */
  manual: Manual;
  manualTitle: string;
  /** The copyright notice. */
  notice: Span[];
}

const headLogos = new WeakMap<Run, Promise<MergePlan["logo"]>>();

/** Returns the plan's entry for a chapter PDF, the intermediate PDF of one document. */
export function plannedPdfOf(
  { file, pageCount, fonts, digest }: StoredChapter,
  details: Omit<PlannedPdf, "file" | "pageCount" | "fingerprint">,
): PlannedPdf {
  return { ...details, file, pageCount, fonts, fingerprint: digest };
}

/** Completes the plan of a book or a single document with what the merge adds to its pages. */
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

/** Typesets the running heads' logo as a chapter PDF, from which the merge takes the image. */
async function headLogo(run: Run): Promise<MergePlan["logo"]> {
  const choice = run.design.logo.runningHead;
  if (!choice) return undefined;
  const { picture } = orAbort(await run.call("templateLogo", choice));
  const blocks: Block[] = [{ kind: "figure", ...picture }];
  const { file } = orAbort(await run.call("generated", { title: "", lang: ENGLISH, blocks }));
  return { file, id: picture.image.id, aspect: picture.width / picture.height };
}
