// The last step of a release: adds the files that describe its PDFs, and moves all into place.
import { compareText, groupBy } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { englishFirst } from "../read/files/language.js";
import { MANIFEST_FILE } from "../read/files/names.js";
import type { FolderChanges, ReleaseFolder } from "./folder.js";
import {
  CHECKSUMS_FILE,
  type FileFacts,
  type Manifest,
  MANIFEST_VERSION,
  type PublishedPdf,
  variantsIn,
} from "./manifest.js";
import { websiteFiles } from "./website/files.js";

/** The book's type map, from which httpd picks the reader's language, is `manual.var`. */
const BOOK_NAME = "manual";

/**
 * Ends a release. Writes the website's files, the checksums and, last, the manifest to the staging
 * folder, and then moves these and the staged PDFs into the release folder.
 */
export function publish(
  pdfs: PublishedPdf[],
  about: Pick<Manifest, "manual" | "languages">,
  folder: ReleaseFolder,
  report: Report,
): FolderChanges {
  // The manifest's entry for the book or one document: its PDF in each language, and its type map.
  const publication = (id: string, members: PublishedPdf[]): Manifest["book"] => {
    const variants = members
      .map(({ variant }) => variant)
      .sort((a, b) => englishFirst(a.language, b.language));
    return { typeMap: variants.length > 0 ? `${id}.var` : null, variants };
  };

  const byId = groupBy(pdfs, ({ id }) => id); // The books have the id `undefined`.
  const ids = [...byId.keys()].filter((id) => id !== undefined).sort(compareText);
  const release = {
    ...about,
    book: publication(BOOK_NAME, byId.get(undefined) ?? []),
    documents: ids.map((id) => ({ id, ...publication(id, byId.get(id)!) })),
  };
  const otherFiles: FileFacts[] = [];
  for (const [name, text] of websiteFiles(release)) otherFiles.push(folder.stageText(name, text));

  const files = [...variantsIn(release), ...otherFiles];
  folder.stageText(CHECKSUMS_FILE, checksumList(files));
  const manifest: Manifest = {
    version: MANIFEST_VERSION,
    generator: "manual-pdf",
    ...release,
    otherFiles,
  };
  folder.stageText(MANIFEST_FILE, `${JSON.stringify(manifest, null, 2)}\n`);
  return folder.commit(
    new Set([...files.map(({ file }) => file), CHECKSUMS_FILE, MANIFEST_FILE]),
    report,
  );
}

/** Returns the text of the checksums file, in the format of `sha256sum`. */
export function checksumList(files: FileFacts[]): string {
  const sorted = files.toSorted((a, b) => compareText(a.file, b.file));
  return sorted.map(({ sha256, file }) => `${sha256}  ${file}\n`).join("");
}
