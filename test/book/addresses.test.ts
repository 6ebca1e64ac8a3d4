// The addresses by which a PDF leads to the web.
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { check, release } from "../../src/index.js";
import {
  edit,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
  writeFiles,
} from "../support/files.js";
import { tarballManual } from "../support/generated.js";
import { inspect } from "../support/inspect.js";
import { printBook, printFile, printXml } from "../support/print.js";

const SITE = "https://heron.example/3/";
const onSite = ({ links }, site = SITE) =>
  links.flatMap(({ url }) => (url?.startsWith(site) ? url.slice(site.length) : []));

describe("the language in a link to the website", () => {
  const LINKS = manualPage(`<p><a href="routing.html#order">a</a> <a href="faq/">b</a>
    <a href="images/hits.gif">c</a> <a href="${SITE}fr/start.html">d</a></p>`);

  test.each([
    ["de", SITE, "de/"],
    ["en", SITE, ""],
    ["de", `${SITE}en/`, "en/"],
  ])("a page in %s, with the website %s, leads to /%s", async (lang, baseUrl, folder) => {
    const name = lang === "en" ? "trial.xml" : `trial.xml.${lang}`;
    const pdf = await printFile(path.join(manualWith({ [name]: LINKS }), name), { baseUrl });
    const pictures = baseUrl.slice(SITE.length);
    expect(new Set(onSite(pdf))).toEqual(
      new Set([
        `${folder}routing.html#order`,
        `${folder}faq/`,
        `${pictures}images/hits.gif`,
        "fr/start.html",
      ]),
    );
    expect(pdf.text).toContain(`${SITE}${folder}routing.html#order`);
  });

  test("every link of a German book stays in German, also in its English chapters", async () => {
    const pdf = await printBook({ lang: "de", only: ["start", "routing"], baseUrl: SITE });
    expect(onSite(pdf)).toEqual(expect.arrayContaining(["de/", "de/mod/mod_pond.html"]));
    expect(onSite(pdf).filter((page) => !page.startsWith("de/"))).toEqual([]);
  });

  test.each([
    ["de", undefined, "de/"],
    ["it", undefined, ""],
    ["de", SITE, ""],
  ])("a lone file in %s, with the website %s, leads to /%s", async (lang, baseUrl, folder) => {
    const xml = manualPage("<p><module>mod_ssl</module></p>");
    const pdf = await printXml(xml, { name: `trial.xml.${lang}`, baseUrl });
    const site = baseUrl ?? "https://httpd.apache.org/docs/current/";
    expect(onSite(pdf, site)).toEqual([`${folder}mod/mod_ssl.html`]);
  });
});

describe("an address that must not be clickable", () => {
  const SCRIPT = "javascript:alert(1)";

  function withLicenceInMessages() {
    const root = manualWith();
    const messages = Object.entries({
      copyright: "Copyright 2030 Heron",
      "license-name": "Marsh Licence",
      "license-url": SCRIPT,
    });
    const written = messages.map(([id, text]) => `<message id="${id}">${text}</message>`);
    edit(root, "style/lang/en.xml", "</messages>", `${written.join("")}</messages>`);
    return root;
  }

  function withLicenceInFooter() {
    const root = tarballManual();
    edit(root, "sitemap.html.en", "http://www.apache.org/licenses/LICENSE-2.0", SCRIPT);
    return root;
  }

  test.each([
    ["the messages", withLicenceInMessages, "en.xml"],
    ["a generated page", withLicenceInFooter, "sitemap.html.en"],
  ])("a licence's in %s is reported, and published nowhere", async (_, manual, file) => {
    const [root, output] = [manual(), folderWith()];
    for (const { diagnostics } of [
      await release({ root, output, langs: ["en"] }),
      await check({ root }),
    ]) {
      expect(diagnostics.filter(({ code }) => code === "refused-address")).toMatchObject([
        { file: expect.stringContaining(file), line: expect.any(Number) },
      ]);
    }
    for (const name of ["index.html", "manifest.json"]) {
      expect(readFileSync(path.join(output, name), "utf8")).not.toContain(SCRIPT);
    }
    for (const name of ["manual.en.pdf", "sitemap.pdf"]) {
      const pdf = await inspect(path.join(output, name));
      expect(pdf.text).toMatch(/Licen[cs]e/);
      expect(pdf.links.map(({ url }) => url)).not.toContain(SCRIPT);
      expect((await pdf.document.getMetadata()).metadata.getRaw()).not.toContain(SCRIPT);
    }
  });

  test("one in the sitemap is reported", async () => {
    const root = manualWith();
    edit(root, "sitemap.xml", "</category>", `<page href="${SCRIPT}">Trap</page></category>`);
    const pdf = await printBook({ root, warnings: ["refused-address"] });
    expect(pdf.text).toContain("Trap");
    expect(pdf.links.map(({ url }) => url)).not.toContain(SCRIPT);
  });

  test("one that an earlier version left in the manifest does not return to the download page", async () => {
    const output = folderWith();
    await release({ root: FIXTURES, output, langs: ["en"], baseUrl: SITE });
    edit(output, "manifest.json", `"html": "${SITE}"`, `"html": "${SCRIPT}//"`);
    edit(output, "manifest.json", '"url": "https:', `"url": "${SCRIPT}`);
    edit(output, "index.html", "<main>", "<main>Stale");
    // An interrupted run has the page written again from the manifest alone.
    writeFiles(output, { ".manual-pdf-journal": '["index.html"]' });
    await release({ root: folderWith(), output });
    expect(readFileSync(path.join(output, "index.html"), "utf8")).not.toMatch(/Stale|javascript:/);
  });
});
