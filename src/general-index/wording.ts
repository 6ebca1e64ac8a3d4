// Cuts a title into the phrases that could be looked up. It knows a language, and no topic.
import { getOrInsert } from "../base/collections.js";
import { isHangul, isUnspaced, isWide, segmentsOf } from "../base/scripts.js";
import { HTTPD } from "../read/files/httpd.js";
import { ENGLISH } from "../read/files/language.js";
import type { Messages } from "../read/manual/messages.js";

/** `.htaccess`, `HTTP/2`, `X.509`, `mod_ssl`, `per-user`; or else one mark of punctuation. */
const TOKEN = /(?<![\p{L}\d.])\.?[\p{L}\d_]+(?:(?:[-.'’]|\/(?=\d))[\p{L}\d_]+)*|[\p{L}\d_]+|\S/gu;
/** French joins an article to its noun. */
const ELISION = /\b(\p{L}|qu)['’](?=\p{L})/giu;
/** It has a capital or a digit inside, or a dot or an underscore. */
const NAME = /^(?=.*[A-Za-z]{2})(\.\w|[A-Za-z]\w*[A-Z\d_]|[A-Z]+[./]\d)/;
const KOREAN_PARTICLE =
  /(?<=..)(하기|하는|한다|에서|으로|에게|[을를의에와과은는])$|(?<=\w)[가-힣]{1,2}$/;
const MIN_STEM_LENGTH = 3;
/** In words. */
export const MAX_SUBJECT_WORDS = 4;

const wordings = new WeakMap<Messages, Wording>();

export function isName(word: string): boolean {
  return NAME.test(word);
}

/** Words as they are written together. */
export function joinWords(words: string[]): string {
  return words
    .reduce(
      (text, word) =>
        text + (isUnspaced(text, "end") && isUnspaced(word, "start") ? "" : " ") + word,
    )
    .replace(/ d (?=\p{L})/gu, " d’");
}

export class Wording {
  private readonly stopWords: Set<string>;
  private readonly weakWords: Set<string>;
  private readonly linkWords: Set<string>;
  /** The longest first. */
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

  /** Equal for "Virtual Hosting" and "virtual hosts". */
  keyOf(text: string): string {
    return text
      .split(/[\s-]+/)
      .map((word) => this.stemOf(word))
      .join("");
  }

  wordsOf(text: string): string[] {
    // A title that names the product is not about HTTP.
    const withoutProduct = text.replace(HTTPD.product, ",");
    const tokens =
      (this.lang === "fr" ? withoutProduct.replace(ELISION, "$1 ") : withoutProduct).match(TOKEN) ??
      [];
    return tokens.flatMap((token) => {
      if (isHangul(token)) {
        return KOREAN_PARTICLE.test(token) ? [token.replace(KOREAN_PARTICLE, ""), ","] : token;
      }
      if (![...token].some((character) => isUnspaced(character, "start"))) return token;
      return segmentsOf(token);
    });
  }

  /** Whether it is punctuation, a word of grammar, or one that any title might have. */
  isStopWord(word: string): boolean {
    if (!/\p{L}/u.test(word) || /^\d/.test(word) || /\p{Script=Hiragana}/u.test(word)) return true;
    return (
      this.stopWords.has(word.toLocaleLowerCase(this.lang).replace("’", "'")) ||
      this.stopWords.has(word.toLowerCase())
    );
  }

  /** Whether none of the words says enough alone, as in "server configuration". */
  isWeak(words: string[]): boolean {
    return words.every((word) => this.isStopWord(word) || this.weakWords.has(word.toLowerCase()));
  }

  isLongEnough(word: string): boolean {
    return word.length > (isWide(word) ? 1 : 3);
  }

  /** How often a text in lower case has some words, with any endings. */
  countIn(text: string, words: string[]): number {
    const stems = words
      .flatMap((word) => word.split("-"))
      .map((word) => this.stemOf(word).replace(/[^\p{L}\d]/gu, "."));
    const pattern =
      isUnspaced(words.join(""), "start") || isUnspaced(words.join(""), "end")
        ? stems.join(" ?")
        : ` ${stems.join("[^ ]{0,4} ")}`;
    return text.match(new RegExp(pattern, "g"))?.length ?? 0;
  }

  /** The runs of words between stops. A word such as "of" may stand inside one. */
  phrasesOf(words: string[]): string[][] {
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
    // "Serving compressed content" and "Rotating the logs" are about what follows the verb.
    const [first = [], ...rest] = phrases;
    const hasObject = first.length > 1 || rest.some((phrase) => !this.isWeak(phrase));
    if (this.lang === ENGLISH && hasObject && /[a-z]{3}ing$/.test(first[0] ?? "")) {
      first.splice(0, first[1] && this.isStopWord(first[1]) ? 2 : 1);
    }
    return phrases.filter((phrase) => !this.isWeak(phrase));
  }

  private stemOf(original: string): string {
    const word = original.toLowerCase();
    // The S of HTTPS is no plural, but that of MPMs is.
    if (/^[A-Z\d]{2,}s?$/.test(original)) return original.replace(/s$/, "").toLowerCase();
    const ending = this.endings.find(
      (candidate) =>
        word.endsWith(candidate) &&
        !word.endsWith("ss") &&
        word.length - candidate.length >= MIN_STEM_LENGTH,
    );
    return (ending ? word.slice(0, -ending.length) : word).replace(/(.)\1$/, "$1");
  }
}
