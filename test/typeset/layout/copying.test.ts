import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { escapeMarkup } from "../../../src/base/strings.js";
import { curlQuotes } from "../../../src/typeset/text/quotes.js";
import { render } from "../../support/inspect.js";
import { isInstalled, printBody, printXml } from "../../support/print.js";
import { chromeText, popplerText, READERS } from "../../support/readers.js";

const squeezed = (text) => text.replace(/\s+/g, " ").trim();
const LONG = `RouteRule "^/old/([a-z-]+)$" "https://heron.example/${"far/".repeat(30)}$1" [final,quiet]`;
const PROSE =
  "Administrators occasionally misunderstand sophisticated configuration mechanisms, although efficient documentation offers considerable encouragement. ";

describe.each(READERS)("%s", (name, read) => {
  test("finds each hyphenated word, once", async () => {
    const pdf = await printBody(`<p>${PROSE.repeat(8)}</p>`);
    expect(pdf.pages[0].lines.some(({ endsInHyphen }) => endsInHyphen)).toBe(true);
    expect(squeezed(await read(pdf.file))).toContain(PROSE.repeat(8).trim());
  });

  test("gives options, paths and compounds whole, wherever the line ends", async () => {
    const names = Array.from(
      { length: 30 },
      (_, index) =>
        [
          `--with-pond-${"x".repeat(index)}-only`,
          `/srv/heron_${index}/sub_dir/file.conf`,
          "well-known",
        ][index % 3],
    );
    const body = names
      .map((text, index) => (index % 2 ? text : `<code>${text}</code>`))
      .join(" or else ");
    expect(squeezed(await read((await printBody(`<p>${body}</p>`)).file))).toContain(
      names.join(" or else "),
    );
  });

  test("gives a listing that was shrunk to fit, and quotation marks as they were typed", async () => {
    const line = `Root "${"/deep".repeat(16)}"`;
    const prose = `He said "it's 'mine'" and “yours”.`;
    const text = await read((await printBody(`<pre>${line}\nshort</pre><p>${prose}</p>`)).file);
    expect(text).toContain(line);
    expect(text).toContain(prose);
  });

  test.skipIf(name === "Firefox")(
    "gives a wrapped listing, example, syntax and default as one line",
    async () => {
      const directive = `<directivesynopsis><name>A</name><syntax>${LONG} 1</syntax><default>${LONG} 2</default><usage><pre>${LONG} 3</pre><example>${LONG} 4</example></usage></directivesynopsis>`;
      const text = await read(
        (await printXml(`<modulesynopsis><name>m</name>${directive}</modulesynopsis>`)).file,
      );
      for (const number of [1, 2, 3, 4]) expect(text).toContain(`${LONG} ${number}`);
    },
  );
});

test.skipIf(!isInstalled("pdftotext"))(
  "indentation, inner spaces and a final hyphen are copied",
  async () => {
    const { file } = await printBody(
      '<pre>a\n    b "c   d"\ntar xf -\nend</pre><example>e<br/><indent>f<br/>&#160;&#160;g</indent></example>',
    );
    expect(popplerText(file, "-raw")).toContain(
      'a\n    b "c   d"\ntar xf - \nend\ne\n    f\n      g\n',
    );
    expect(popplerText(file)).toMatch(/tar xf - ?\n/);
  },
);

test("any listing, at any width, copies back as its source", async () => {
  const word = fc.string({
    unit: fc.constantFrom(..."abcXY019/_-.=\"'$<>é"),
    minLength: 1,
    maxLength: 45,
  });
  const line = fc
    .tuple(fc.nat(8), fc.array(word, { minLength: 1, maxLength: 8 }))
    .map(([indent, words]) => `${" ".repeat(indent)}k${words.join(" ")}z`);
  const property = fc.asyncProperty(
    fc.array(line, { minLength: 1, maxLength: 8 }),
    fc.integer({ min: 300, max: 800 }),
    async (lines, width) => {
      const source = ["top", ...lines, "end"];
      const { file } = await printBody(
        `<highlight language="config">${escapeMarkup(source.join("\n"))}</highlight>`,
        { template: { paper: { width, height: 2000 } } },
      );
      // Chrome makes one space of several.
      expect(
        (await chromeText(file))
          .split("\n")
          .map(squeezed)
          .slice(1, source.length + 1),
      ).toEqual(source.map(squeezed));
      if (isInstalled("pdftotext")) expect(popplerText(file, "-raw")).toContain(source.join("\n"));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test.each([
  ["en", `say "no" to Ann's 'list', 5" wide`, `say “no” to Ann’s ‘list’, 5" wide`],
  ["de", `das "Nest" und 'Ei'`, "das „Nest“ und ‚Ei‘"],
  ["fr", `l'"eau" d'ici`, "l’«eau» d’ici"],
  ["en", `use a="b" in the users' files`, `use a="b" in the users’ files`],
])("quotation marks in %s: %s", (lang, text, expected) => {
  expect(curlQuotes([{ text, lang, verbatim: false }])).toEqual([expected]);
  expect(curlQuotes([{ text, lang, verbatim: true }])).toEqual([text]);
});

test("curled marks are printed unless the template says not to, and never in code", async () => {
  const ink = async (body, typographicQuotes) => {
    const [page] = (await printBody(body, { template: { typographicQuotes } })).pages;
    return (await render(page)).colorsIn(70, 100, 120, 30).join();
  };
  expect(await ink('<p>"word"</p>', true)).toBe(await ink("<p>“word”</p>", false));
  expect(await ink('<p>"word"</p>', true)).not.toBe(await ink('<p>"word"</p>', false));
  expect(await ink('<p><code>"word"</code></p>', true)).toBe(
    await ink('<p><code>"word"</code></p>', false),
  );
});
