import { compareText, groupBy } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { ENGLISH } from "../read/manual/language.js";
import type { Changes, ReleaseFolder } from "./folder.js";
import { indexPage } from "./index-page.js";
import {
  CHECKSUMS_FILE,
  type FileFacts,
  type Manifest,
  MANIFEST_FILE,
  MANIFEST_VERSION,
  type Variant,
  variantsIn,
} from "./manifest.js";
import { typeMap } from "./type-map.js";

/** A PDF of the release. The book's have no id. */
export interface Published {
  id: string | undefined;
  variant: Variant;
}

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
    const variants = members.map(({ variant }) => variant).sort(englishFirst);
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

function englishFirst(a: Variant, b: Variant): number {
  return (
    Number(b.language === ENGLISH) - Number(a.language === ENGLISH) ||
    compareText(a.language, b.language)
  );
}

export function publishedIn(manifest: Manifest | undefined): Published[] {
  if (!manifest) return [];
  return [{ id: undefined, ...manifest.book }, ...manifest.documents].flatMap(({ id, variants }) =>
    variants.map((variant) => ({ id, variant })),
  );
}

/** In the format of `sha256sum`. */
export function checksumList(files: FileFacts[]): string {
  const sorted = files.toSorted((a, b) => compareText(a.file, b.file));
  return sorted.map(({ sha256, file }) => `${sha256}  ${file}\n`).join("");
}
