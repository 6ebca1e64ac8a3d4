// The design: all the fonts, sizes, colours and margins of a PDF, as layout uses them.
import type { Position } from "../base/diagnostic.js";
import { SAFE_MARGIN } from "../base/paper.js";
import type { FontFamily, Settings } from "./schema.js";

export type { FontFamily };

/**
 * The bounds of `overhangOf`. The largest lets the default design hold 100 characters of code. Less
 * than the smallest would gain little, and would look like a mistake.
 */
const OVERHANG = { min: 10, max: 40 };

/** Makes every key required, at any depth, except in arrays and font families. */
type Complete<T> = T extends FontFamily | unknown[]
  ? T
  : T extends object
    ? { [K in keyof T]-?: Complete<T[K]> }
    : T;

/**
 * A design is the look of the pages, with every setting decided: a template, the templates that it
 * extends and the caller's options, combined. schema.ts explains its keys. Paths are absolute.
 */
export type Design = Complete<Omit<Settings, "index">> & {
  index: IndexEdit[];
  edition: "print" | "screen";
  duplex: boolean;
};

/** An edit to the book's index. `at` and `placesAt` locate it and its `places` in the template. */
export type IndexEdit = NonNullable<Settings["index"]>[number] & {
  at: Position;
  placesAt: Position[];
};

/** The role of a font family: "text", "heading" or "code". */
export type FamilyName = Exclude<keyof Design["fonts"], "fallback">;

export function fontFiles({ fonts: { text, heading, code, fallback } }: Design): string[] {
  return [text, heading, code, ...fallback].flatMap((family) => Object.values(family));
}

/** Returns the size of the page inside its margins, in points. */
export function textArea(design: Pick<Design, "paper" | "margins">): {
  width: number;
  height: number;
} {
  const { paper, margins } = design;
  return {
    width: paper.width - margins.inner - margins.outer,
    height: paper.height - margins.top - margins.bottom,
  };
}

/**
 * Returns how far a wide listing or table extends into each side margin, in points. It stays half
 * an inch from the paper's edge on both sides, since a left-hand page swaps the margins.
 */
export function overhangOf({ margins }: Design): number {
  const room = Math.min(margins.inner, margins.outer) - SAFE_MARGIN;
  return room < OVERHANG.min ? 0 : Math.min(OVERHANG.max, room);
}

/** Returns the font size for small print that is larger than a footnote, such as the index. */
export function smallSize({ table, footnote }: Design["sizes"]): number {
  return (table + footnote) / 2;
}
