import { expect, test } from "vitest";
import { syllableOffsets } from "../../../src/typeset/text/patterns.js";

test.each([
  ["en", "con-fig-u-ra-tion"],
  ["de", "ver-zeich-nis"],
  ["fr", "ré-per-toire"],
  ["es", "di-rec-to-rio"],
  ["da", "sam-men"],
  ["pt-br", "ser-vi-dor"],
  ["tr", "su-nu-cu"],
  ["ru", "ка-та-лог"],
  // An exception, a word that is also a property of objects, and a language with no patterns.
  ["en", "project"],
  ["en", "con-struc-tor"],
  ["ja", "configuration"],
])("in %s: %s", (lang, divided) => {
  const word = divided.replaceAll("-", "");
  const offsets = syllableOffsets(word, lang);
  expect(
    [...word].map((letter, at) => (offsets.includes(at) ? `-${letter}` : letter)).join(""),
  ).toBe(divided);
});
