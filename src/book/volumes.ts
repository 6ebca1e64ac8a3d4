// Divides a book into volumes that can be bound, and names them.
import { sum } from "../base/collections.js";
import { UsageError } from "../base/diagnostic.js";
import { romanNumeral } from "../base/strings.js";
import type { PlannedPdf } from "../model/merge-plan.js";
import type { Messages } from "../read/manual/messages.js";
import type { BookPart } from "./chapters.js";

/** A part's opening is the better place to divide if it lies within this share of a volume's size. */
const REACH = 0.08;
const MOST_COVER_LINES = 7;

/** The sections of each volume. The last is to have room for `back` as well. */
export function divide(body: PlannedPdf[], back: PlannedPdf[], count: number): PlannedPdf[][] {
  const cuts =
    count === 1 ? [] : findCuts(body, sum(back.map(({ pageCount }) => pageCount)), count);
  const marked = body.map((each, index) =>
    cuts.includes(index) ? { ...each, startsVolume: true } : each,
  );
  return [0, ...cuts].map((start, index) => marked.slice(start, cuts[index]));
}

/** The index of the section that starts each volume after the first. */
function findCuts(body: PlannedPdf[], laterPages: number, count: number): number[] {
  let pages = 0;
  const starts = body.map(({ pageCount }) => (pages += pageCount) - pageCount);
  // An opening stays with its first chapter.
  const places = [...body.keys()].filter(
    (index) => index > 0 && body[index - 1]!.role !== "opening",
  );
  if (places.length < count - 1) {
    throw new UsageError(
      `the book has too few chapters for ${count} volumes; ${places.length + 1} is the most`,
    );
  }
  const total = pages + laterPages;
  const cuts: number[] = [];
  for (let left = count; left > 1; left--) {
    const previous = cuts.at(-1) ?? 0;
    const size = (total - starts[previous]!) / left;
    const distance = (index: number): number => Math.abs(starts[index]! - starts[previous]! - size);
    const open = places.filter((index) => index > previous);
    const nearest = open
      .slice(0, open.length - (left - 2))
      .sort((a, b) => distance(a) - distance(b));
    cuts.push(
      nearest.find((index) => startsPart(body[index]!) && distance(index) <= REACH * size) ??
        nearest[0]!,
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
export function holdings(pdfs: PlannedPdf[], bookParts: BookPart[]): string[] {
  const held = new Set(pdfs.map(({ document }) => document));
  const parts = bookParts.flatMap(({ title, chapters }, index) => {
    const printed = chapters.filter(({ document }) => document !== undefined);
    const own = printed.filter(({ document }) => held.has(document!));
    if (own.length === 0) return [];
    const ends = new Set([own[0]!.title.text, own.at(-1)!.title.text]);
    const range = own.length < printed.length ? `: ${[...ends].join(" – ")}` : "";
    return `${romanNumeral(index + 1)}\u00a0${title.text}${range}`;
  });
  const lines = [...parts, ...pdfs.flatMap(({ title }) => title ?? [])];
  return lines.length > MOST_COVER_LINES ? [lines.join(" · ")] : lines;
}
