// Opens the PDFs that the user supplies as a cover and as appendices.
import path from "node:path";
import type { PlannedPdf } from "../model/merge-plan.js";
import { pathKind } from "../read/files/root.js";
import { orAbort } from "../run/log.js";
import type { Run } from "../run/run.js";

/** The name by which links reach the front cover. */
export const COVER = "cover:front";

/** Splits an appendix's argument such as `runbook.pdf=Night shift` into the file and the title. */
const WITH_TITLE = /^(.+?\.pdf)=(.+)$/i;

export interface UserPdfOptions {
  cover?: string | false;
  append?: readonly string[];
}

/** Returns the user's PDFs for the merge. If any is unusable, it aborts once all are reported. */
export async function openUserPdfs(
  { cover, append = [] }: UserPdfOptions,
  run: Run,
): Promise<PlannedPdf[]> {
  const pdfs =
    cover === undefined || cover === false ? [] : [await openUserPdf("cover", COVER, cover, run)];
  for (const [index, argument] of append.entries()) {
    // An existing path is taken whole, even if it has ".pdf=" in it.
    const [, file = argument, title] = (!pathKind(argument) && WITH_TITLE.exec(argument)) || [];
    const pdf = await openUserPdf("appendix", `appendix:${index + 1}`, file, run);
    pdfs.push(pdf && { ...pdf, title: title ?? pdf.title });
  }
  return pdfs.map(orAbort);
}

async function openUserPdf(
  role: "cover" | "appendix",
  document: string,
  argument: string,
  run: Run,
): Promise<PlannedPdf | undefined> {
  const file = path.resolve(argument);
  run.recordInput(file);
  const description = await run.call("describe", { file, role }, { file });
  return description && { ...description, role, document, file, fingerprint: "", isUserPdf: true };
}
