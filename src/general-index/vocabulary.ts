// Tells words that are worth indexing from ordinary words, by how the whole book uses them.
import { sum } from "../base/collections.js";
import type { Occurrence } from "./entries.js";

/** The uses that an acronym needs if one chapter has it (`alone`), or several do (`shared`). */
const ACRONYM_USES = { alone: 5, shared: 3 };

export function isAcronym(text: string): boolean {
  return /^[A-Z]{2,6}$/.test(text);
}

/** The ordinary words in a book's titles, which serve as a sample of its language. */
export class Vocabulary {
  private readonly words: Set<string>;
  /** Every run of three letters in those words. */
  private readonly trigrams: Set<string>;

  constructor(titles: Occurrence[]) {
    const titleWords = titles.flatMap(({ term }) => term.label.split(/[ ,:?]+/));
    this.words = new Set(
      titleWords.filter((word) => /^\p{L}\p{Ll}+$/u.test(word)).map((word) => word.toLowerCase()),
    );
    this.trigrams = new Set([...this.words].flatMap(trigramsOf));
  }

  /** Checks whether a subject deserves an entry, given all the occurrences of its label. */
  isWorthAnEntry(uses: Occurrence[]): boolean {
    const { label } = uses[0]!.term;
    // A term with no count comes from a title or a module's description, which is enough.
    if (uses.some(({ term }) => term.count === undefined)) return true;
    // A lower-case word must be spelt unlike any ordinary word: `gzip` is, and `host` is not.
    if (/^[a-z]+$/.test(label)) {
      return trigramsOf(label).some((trigram) => !this.trigrams.has(trigram));
    }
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
