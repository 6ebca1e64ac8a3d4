import fc from "fast-check";
import createHyphenator from "hyphen";
import { expect, test } from "vitest";
import { divisionsOf, patternsFor } from "../../../src/typeset/text/patterns.js";

test.each([
  ["en", "a b e i o u s t r n tion ing con pre table"],
  ["de", "a e ä ü ß sch ck ung ver keit t r n l"],
  ["fr", "a é è ou tion ment con qu gn t r s l"],
  ["es", "a í ñ ción mente ll rr e o t d s"],
  ["da", "a æ ø å e ning for st sk r l"],
  ["pt-br", "a ã ção lh nh e o t d s r"],
  ["tr", "a ı ğ ş ler lık e t m n k"],
  ["ru", "а о и ь ние пере ст в к н т"],
])(
  "words in %s are divided where the library that has the patterns divides them",
  (lang, syllables) => {
    const patterns = patternsFor(lang);
    // The library writes what it finds into the table of exceptions.
    const hyphenate = createHyphenator(structuredClone(patterns), { html: false });
    const words = fc.array(fc.constantFrom(...syllables.split(" ")), {
      minLength: 6,
      maxLength: 12,
    });
    const property = fc.property(words, (parts) => {
      const word = parts.join("");
      const offsets = divisionsOf(word, patterns);
      const divided = [...word].map((letter, at) =>
        offsets.includes(at) ? `\u00ad${letter}` : letter,
      );
      expect(divided.join("")).toBe(hyphenate(word));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  },
);

test("an exception holds, and a word that is also a property of objects is none", () => {
  expect(divisionsOf("project", patternsFor("en"))).toEqual([]);
  expect(divisionsOf("constructor", patternsFor("en"))).toEqual([3, 8]);
  expect(patternsFor("ja")).toBeNull();
});
