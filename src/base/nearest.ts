import { distance } from "fastest-levenshtein";

/** The name that a slip of the keys would turn into this one, in any letter case. */
export function nearest(written: string, known: Iterable<string>): string | undefined {
  let least = Math.min(2, Math.floor(written.length / 4)) + 1;
  let best: string | undefined;
  for (const name of known) {
    const count = slipsBetween(written.toLowerCase(), name.toLowerCase());
    if (count < least) [best, least] = [name, count];
  }
  return best;
}

/** Two letters that have changed places are one slip. */
function slipsBetween(one: string, other: string): number {
  const edits = distance(one, other);
  const lettersOf = (text: string): string => [...text].sort().join("");
  return edits === 2 && lettersOf(one) === lettersOf(other) ? 1 : edits;
}

export function suggest(near: string | undefined): string {
  return near === undefined ? "" : `; did you mean "${near}"?`;
}
