// Scores how likely an old and a new item are to be versions of one thing: 0 if they cannot be, and
// up to 1 or more. `overlap` is always the share of words that they have in common, from 0 to 1.
import type { Block } from "../model/document.js";
import { signatureOf } from "./signature.js";

/** Two texts with a smaller overlap are not paired, and show as a removal and an addition. */
const MIN_OVERLAP = 0.3;

export function textSimilarity(overlap: number): number {
  return overlap < MIN_OVERLAP ? 0 : overlap;
}

/** Scores two blocks. Blocks of different kinds are never paired, and neither are figures. */
export function blockSimilarity(old: Block, now: Block, overlap: number): number {
  if (old.kind !== now.kind || now.kind === "figure") return 0;
  if (old.kind === "heading" && now.kind === "heading") {
    if (old.variant !== now.variant) return 0;
    const anchor = now.spans[0]?.anchor;
    // Titles, directives' headings and headings with one anchor are paired whatever their words.
    const isSame =
      now.level === 1 ||
      now.variant === "entry" ||
      (!anchor?.startsWith("#") && anchor !== undefined && anchor === old.spans[0]?.anchor);
    if (isSame && old.level === now.level) return 1;
  }
  // Other blocks always score above 0: it does no harm to look inside two lists or tables that turn
  // out to share nothing.
  const isText = now.kind === "paragraph" || now.kind === "heading";
  if (isText) return textSimilarity(overlap);
  return overlap + 0.01;
}

/**
 * Scores two table rows or definitions. Two with the same key (the first cell, or the terms) are
 * versions of one thing, whatever follows the key.
 */
export function keyedSimilarity(oldKey: Block[], nowKey: Block[], overlap: number): number {
  const key = signatureOf(nowKey);
  if (key !== "" && key === signatureOf(oldKey)) return 1 + overlap;
  return textSimilarity(overlap);
}
