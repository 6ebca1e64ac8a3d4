// Finds the name that was probably meant by a mistyped name, for "did you mean" hints.
import { distance } from "fastest-levenshtein";

/**
 * Returns the known name that is closest to `typed`, ignoring case, or `undefined` if none is
 * close. One typo is allowed for every four characters, up to two.
 */
export function nearest(typed: string, known: Iterable<string>): string | undefined {
  let bestDistance = Math.min(2, Math.floor(typed.length / 4)) + 1;
  let best: string | undefined;
  for (const name of known) {
    const typos = typoDistance(typed.toLowerCase(), name.toLowerCase());
    if (typos < bestDistance) [best, bestDistance] = [name, typos];
  }
  return best;
}

/** Returns the edit distance, but 1 for two edits that only reorder letters ("tilte"). */
function typoDistance(one: string, other: string): number {
  const edits = distance(one, other);
  const lettersOf = (text: string): string => [...text].sort().join("");
  return edits === 2 && lettersOf(one) === lettersOf(other) ? 1 : edits;
}

/** Returns a "did you mean" hint to append to a message, or "" if there is no near name. */
export function suggest(near: string | undefined): string {
  return near === undefined ? "" : `; did you mean "${near}"?`;
}
