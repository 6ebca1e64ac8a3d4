// Relative links that lead to no document.
import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { manualPage, manualWith } from "../support/files.js";

async function messagesFor(href) {
  const root = manualWith({
    "faq/speed.xml": manualPage(`<p id="brew"><a href="${href}">there</a></p>`),
  });
  const { diagnostics } = await check({ root, files: [`${root}/faq/speed.xml`] });
  return diagnostics.map(({ code, message }) => `${code} ${message}`);
}

test.each([
  ["../../routing.html#order", 'it leads out of the manual; did you mean "../routing.html#order"?'],
  ["../../", "it leads out of the manual"],
  ["brew", 'the manual has no such file; did you mean "#brew"?'],
  ["../routing#order", 'the manual has no such file; did you mean "../routing.html#order"?'],
  [
    "www.example.org/tea",
    'the manual has no such file; did you mean "https://www.example.org/tea"?',
  ],
  ["../images/none.png", "the manual has no such file"],
  ["../mod/mod_pond.hmtl", "the manual has no such file"],
])("%s is reported", async (href, cause) => {
  expect(await messagesFor(href)).toEqual([`broken-reference ${href}: ${cause}`]);
});

test.each([
  "../images/hits.gif",
  "../images/hits%2Egif?size=2#top",
  "../LICENSE",
  "../mod",
  "../start.html.ja.utf8",
  "../../2.2/mod/core.html#port",
  "../../trunk/",
  "/security_report.html",
  "//www.example.org/tea",
  "?print",
])("%s is sound, or cannot be known", async (href) => {
  expect(await messagesFor(href)).toEqual([]);
});
