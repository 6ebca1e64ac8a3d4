// Divides a book into volumes that can be bound.
import path from "node:path";
import { sum } from "../base/collections.js";
import { UsageError } from "../base/diagnostic.js";
import type { Section } from "../model/merge-plan.js";

/** A part's opening is the better place to divide if it lies within this share of a volume's size. */
const REACH = 0.08;

/** The index of the section that starts each volume after the first. */
export function divide(
  body: { role: Section["role"]; pageCount: number }[],
  count: number,
): number[] {
  let pages = 0;
  const starts = body.map(({ pageCount }) => (pages += pageCount) - pageCount);
  // An opening stays with its first chapter, and the index with what it follows.
  const places = [...body.keys()].filter(
    (index) =>
      index > 0 &&
      body[index - 1]!.role !== "opening" &&
      !["index", "sequel"].includes(body[index]!.role),
  );
  if (places.length < count - 1) {
    throw new UsageError(
      `the book has too few chapters for ${count} volumes; ${places.length + 1} is the most`,
    );
  }
  const total = sum(body.map(({ pageCount }) => pageCount));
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
      nearest.find((index) => body[index]!.role === "opening" && distance(index) <= REACH * size) ??
        nearest[0]!,
    );
  }
  return cuts;
}

/** `manual.en.pdf` gives `manual.en.2.pdf`. */
export function volumeFile(file: string, number: number): string {
  const extension = /\.pdf$/i.test(file) ? path.extname(file) : "";
  return `${file.slice(0, file.length - extension.length)}.${number}${extension}`;
}
