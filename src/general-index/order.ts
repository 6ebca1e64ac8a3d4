import { compareText, groupBy } from "../base/collections.js";
import { isWide } from "../base/scripts.js";
import { ENGLISH } from "../read/files/language.js";
import type { Messages } from "../read/manual/messages.js";
import type { Entry } from "./entries.js";
import { isName } from "./wording.js";

/** The headings for Korean's 19 initial consonants. A double consonant goes under the single. */
const HANGUL_INITIALS = "ㄱㄱㄴㄷㄷㄹㅁㅂㅂㅅㅅㅇㅈㅈㅊㅋㅌㅍㅎ";
/** The first kana of each row of the Japanese syllabary, which heads the row's entries. */
const KANA_ROWS = [..."あかさたなはまやらわ"];
const LATIN = [..."abcdefghijklmnopqrstuvwxyz"];

type Compare = (a: string, b: string) => number;

/** Sorts the index's entries under headings: symbols, then numbers, then the language's letters. */
export function byLetter(entries: Entry[], messages: Messages): Map<string, Entry[]> {
  const { lang } = messages;
  const { compare } = new Intl.Collator([lang, ENGLISH], { sensitivity: "base", numeric: true });
  const keyed = entries
    .map((entry) => ({ entry, key: sortKey(entry) }))
    .sort(
      (a, b) =>
        compare(a.key, b.key) ||
        compareText(a.entry.owner ?? "", b.entry.owner ?? "") ||
        compareText(a.entry.label, b.entry.label),
    );
  const groups = groupBy(keyed, ({ key }) => letterOf(key, compare, messages));
  return new Map([...groups].map(([letter, group]) => [letter, group.map(({ entry }) => entry)]));
}

/**
 * Returns a label in lower case, without leading punctuation unless it is a symbol such as `%D`.
 * Each word is lower-cased in its own language, or Turkish would sort `IP` under its dotless i.
 */
function sortKey(entry: Entry): string {
  const label = entry.label.normalize("NFKC");
  const bare = entry.kind === "symbol" ? label : label.replace(/^[^\p{L}\p{N}%$]+/u, "") || label;
  const { lang = ENGLISH } = entry;
  return bare.replace(/\S+/g, (word) =>
    word.toLocaleLowerCase(isName(word) ? ENGLISH : [lang, ENGLISH]),
  );
}

/** Returns the heading that a sort key belongs under. */
function letterOf(key: string, compare: Compare, messages: Messages): string {
  const [first = ""] = key;
  if (/\p{N}/u.test(first)) return "0–9";
  if (!/\p{L}/u.test(first)) return messages.text("indexsymbols");
  if (/[가-힣]/.test(first)) {
    // Unicode lists the syllables from U+AC00, with 588 for each initial consonant.
    return HANGUL_INITIALS[Math.floor((first.charCodeAt(0) - 0xac00) / 588)]!;
  }
  if (/[ぁ-ヺ]/.test(first)) return KANA_ROWS.findLast((row) => compare(row, first) <= 0) ?? "あ";
  // Ideographs share one heading, as the source gives no pronunciation to group them by.
  if (isWide(first)) return messages.lang.startsWith("zh") ? "汉字" : "漢字";
  // A letter such as É, Œ or Ё has its own heading only where the language sorts it separately.
  const [plain = first] = first.normalize("NFD");
  const sortsUnder = (letter: string): boolean =>
    compare(letter, first) <= 0 && compare(first, `${letter}zz`) <= 0;
  const letters = [plain, ...LATIN].filter((letter) => letter !== first || LATIN.includes(letter));
  return (letters.find(sortsUnder) ?? first).toLocaleUpperCase([messages.lang, ENGLISH]);
}
