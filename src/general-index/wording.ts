// Splits titles into words and into phrases that a reader could look up. The rules come from word
// lists in each language's messages (its translated texts), and are not specific to any topic.
import { getOrInsert } from "../base/collections.js";
import { isHangul, isUnspaced, segmentsOf } from "../base/scripts.js";
import { HTTPD } from "../read/files/httpd.js";
import { ENGLISH } from "../read/files/language.js";
import type { Messages } from "../read/manual/messages.js";

/** Matches a word such as `.htaccess`, `HTTP/2`, `X.509` or `per-user`, or else one other mark. */
const TOKEN = /(?<![\p{L}\d.])\.?[\p{L}\d_]+(?:(?:[-.'’]|\/(?=\d))[\p{L}\d_]+)*|[\p{L}\d_]+|\S/gu;
/** Matches a French word that an apostrophe joins to the next, as in "l'hôte" or "qu'il". */
const ELISION = /\b(\p{L}|qu)['’](?=\p{L})/giu;
/** Matches a word with a capital, a digit or an underscore inside, or a dot, as in `.htaccess`. */
const NAME = /^(?=.*[A-Za-z]{2})(\.\w|[A-Za-z]\w*[A-Z\d_]|[A-Z]+[./]\d)/;
/** Matches a grammatical ending of a Korean word, or a short Korean suffix on a Latin word. */
const KOREAN_PARTICLE =
  /(?<=..)(하기|하는|한다|에서|으로|에게|[을를의에와과은는])$|(?<=\w)[가-힣]{1,2}$/;
/** An ending is removed from a word only if this many letters remain. */
const MIN_STEM_LENGTH = 3;
export const MAX_SUBJECT_WORDS = 4;
/** A title with more words is taken for a sentence. */
const MAX_TITLE_WORDS = 9;

const wordings = new WeakMap<Messages, Wording>();

/** Checks whether a word is spelt like a technical name, such as `OpenSSL` or `mod_ssl`. */
export function isName(word: string): boolean {
  return NAME.test(word);
}

/** Joins words with spaces, except within Japanese or Chinese, and restores the French "d’". */
export function joinWords(words: string[]): string {
  return words
    .reduce(
      (text, word) =>
        text + (isUnspaced(text, "end") && isUnspaced(word, "start") ? "" : " ") + word,
    )
    .replace(/ d (?=\p{L})/gu, " d’");
}

export class Wording {
  /** Words that are never a subject and that end a phrase, such as "the" and "with". */
  private readonly stopWords: Set<string>;
  /** Words that are not a subject by themselves, such as "server" and "configuration". */
  private readonly weakWords: Set<string>;
  /** Stop words that may still join two nouns in a phrase, such as "of". */
  private readonly linkWords: Set<string>;
  /** The endings that are removed to get a word's stem, the longest first. */
  private readonly endings: string[];
  private readonly lang: string;

  static of(messages: Messages): Wording {
    return getOrInsert(wordings, messages, () => new Wording(messages));
  }

  private constructor(messages: Messages) {
    const listed = (id: string): string[] => messages.text(id).split(" ").filter(Boolean);
    this.lang = messages.lang;
    this.stopWords = new Set(listed("indexstopwords"));
    this.weakWords = new Set(listed("indexweakwords"));
    this.linkWords = new Set(listed("indexlinkwords"));
    this.endings = listed("indexendings").sort((a, b) => b.length - a.length);
  }

  /** Returns a key made of stems, which is equal for "Virtual Hosting" and "virtual hosts". */
  keyOf(text: string): string {
    return text
      .split(/[\s'’-]+/)
      .map((word) => this.stemOf(word))
      .join("");
  }

  /** Splits text into words and punctuation. A Korean particle becomes a comma, ending a phrase. */
  wordsOf(text: string): string[] {
    // Remove the product's name: a title with "Apache HTTP Server" in it is not about HTTP.
    const withoutProduct = text.replace(HTTPD.product, ",");
    const spaced = this.lang === "fr" ? withoutProduct.replace(ELISION, "$1 ") : withoutProduct;
    return (spaced.match(TOKEN) ?? []).flatMap((token) => {
      if (isHangul(token)) {
        return KOREAN_PARTICLE.test(token) ? [token.replace(KOREAN_PARTICLE, ""), ","] : token;
      }
      if (![...token].some((character) => isUnspaced(character, "start"))) return token;
      return segmentsOf(token); // Japanese and Chinese have no spaces, so a dictionary splits them.
    });
  }

  /** Checks whether a word is punctuation, a number, grammar, or one that any title might have. */
  private isStopWord(word: string): boolean {
    if (!/\p{L}/u.test(word) || /^\d/.test(word) || /\p{Script=Hiragana}/u.test(word)) return true;
    const localSpelling = word.toLocaleLowerCase(this.lang).replace("’", "'");
    return this.stopWords.has(localSpelling) || this.stopWords.has(word.toLowerCase());
  }

  /** Checks whether none of the words is a subject by itself, as in "server configuration". */
  isWeak(words: string[]): boolean {
    return words.every((word) => this.isStopWord(word) || this.weakWords.has(word.toLowerCase()));
  }

  /**
   * Returns what a reader might look up in a title: its names, such as SSL, and its phrases. A
   * short title with no phrase counts as a whole, and a question gives only its names.
   */
  subjectsOf(title: string): string[] {
    const words = this.wordsOf(title);
    // Not "IP", an identifier such as "mod_ssl", or an adjective such as "IP-based".
    const names = words.filter((word) => isName(word) && !/^[A-Z]{1,2}s?$|_|-[a-z]/.test(word));
    if (words.length > MAX_TITLE_WORDS || /[?!？]/.test(title)) return names;
    // Lower-case words from the middle of a title are a piece of a sentence, and often inflected.
    const isFragment = (phrase: string[]): boolean =>
      phrase[0] !== words[0] && /^\p{Ll}/u.test(phrase[0]!);
    const phrases = this.phrasesOf(words).filter((each) => each.length > 1 && !isFragment(each));
    const isPlain = words.length > 0 && !words.some((word) => this.isStopWord(word));
    const subjects = (phrases.length === 0 && isPlain ? [words] : phrases).filter(
      (phrase) => phrase.length <= MAX_SUBJECT_WORDS && !phrase.join().includes("_"),
    );
    return [...names, ...subjects.map(joinWords)];
  }

  /**
   * Splits words into phrases at the stop words, and drops the weak phrases. A link word such as
   * "of" may stand inside a phrase.
   */
  private phrasesOf(words: string[]): string[][] {
    const phrases: string[][] = [[]];
    words.forEach((word, index) => {
      const next = words[index + 1];
      const isLinkWord =
        this.linkWords.has(word.toLowerCase()) &&
        phrases.at(-1)!.length > 0 &&
        next &&
        !this.isStopWord(next);
      if (this.isStopWord(word) && !isLinkWord) phrases.push([]);
      else phrases.at(-1)!.push(word);
    });
    // "Serving compressed content" and "Rotating the logs" are about what follows the verb, so cut
    // the verb from the first phrase, in place.
    const [first = [], ...rest] = phrases;
    const hasObject = first.length > 1 || rest.some((phrase) => !this.isWeak(phrase));
    if (this.lang === ENGLISH && hasObject && /[a-z]{3}ing$/.test(first[0] ?? "")) {
      first.splice(0, first[1] && this.isStopWord(first[1]) ? 2 : 1);
    }
    return phrases.filter((phrase) => !this.isWeak(phrase));
  }

  private stemOf(original: string): string {
    const word = original.toLowerCase();
    // The S of HTTPS is not a plural ending, but the s of MPMs is.
    if (/^[A-Z\d]{2,}s?$/.test(original)) return original.replace(/s$/, "").toLowerCase();
    // Remove the longest ending, then halve a doubled last letter, so "logging" matches "logs".
    const ending = this.endings.find(
      (candidate) =>
        word.endsWith(candidate) &&
        !word.endsWith("ss") &&
        word.length - candidate.length >= MIN_STEM_LENGTH,
    );
    return (ending ? word.slice(0, -ending.length) : word).replace(/(.)\1$/, "$1");
  }
}
