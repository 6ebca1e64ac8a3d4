// A job that runs unwatched refuses a removal that is too large to be meant, as half a checkout's is.
import path from "node:path";
import { groupBy, sum } from "../base/collections.js";
import { InputError } from "../base/diagnostic.js";
import { countOf } from "../base/strings.js";
import { ENGLISH } from "../read/files/language.js";
import { HOME, pdfFile, SITEMAP } from "../read/files/names.js";
import { nameWithin } from "../read/source/sandbox.js";
import type { ReleaseScope } from "./scope.js";
import type { ReleaseFolder } from "./folder.js";
import { type Published, publishedIn } from "./manifest.js";

const LARGEST_SHARE = 0.1;
const FEWEST_REFUSED = 5;
const MOST_NAMED = 10;

/** Throws if the release would lose much of what the last one had. */
export function refuseLargeRemovals(folder: ReleaseFolder, scope: ReleaseScope): void {
  const { previous } = folder;
  if (!previous) return;
  // Earlier versions took the download page of a release inside the manual for a document.
  const ownFolder = nameWithin(scope.realRoot, folder.path);
  const pdfs = publishedIn(previous).filter(
    ({ id }) => id !== `${ownFolder}/${HOME}` && !scope.isSkipped(id),
  );
  const covered = pdfs.filter((pdf) => scope.covers(pdf.variant.language));
  const going = covered.filter((pdf) => !scope.hasSource(pdf));
  const staying = pdfs.filter((pdf) => !going.includes(pdf));

  const causes: string[] = [];
  const hadSitemap =
    previous.manual.hasSitemap === true ||
    covered.some(({ variant }) => variant.file === pdfFile({ id: SITEMAP, lang: ENGLISH }));
  if (hadSitemap && !scope.hasSitemap) {
    causes.push("the last release had a sitemap, and this tree has none");
  }
  const emptied = foldersLost(countByFolder(idsOf(pdfs)), countByFolder(idsOf(staying)));
  if (emptied) causes.push(`every document ${emptied} would be withdrawn`);
  if (isTooMany(going.length, covered.length)) {
    causes.push(`${going.length} of ${covered.length} PDFs would be withdrawn`);
  }
  // The English PDFs stay in such a run, but their sources are chapters of every book.
  if (!scope.covers(ENGLISH)) {
    causes.push(...covered.flatMap((pdf) => chaptersLost(pdf, pdfs, scope, ownFolder)));
  }
  if (causes.length === 0) return;

  const files = going.map(({ variant }) => variant.file);
  const message = [
    `nothing was published, as the sources look incomplete: ${causes.join("; ")}.`,
    ...(files.length > 0 ? [`What would go: ${listed(files)}.`] : []),
    "If that is meant, --allow-removals goes ahead",
  ];
  throw new InputError("removals", message.join(" "), { file: scope.root });
}

export function countByFolder(ids: string[]): Record<string, number> {
  const groups = [...groupBy(ids, (id) => path.posix.dirname(id))];
  return Object.fromEntries(groups.map(([folder, members]) => [folder, members.length]));
}

function chaptersLost(
  { id, variant }: Published,
  pdfs: Published[],
  scope: ReleaseScope,
  ownFolder: string,
): string[] {
  if (id !== undefined) return [];
  const { file, language } = variant;
  const sources = pdfs.filter((pdf) => [language, ENGLISH].includes(pdf.variant.language));
  const counts = Object.entries(variant.folders ?? countByFolder(idsOf(sources)));
  const before = Object.fromEntries(
    counts.filter(([folder]) => folder !== ownFolder && !scope.isSkipped(`${folder}/${HOME}`)),
  );
  const now = countByFolder(scope.chapters(language));

  const emptied = foldersLost(before, now);
  if (emptied) return [`${file} would lose every document ${emptied}`];
  const total = sum(Object.values(before));
  const lost = total - sum(Object.values(now));
  return isTooMany(lost, total)
    ? [`${file} would lose ${lost} of ${countOf(total, "document")}`]
    : [];
}

function idsOf(pdfs: Published[]): string[] {
  return [...new Set(pdfs.flatMap(({ id }) => id ?? []))];
}

/** Such as "in mod/, ssl/". Empty if none is lost. */
function foldersLost(before: Record<string, number>, now: Record<string, number>): string {
  const lost = Object.keys(before).filter((folder) => !Object.hasOwn(now, folder));
  const names = lost.map((folder) => (folder === "." ? "the top folder" : `${folder}/`));
  return names.length > 0 ? `in ${listed(names)}` : "";
}

function isTooMany(count: number, total: number): boolean {
  return count >= FEWEST_REFUSED && count / total > LARGEST_SHARE;
}

function listed(names: string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
