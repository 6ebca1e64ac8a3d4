// Refuses a removal too large to be meant, since an unwatched run may get an incomplete checkout.
import path from "node:path";
import { groupBy, sum } from "../base/collections.js";
import { InputError } from "../base/diagnostic.js";
import { countOf } from "../base/strings.js";
import { ENGLISH } from "../read/files/language.js";
import { FRONT_PAGE, pdfFile, SITEMAP } from "../read/files/names.js";
import { nameWithin } from "../read/source/sandbox.js";
import type { ReleaseScope } from "./scope.js";
import type { ReleaseFolder } from "./folder.js";
import { type PublishedPdf, publishedIn } from "./manifest.js";

/** A loss is refused if it is more than this share of the PDFs, or of a book's documents. */
const MAX_REMOVED_SHARE = 0.1;
/** A loss of fewer PDFs or documents than this passes the test of share, as 3 out of 10 would. */
const MIN_REFUSED_COUNT = 5;
/** How many files or folders the error names before it says "and N more". */
const MAX_LISTED_NAMES = 10;

/** Throws if the release would lose much of what the last one had. */
export function refuseLargeRemovals(folder: ReleaseFolder, scope: ReleaseScope): void {
  const { previousManifest } = folder;
  if (!previousManifest) return;
  // Older versions of this tool took a download page inside the manual for one of its documents.
  const releaseDir = nameWithin(scope.realRoot, folder.path);
  const pdfs = publishedIn(previousManifest).filter(
    ({ id }) => id !== `${releaseDir}/${FRONT_PAGE}` && !scope.isSkipped(id),
  );
  const covered = pdfs.filter((pdf) => scope.covers(pdf.variant.language));
  const withdrawn = covered.filter((pdf) => !scope.hasSource(pdf));
  const remaining = pdfs.filter((pdf) => !withdrawn.includes(pdf));

  // Collect the signs that the sources are incomplete.
  const causes: string[] = [];
  const hadSitemap =
    previousManifest.manual.hasSitemap === true ||
    covered.some(({ variant }) => variant.file === pdfFile({ id: SITEMAP, lang: ENGLISH }));
  if (hadSitemap && !scope.hasSitemap) {
    causes.push("the last release had a sitemap, and this tree has none");
  }
  const emptied = describeLostFolders(countByFolder(idsOf(pdfs)), countByFolder(idsOf(remaining)));
  if (emptied) causes.push(`every document ${emptied} would be withdrawn`);
  if (isTooMany(withdrawn.length, covered.length)) {
    causes.push(`${withdrawn.length} of ${covered.length} PDFs would be withdrawn`);
  }
  // A run without English withdraws no English PDF, so the tests above miss a lost English source.
  // But every book prints the English of untranslated documents, so look at the books.
  if (!scope.covers(ENGLISH)) {
    const books = covered.filter(({ id }) => id === undefined);
    for (const book of books) causes.push(...describeLostChapters(book, pdfs, scope, releaseDir));
  }
  if (causes.length === 0) return;

  const files = withdrawn.map(({ variant }) => variant.file);
  const message = [
    `nothing was published, as the sources look incomplete: ${causes.join("; ")}.`,
    ...(files.length > 0 ? [`What would go: ${listNames(files)}.`] : []),
    "If that is meant, --allow-removals goes ahead",
  ];
  throw new InputError("removals", message.join(" "), { file: scope.root });
}

/** Counts document ids by their folder, as in `{ ".": 30, mod: 120 }`. */
export function countByFolder(ids: string[]): Record<string, number> {
  const groups = [...groupBy(ids, (id) => path.posix.dirname(id))];
  return Object.fromEntries(groups.map(([folder, members]) => [folder, members.length]));
}

/** Says what a book would lose, if that is a whole folder or too many documents, or returns []. */
function describeLostChapters(
  { variant }: PublishedPdf,
  pdfs: PublishedPdf[],
  scope: ReleaseScope,
  releaseDir: string,
): string[] {
  const { file, language } = variant;
  // If the manifest has no counts for the book, they are worked out from the documents' PDFs.
  const sources = pdfs.filter((pdf) => [language, ENGLISH].includes(pdf.variant.language));
  const counts = Object.entries(variant.folders ?? countByFolder(idsOf(sources)));
  const before = Object.fromEntries(
    counts.filter(
      ([folder]) => folder !== releaseDir && !scope.isSkipped(`${folder}/${FRONT_PAGE}`),
    ),
  );
  const now = countByFolder(scope.documentsInBook(language));

  const emptied = describeLostFolders(before, now);
  if (emptied) return [`${file} would lose every document ${emptied}`];
  const total = sum(Object.values(before));
  const lost = total - sum(Object.values(now));
  if (!isTooMany(lost, total)) return [];
  return [`${file} would lose ${lost} of ${countOf(total, "document")}`];
}

function idsOf(pdfs: PublishedPdf[]): string[] {
  return [...new Set(pdfs.flatMap(({ id }) => id ?? []))];
}

/** Names the folders that `before` has and `now` lacks, as in "in mod/, ssl/", or returns "". */
function describeLostFolders(before: Record<string, number>, now: Record<string, number>): string {
  const lost = Object.keys(before).filter((folder) => !Object.hasOwn(now, folder));
  const names = lost.map((folder) => (folder === "." ? "the top folder" : `${folder}/`));
  return names.length > 0 ? `in ${listNames(names)}` : "";
}

function isTooMany(count: number, total: number): boolean {
  return count >= MIN_REFUSED_COUNT && count / total > MAX_REMOVED_SHARE;
}

function listNames(names: string[]): string {
  const rest = names.length - MAX_LISTED_NAMES;
  return names.slice(0, MAX_LISTED_NAMES).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
