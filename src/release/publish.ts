import { compareText, groupBy } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { englishFirst } from "../read/files/language.js";
import type { Changes, ReleaseFolder } from "./folder.js";
import { indexPage } from "./index-page.js";
import {
  CHECKSUMS_FILE,
  type FileFacts,
  type Manifest,
  MANIFEST_FILE,
  MANIFEST_VERSION,
  type Published,
  variantsIn,
} from "./manifest.js";
import { typeMap } from "./type-map.js";

const BOOK_NAME = "manual";

/** Adds the files that describe the PDFs, the manifest last, and puts everything in place. */
export function publish(
  pdfs: Published[],
  about: Pick<Manifest, "manual" | "languages">,
  folder: ReleaseFolder,
  report: Report,
): Changes {
  const otherFiles: FileFacts[] = [];
  const publication = (id: string, members: Published[]): Manifest["book"] => {
    const variants = members
      .map(({ variant }) => variant)
      .sort((a, b) => englishFirst(a.language, b.language));
    const name = variants.length > 0 ? `${id}.var` : null;
    if (name) otherFiles.push(folder.stageText(name, typeMap(variants)));
    return { typeMap: name, variants };
  };

  const byId = groupBy(pdfs, ({ id }) => id);
  const ids = [...byId.keys()].filter((id) => id !== undefined).sort(compareText);
  const catalogue = {
    ...about,
    book: publication(BOOK_NAME, byId.get(undefined) ?? []),
    documents: ids.map((id) => ({ id, ...publication(id, byId.get(id)!) })),
  };
  otherFiles.push(folder.stageText("index.html", indexPage(catalogue)));

  const files = [...variantsIn(catalogue), ...otherFiles];
  folder.stageText(CHECKSUMS_FILE, checksumList(files));
  const manifest: Manifest = {
    version: MANIFEST_VERSION,
    generator: "manual-pdf",
    ...catalogue,
    otherFiles,
  };
  folder.stageText(MANIFEST_FILE, `${JSON.stringify(manifest, null, 2)}\n`);
  return folder.commit(
    new Set([...files.map(({ file }) => file), CHECKSUMS_FILE, MANIFEST_FILE]),
    report,
  );
}

/** In the format of `sha256sum`. */
export function checksumList(files: FileFacts[]): string {
  const sorted = files.toSorted((a, b) => compareText(a.file, b.file));
  return sorted.map(({ sha256, file }) => `${sha256}  ${file}\n`).join("");
}
