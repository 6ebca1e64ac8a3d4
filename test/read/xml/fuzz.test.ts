// Mutated fixtures, accepted or rejected as xmllint does. FUZZ_RUNS and FUZZ_SEED widen the search.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../src/base/diagnostic.js";
import { escapeMarkup } from "../../../src/base/strings.js";
import { parseFile } from "../../../src/read/xml/parse.js";
import { Sandbox } from "../../../src/read/source/sandbox.js";
import { FIXTURES, folderWith } from "../../support/files.js";
import { isInstalled } from "../../support/print.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 600);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const SAMPLES = [
  ...["glossary.xml", "start.xml.de", "start.xml.ja", "mod/wader.xml"].map((name) =>
    readFileSync(path.join(FIXTURES, name)),
  ),
  Buffer.from(`<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!DOCTYPE p PUBLIC "-//Heron//EN" "none.dtd" [ <!-- c --> <?pi d?>
<!ENTITY a "x &#38;#60; y"> <!ENTITY b '<i k="&a;">&a;</i>'> <!ENTITY % d "<!ENTITY e 'f'>"> %d; ]>
<p k='&a;' l="&#x41;"><![CDATA[<&]]>&b;&e;<!-- - --><?q?><br/></p>`),
];
const SNIPPETS = [
  ..."<>&\"'/=;#%[]?!- \0\x0b\xff\xc3",
  "--",
  "]]>",
  "<!--",
  "<?",
  "<![CDATA[",
  "&#0;",
  "&#xD800;",
  "&b;",
  "<a>",
  "</p>",
];

const mutation = fc.record({
  at: fc.nat(),
  removed: fc.constantFrom(0, 0, 1, 1, 2, 9),
  added: fc.constantFrom("", "", ...SNIPPETS),
});
const mutant = fc
  .tuple(fc.constantFrom(...SAMPLES), fc.array(mutation, { minLength: 1, maxLength: 2 }))
  .map(([sample, mutations]) =>
    mutations.reduce((bytes, { at, removed, added }) => {
      const start = at % bytes.length;
      return Buffer.concat([
        bytes.subarray(0, start),
        Buffer.from(added, "latin1"),
        bytes.subarray(start + removed),
      ]);
    }, sample),
  );

const mutants = fc.sample(mutant, { numRuns: RUNS, seed: SEED, unbiased: true });
const folder = folderWith(
  Object.fromEntries(mutants.map((bytes, index) => [`${index}.xml`, bytes])),
);

function verdictOn(index: number) {
  const warnings = [];
  try {
    parseFile(new Sandbox(folder), `${index}.xml`, (found) => warnings.push(found));
    return { warnings };
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    return { warnings, error: thrown.diagnostic };
  }
}

test("every mutant is read, or refused with a position", () => {
  const errors = mutants.flatMap((_, index) => verdictOn(index).error ?? []);
  expect(errors.length).toBeGreaterThan(RUNS / 4);
  expect(errors.length).toBeLessThan(RUNS);
  expect(errors.filter(({ line, column }) => !(line >= 1 && column >= 1))).toEqual([]);
});

/** Where we differ on purpose: docs/input.md says why. Namespaces and URIs are not XML 1.0's rules. */
const FORGIVEN =
  /Entity '.*' not defined|PEReference: %.*not found|declaration allowed only at the start|Fragment not allowed|Invalid URI/;

test.skipIf(!isInstalled("xmllint"))("xmllint accepts and rejects the same mutants", () => {
  const differences = mutants.flatMap((bytes, index) => {
    const { error, warnings } = verdictOn(index);
    const lint = spawnSync("xmllint", ["--noout", "--nonet", `${index}.xml`], {
      cwd: folder,
      encoding: "latin1",
    });
    if ((lint.status === 0) === (error === undefined)) return [];
    const isAboutEncodingName =
      /Unsupported encoding/.test(lint.stderr) || error?.message.includes("declared encoding");
    const isForgiven =
      !error && (FORGIVEN.test(lint.stderr) || warnings.some(({ code }) => code === "encoding"));
    // libxml2 takes a zero byte for the end of the file, and Latin-1 for more than windows-1252.
    const isStricter = error && /U\+0000|not valid ISO-8859-1/.test(error.message);
    return isAboutEncodingName || isForgiven || isStricter
      ? []
      : [
          {
            ours: error,
            theirs: lint.stderr.slice(0, 300),
            text: bytes.toString("latin1", 0, 330),
          },
        ];
  });
  expect(differences).toEqual([]);
});

test("any text survives being written as content and as an attribute", () => {
  const text = fc.string({
    unit: fc.constantFrom(..."<>&\"'];#x0 é日😀", "]]>", "&amp;", "<![CDATA["),
    maxLength: 30,
  });
  const property = fc.property(text, (written) => {
    const escaped = escapeMarkup(written);
    const { root } = parseFile(
      new Sandbox(folderWith({ "a.xml": `<p a="${escaped}">${escaped}</p>` })),
      "a.xml",
      () => {},
    );
    expect([root.attributes.a, root.children.join("")]).toEqual([written, written]);
  });
  fc.assert(property, { seed: SEED, numRuns: 200 });
});
