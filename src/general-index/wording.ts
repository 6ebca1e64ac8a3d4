// Cuts a title into the phrases that could be looked up. It knows a language, and no topic.
import { isHangul, isUnspaced, segmentsOf } from "../base/scripts.js";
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
const SHORTEST_STEM = 3;

export function isName(word: string): boolean {
  return NAME.test(word);
}

/** Words as they are written together. */
export function joinWords(words: string[]): string {
  return words.reduce(
    (text, word) => text + (isUnspaced(text, "end") && isUnspaced(word, "start") ? "" : " ") + word,
  );
}

export class Wording {
  private readonly stopWords: Set<string>;
  private readonly weakWords: Set<string>;
  /** The longest first. */
  private readonly endings: string[];
  private readonly lang: string;

  constructor(messages: Messages) {
    const listed = (id: string): string[] => messages.text(id).split(" ").filter(Boolean);
    this.lang = messages.lang;
    this.stopWords = new Set(listed("indexstopwords"));
    this.weakWords = new Set(listed("indexweakwords"));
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
    const own = text.replace(HTTPD.product, ",");
    const tokens = (this.lang === "fr" ? own.replace(ELISION, "$1 ") : own).match(TOKEN) ?? [];
    return tokens.flatMap((token) => {
      if (isHangul(token)) {
        return KOREAN_PARTICLE.test(token) ? [token.replace(KOREAN_PARTICLE, ""), ","] : token;
      }
      if (![...token].some((character) => isUnspaced(character, "start"))) return token;
      return segmentsOf(token);
    });
  }

  /** Whether it is punctuation, a word of grammar, or one that any title might have. */
  isStop(word: string): boolean {
    if (!/\p{L}/u.test(word) || /^\d/.test(word) || /\p{Script=Hiragana}/u.test(word)) return true;
    return (
      this.stopWords.has(word.toLocaleLowerCase(this.lang).replace("’", "'")) ||
      this.stopWords.has(word.toLowerCase())
    );
  }

  /** Whether none of the words says enough alone, as in "server configuration". */
  isWeak(words: string[]): boolean {
    return words.every((word) => this.isStop(word) || this.weakWords.has(word.toLowerCase()));
  }

  /** The runs of words between stops. */
  phrasesOf(words: string[]): string[][] {
    const phrases: string[][] = [[]];
    for (const word of words) {
      if (this.isStop(word)) phrases.push([]);
      else phrases.at(-1)!.push(word);
    }
    // "Serving compressed content" is about the content.
    const [first = []] = phrases;
    if (this.lang === ENGLISH && first.length > 1 && /[a-z]{3}ing$/.test(first[0]!)) first.shift();
    return phrases.filter((phrase) => !this.isWeak(phrase));
  }

  private stemOf(written: string): string {
    const word = written.toLowerCase();
    // The S of HTTPS is no plural, but that of MPMs is.
    if (/^[A-Z\d]{2,}s?$/.test(written)) return written.replace(/s$/, "").toLowerCase();
    const ending = this.endings.find(
      (each) =>
        word.endsWith(each) && !word.endsWith("ss") && word.length - each.length >= SHORTEST_STEM,
    );
    return (ending ? word.slice(0, -ending.length) : word).replace(/(.)\1$/, "$1");
  }
}
