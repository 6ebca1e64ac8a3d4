// Repairs a release after a crash. Usually the next run finishes the interrupted one from its
// journal. If the journal or the files that it names are lost, only the PDFs themselves are left.
import { readFileSync, statSync } from "node:fs";
import type { Report } from "../base/diagnostic.js";
import { ENGLISH } from "../read/files/language.js";
import { bookFile, pdfFile } from "../read/files/names.js";
import { checksumOf } from "./checksum.js";
import type { ReleaseFolder } from "./folder.js";
import { publishedIn } from "./manifest.js";
import { publish } from "./publish.js";

/**
 * Rewrites the manifest, the checksums and the website's files to agree with the PDFs that are in
 * the folder. Does nothing unless an interrupted run may have replaced some files, which are then
 * the folder's `unverifiedFiles`. A test can pass a different `describe`.
 */
export async function reconcile(
  folder: ReleaseFolder,
  report: Report,
  describe = describePdf,
): Promise<void> {
  if (folder.unverifiedFiles.length === 0) return;
  const { previousManifest } = folder;
  const pdfs = new Map(publishedIn(previousManifest).map((pdf) => [pdf.variant.file, pdf]));
  for (const file of folder.unverifiedFiles.filter((name) => name.endsWith(".pdf"))) {
    const listed = pdfs.get(file);
    if (listed && folder.hasFileWithChecksum(listed.variant)) continue;
    // The file is not what the manifest says, so describe it from its content, if it is readable.
    pdfs.delete(file);
    const checksum = checksumOf(folder.pathOf(file));
    const facts = checksum && (await describe(folder.pathOf(file)));
    if (!facts) continue;
    const language = facts.lang.toLowerCase();
    // A variant is the manifest's entry for one PDF: a book or a document in one language.
    const variant = {
      language,
      file,
      size: statSync(folder.pathOf(file)).size,
      sha256: checksum,
      title: facts.title,
      pages: facts.pages,
      outdated: listed?.variant.outdated ?? false,
      // An empty fingerprint never matches that of the sources, so the PDF will be made again.
      fingerprint: "",
    };
    pdfs.set(file, { id: documentIdOf(file, language), variant });
  }
  const about = {
    manual: previousManifest?.manual ?? { title: "", version: "" },
    languages: previousManifest?.languages ?? [],
  };
  publish([...pdfs.values()], about, folder, report);
}

/** Returns a PDF's title, language and page count, or `undefined` if it cannot be loaded. */
async function describePdf(
  file: string,
): Promise<{ title: string; lang: string; pages: number } | undefined> {
  const { SourcePdf } = await import("../merge/import/source-pdf.js");
  try {
    const { title = "", lang = ENGLISH, pages } = await SourcePdf.load(readFileSync(file));
    return { title, lang, pages: pages.length };
  } catch {
    return undefined;
  }
}

/** Returns a PDF's document id (`mod/core` for `mod/core.de.pdf`), or `undefined` for a book. */
function documentIdOf(file: string, lang: string): string | undefined {
  const suffix = pdfFile({ id: "", lang });
  return file === bookFile(lang) ? undefined : file.slice(0, -suffix.length);
}
