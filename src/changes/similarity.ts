// Whether two things are versions of one: from 0, if they cannot be, to 1 or more.
import type { Block } from "../model/document.js";
import { signatureOf } from "./signature.js";

/** Two texts that share less of their words are not taken for versions of each other. */
const MIN_OVERLAP = 0.3;

export function textSimilarity(overlap: number): number {
  return overlap < MIN_OVERLAP ? 0 : overlap;
}

export function blockSimilarity(old: Block, now: Block, overlap: number): number {
  if (old.kind !== now.kind || now.kind === "figure") return 0;
  if (old.kind === "heading" && now.kind === "heading") {
    if (old.variant !== now.variant) return 0;
    const anchor = now.spans[0]?.anchor;
    const isSame =
      now.level === 1 ||
      now.variant === "entry" ||
      (!anchor?.startsWith("#") && anchor !== undefined && anchor === old.spans[0]?.anchor);
    if (isSame && old.level === now.level) return 1;
  }
  // It does no harm to look inside two lists or tables that turn out to share nothing.
  const isText = now.kind === "paragraph" || now.kind === "heading";
  if (isText) return textSimilarity(overlap);
  return overlap + 0.01;
}

/** Two rows or entries with the same first words are versions of one, whatever follows. */
export function keyedSimilarity(oldKey: Block[], nowKey: Block[], overlap: number): number {
  const key = signatureOf(nowKey);
  if (key !== "" && key === signatureOf(oldKey)) return 1 + overlap;
  return textSimilarity(overlap);
}
