// Divides a book into volumes of nearly equal size, and words the labels on their covers.
import { sum } from "../base/collections.js";
import { UsageError } from "../base/diagnostic.js";
import { romanNumeral } from "../base/strings.js";
import type { PlannedPdf } from "../model/merge-plan.js";
import type { Messages } from "../read/manual/messages.js";
import type { BookPart } from "./chapters.js";

/**
 * A volume ends between parts if that changes its size by at most this fraction. A larger value
 * keeps more parts whole, and makes the volumes less even.
 */
const PART_TOLERANCE = 0.08;
/** The most lines that a cover gives to a volume's summary. More are joined into one paragraph. */
const MAX_COVER_LINES = 7;

/** Divides the body's PDFs into `count` volumes. The last leaves room for `back`, the index. */
export function divide(body: PlannedPdf[], back: PlannedPdf[], count: number): PlannedPdf[][] {
  const cuts =
    count === 1 ? [] : findCuts(body, sum(back.map(({ pageCount }) => pageCount)), count);
  const marked = body.map((pdf, index) =>
    cuts.includes(index) ? { ...pdf, startsVolume: true } : pdf,
  );
  return [0, ...cuts].map((start, index) => marked.slice(start, cuts[index]));
}

/** Returns the index in `body` of the PDF that starts each volume after the first. */
function findCuts(body: PlannedPdf[], laterPages: number, count: number): number[] {
  let pages = 0;
  // The number of pages before each PDF. Afterwards, `pages` is the length of the body.
  const starts = body.map(({ pageCount }) => (pages += pageCount) - pageCount);
  // A part's opening page stays with its first chapter.
  const possibleCuts = [...body.keys()].filter(
    (index) => index > 0 && body[index - 1]!.role !== "opening",
  );
  if (possibleCuts.length < count - 1) {
    throw new UsageError(
      `the book has too few chapters for ${count} volumes; ${possibleCuts.length + 1} is the most`,
    );
  }
  const total = pages + laterPages;
  const cuts: number[] = [];
  for (let volumesLeft = count; volumesLeft > 1; volumesLeft--) {
    const previous = cuts.at(-1) ?? 0;
    const idealSize = (total - starts[previous]!) / volumesLeft;
    const distance = (index: number): number =>
      Math.abs(starts[index]! - starts[previous]! - idealSize);
    const laterCuts = possibleCuts.filter((index) => index > previous);
    // Leave a cut for each later volume, and rank the others by how near they are to the ideal.
    const nearest = laterCuts
      .slice(0, laterCuts.length - (volumesLeft - 2))
      .sort((a, b) => distance(a) - distance(b));
    cuts.push(
      nearest.find(
        (index) => body[index]!.role === "opening" && distance(index) <= PART_TOLERANCE * idealSize,
      ) ?? nearest[0]!,
    );
  }
  return cuts;
}

/** Returns "Volume 1 of 2" and so on, or an empty list for a book of one volume. */
export function volumeLabels(count: number, messages: Messages): string[] {
  if (count === 1) return [];
  return Array.from({ length: count }, (_, at) =>
    messages.text("volume", { number: at + 1, count }),
  );
}

/**
 * Returns the lines on a cover that say what a volume holds: its parts, appendices and index. If it
 * holds only some of a part, the line names the first and last of those chapters.
 */
export function volumeSummary(pdfs: PlannedPdf[], bookParts: BookPart[]): string[] {
  const documents = new Set(pdfs.map(({ document }) => document));
  const parts = bookParts.flatMap(({ title, chapters }, index) => {
    const printed = chapters.filter(({ document }) => document !== undefined);
    const inVolume = printed.filter(({ document }) => documents.has(document!));
    if (inVolume.length === 0) return [];
    const ends = new Set([inVolume[0]!.title.text, inVolume.at(-1)!.title.text]);
    const range = inVolume.length < printed.length ? `: ${[...ends].join(" – ")}` : "";
    return `${romanNumeral(index + 1)}\u00a0${title.text}${range}`;
  });
  // Only an appendix or the index has a title of its own.
  const lines = [...parts, ...pdfs.flatMap(({ title }) => title ?? [])];
  return lines.length > MAX_COVER_LINES ? [lines.join(" · ")] : lines;
}
