// Tells a keyword from an ordinary word, by what only the whole book shows.
import { sum } from "../base/collections.js";
import type { Occurrence } from "./entries.js";

/** How often a book must use an acronym: in one chapter, or in several. */
const ACRONYM_USES = { alone: 5, shared: 3 };

export function isAcronym(text: string): boolean {
  return /^[A-Z]{2,6}$/.test(text);
}

/** The ordinary words of a book's titles, which stand for those of its language. */
export class Vocabulary {
  private readonly words: Set<string>;
  private readonly trigrams: Set<string>;

  constructor(titles: Occurrence[]) {
    const titleWords = titles.flatMap(({ term }) => term.label.split(/[ ,:?]+/));
    this.words = new Set(
      titleWords.filter((word) => /^\p{L}\p{Ll}+$/u.test(word)).map((word) => word.toLowerCase()),
    );
    this.trigrams = new Set([...this.words].flatMap(trigramsOf));
  }

  /** `uses` are all those of one label. What a title names is always worth an entry. */
  isWorthAnEntry(uses: Occurrence[]): boolean {
    const { label } = uses[0]!.term;
    if (uses.some(({ term }) => term.count === undefined)) return true;
    // `gzip` is spelt as no ordinary word is, and `host` is not.
    if (/^[a-z]+$/.test(label))
      return trigramsOf(label).some((trigram) => !this.trigrams.has(trigram));
    if (!isAcronym(label)) return true;
    const isShared = new Set(uses.map(({ chapter }) => chapter)).size > 1;
    const count = sum(uses.map(({ term }) => term.count!));
    return (
      !this.words.has(label.toLowerCase()) && count >= ACRONYM_USES[isShared ? "shared" : "alone"]
    );
  }
}

function trigramsOf(word: string): string[] {
  return Array.from({ length: word.length - 2 }, (_, at) => word.slice(at, at + 3));
}
