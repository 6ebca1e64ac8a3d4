import { distance } from "fastest-levenshtein";

/** The name that a slip of the keys would turn into this one, in any letter case. */
export function nearest(typed: string, known: Iterable<string>): string | undefined {
  let bestDistance = Math.min(2, Math.floor(typed.length / 4)) + 1;
  let best: string | undefined;
  for (const name of known) {
    const count = typoDistance(typed.toLowerCase(), name.toLowerCase());
    if (count < bestDistance) [best, bestDistance] = [name, count];
  }
  return best;
}

/** Two letters that have changed places are one slip. */
function typoDistance(one: string, other: string): number {
  const edits = distance(one, other);
  const lettersOf = (text: string): string => [...text].sort().join("");
  return edits === 2 && lettersOf(one) === lettersOf(other) ? 1 : edits;
}

export function suggest(near: string | undefined): string {
  return near === undefined ? "" : `; did you mean "${near}"?`;
}
