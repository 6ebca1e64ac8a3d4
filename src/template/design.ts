import type { Position } from "../base/diagnostic.js";
import type { FontFamily, Settings } from "./schema.js";

export type { FontFamily };

/** With every key set. A font family stays as it is, since it may lack faces. */
type Complete<T> = T extends FontFamily | unknown[]
  ? T
  : T extends object
    ? { [K in keyof T]-?: Complete<T[K]> }
    : T;

/** A page design with every choice made. schema.ts explains its keys. Paths are absolute. */
export type Design = Complete<Omit<Settings, "index">> & {
  index: IndexEdit[];
  edition: "print" | "screen";
  duplex: boolean;
};

/** With where it, and each of its places, is written. */
export type IndexEdit = NonNullable<Settings["index"]>[number] & {
  at: Position;
  placesAt: Position[];
};

export type FamilyName = Exclude<keyof Design["fonts"], "fallback">;

export function fontFiles({ fonts: { text, heading, code, fallback } }: Design): string[] {
  return [text, heading, code, ...fallback].flatMap((family) => Object.values(family));
}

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

/** For small print that is more than a footnote, such as the index. */
export function smallSize({ table, footnote }: Design["sizes"]): number {
  return (table + footnote) / 2;
}
