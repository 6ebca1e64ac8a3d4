// The user's own cover and appendices.
import path from "node:path";
import type { PlannedPdf } from "../model/merge-plan.js";
import { kindAt } from "../read/files/root.js";
import { orAbort } from "../run/log.js";
import type { Run } from "../run/run.js";

export const COVER = "cover:front";

/** `runbook.pdf=Night shift`. */
const WITH_TITLE = /^(.+?\.pdf)=(.+)$/i;

export interface UserPdfOptions {
  cover?: string | false;
  append?: readonly string[];
}

export async function openUserPdfs(
  { cover, append = [] }: UserPdfOptions,
  run: Run,
): Promise<PlannedPdf[]> {
  const pdfs =
    cover === undefined || cover === false ? [] : [await openUserPdf("cover", COVER, cover, run)];
  for (const [index, argument] of append.entries()) {
    const [, file = argument, title] = (!kindAt(argument) && WITH_TITLE.exec(argument)) || [];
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
  run.noteInput(file);
  const description = await run.call("describe", { file, role }, { file });
  return description && { ...description, role, document, file, fingerprint: "", isUserPdf: true };
}
