// Finds where the words of a language may be hyphenated, using TeX's patterns.
import { getOrInsert } from "../../base/collections.js";
import { errorCode } from "../../base/diagnostic.js";
import { loadLibrary } from "../../base/package.js";
import { primaryLanguage } from "../../base/scripts.js";

type Hyphenate = (text: string) => string;
type CreateHyphenator = (patterns: unknown, options: { html: boolean }) => Hyphenate;

/** The names of the pattern files in the package "hyphen" that differ from the language code. */
const PATTERN_NAMES = new Map([
  ["en", "en-us"],
  ["de", "de-1996"],
  ["el", "el-monoton"],
]);

const hyphenators = new Map<string, Hyphenate>();

/** Returns the offsets at which a lower-case word may be hyphenated. */
export function syllableOffsets(word: string, lang: string): number[] {
  const syllables = getOrInsert(hyphenators, lang, () => hyphenatorFor(lang))(word).split("\u00ad");
  let offset = 0;
  return syllables.slice(0, -1).map((syllable) => (offset += syllable.length));
}

/** Returns a function that puts a soft hyphen between the syllables of a word. */
function hyphenatorFor(lang: string): Hyphenate {
  const primary = primaryLanguage(lang);
  try {
    const patterns = loadLibrary(`hyphen/patterns/${PATTERN_NAMES.get(primary) ?? primary}.js`);
    return loadLibrary<CreateHyphenator>("hyphen")(patterns, { html: false });
  } catch (thrown) {
    if (errorCode(thrown) !== "MODULE_NOT_FOUND") throw thrown;
    return (word) => word; // The language does not divide words, or has no patterns.
  }
}
