// Divides a book into volumes that can be bound, and names them.
import { sum } from "../base/collections.js";
import { UsageError } from "../base/diagnostic.js";
import { romanNumeral } from "../base/strings.js";
import type { PlannedPdf } from "../model/merge-plan.js";
import type { Messages } from "../read/manual/messages.js";
import type { BookPart } from "./chapters.js";

/** A part's opening is the better place to divide if it lies within this share of a volume's size. */
const PART_TOLERANCE = 0.08;
const MAX_COVER_LINES = 7;

/** The sections of each volume. The last is to have room for `back` as well. */
export function divide(body: PlannedPdf[], back: PlannedPdf[], count: number): PlannedPdf[][] {
  const cuts =
    count === 1 ? [] : findCuts(body, sum(back.map(({ pageCount }) => pageCount)), count);
  const marked = body.map((pdf, index) =>
    cuts.includes(index) ? { ...pdf, startsVolume: true } : pdf,
  );
  return [0, ...cuts].map((start, index) => marked.slice(start, cuts[index]));
}

/** The index of the section that starts each volume after the first. */
function findCuts(body: PlannedPdf[], laterPages: number, count: number): number[] {
  let pages = 0;
  const starts = body.map(({ pageCount }) => (pages += pageCount) - pageCount);
  // An opening stays with its first chapter.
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
    const nearest = laterCuts
      .slice(0, laterCuts.length - (volumesLeft - 2))
      .sort((a, b) => distance(a) - distance(b));
    cuts.push(
      nearest.find(
        (index) => startsPart(body[index]!) && distance(index) <= PART_TOLERANCE * idealSize,
      ) ?? nearest[0]!,
    );
  }
  return cuts;
}

function startsPart({ role, opens }: PlannedPdf): boolean {
  return role === "opening" || opens !== undefined;
}

/** "Volume 1 of 2" and so on. A book of one volume has none. */
export function volumeLabels(count: number, messages: Messages): string[] {
  if (count === 1) return [];
  return Array.from({ length: count }, (_, at) =>
    messages.text("volume", { number: at + 1, count }),
  );
}

/** The lines on a volume's cover. Of a part that it has only some of, they name the first and last chapter. */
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
  const lines = [...parts, ...pdfs.flatMap(({ title }) => title ?? [])];
  return lines.length > MAX_COVER_LINES ? [lines.join(" · ")] : lines;
}
