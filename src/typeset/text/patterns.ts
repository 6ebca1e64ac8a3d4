// Liang's method ("Word hy-phen-a-tion by com-put-er", 1983) on the tables of the package `hyphen`.
// Its own function scans running text and keeps every word, which took most of the time.
import { remember } from "../../base/collections.js";
import { loadLibrary } from "../../base/package.js";
import { primaryLanguage } from "../../base/scripts.js";

/** Letters that go on, the number of a pattern that ends here, or both. */
type TrieNode = Branches | number | [Branches, number];
interface Branches {
  [letter: string]: TrieNode | undefined;
}

export type Patterns = [levels: number[][], trie: Branches, exceptions?: Record<string, number[]>];

const NAMES = new Map([
  ["en", "en-us"],
  ["de", "de-1996"],
  ["el", "el-monoton"],
]);

const loaded = new Map<string, Patterns | null>();

/** Nothing if the language does not divide words, or has no patterns. */
export function patternsFor(lang: string): Patterns | null {
  return remember(loaded, lang, () => {
    const primary = primaryLanguage(lang);
    try {
      return loadLibrary<Patterns>(`hyphen/patterns/${NAMES.get(primary) ?? primary}.js`);
    } catch {
      return null;
    }
  });
}

/** The offsets at which a word in lower case may be divided. */
export function divisionsOf(word: string, [levels, trie, exceptions]: Patterns): number[] {
  if (exceptions && Object.hasOwn(exceptions, word)) return exceptions[word]!;
  const dotted = `.${word}.`;
  const highest = new Array<number>(dotted.length + 1).fill(0);
  for (let start = 0; start < word.length; start++) {
    // The levels of a pattern that starts with the dot count from the first letter too.
    const origin = Math.max(0, start - 1);
    let branches: Branches | undefined = trie;
    for (let at = start; branches && at < dotted.length; at++) {
      const node: TrieNode | undefined = branches[dotted[at]!];
      const pattern = Array.isArray(node) ? node[1] : node;
      if (typeof pattern === "number") raise(highest, origin, levels[pattern]!);
      const next: Branches | number | undefined = Array.isArray(node) ? node[0] : node;
      branches = typeof next === "object" ? next : undefined;
    }
  }
  const offsets: number[] = [];
  for (let offset = 2; offset < word.length - 1; offset++) {
    if (highest[offset]! % 2 === 1) offsets.push(offset);
  }
  return offsets;
}

function raise(highest: number[], origin: number, levels: number[]): void {
  for (let index = 0; index < levels.length; index++) {
    highest[origin + index] = Math.max(highest[origin + index] ?? 0, levels[index]!);
  }
}
