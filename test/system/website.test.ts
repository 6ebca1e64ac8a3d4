// Takes the steps of docs/release.md on the sample manual, with Xalan, Debian's apache2 and Chromium.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { release } from "../../src/index.js";
import { startApache } from "../support/apache.js";
import { manualPage, manualWith, PROJECT, writeFiles } from "../support/files.js";

const ODD_NAMES = ["100%", "a%20b", "why?", "c#", "two words", '(a,b;"c")', "größe", "a:b", "d#/e"];
const LANGUAGES = "de|en|es|fr|ja|ko|pt-br|ru|tr|zh-cn";
const XALAN = ["xalan2", "serializer", "xercesImpl"].map((jar) => `/usr/share/java/${jar}.jar`);
const PAGES = [
  ["start", "de"],
  ["start", "ja"],
  ["mod/core", "de"],
  ["mod/core", "en"],
  ["unpublished", "de"],
  ["routing", "en"],
];

const docs = readFileSync(path.join(PROJECT, "docs", "release.md"), "utf8");
const documented = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(docs)[1];
let root, site, apache, browser;

/** A build with what ours needs of httpd's: three variables, and a template for the languages. */
function buildPages(root, pages, parameters = []) {
  const [include, call] = documented("xml").trim().split("\n");
  const sheet = (body) =>
    `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
       xmlns="http://www.w3.org/1999/xhtml">${body}</xsl:stylesheet>`;
  writeFiles(root, {
    "style/top.xsl": sheet('<xsl:include href="xsl/common.xsl"/>'),
    "style/xsl/common.xsl": sheet(`${include}
      <xsl:output method="xml" encoding="US-ASCII" omit-xml-declaration="yes"/>
      <xsl:param name="doclang"/>
      <xsl:variable name="metafile" select="/page"/>
      <xsl:variable name="path" select="$metafile/up"/>
      <xsl:template match="/">
        <html lang="{$doclang}"><body><h1><xsl:value-of select="$metafile/basename"/></h1>${call}</body></html>
      </xsl:template>`),
  });
  const name = "manual-pdf.xsl";
  cpSync(path.join(PROJECT, "website", name), path.join(root, "style", "xsl", name));
  for (const [id, lang] of pages) {
    const { dir, base } = path.posix.parse(id);
    const place = dir ? `<path>/${dir}/</path><up>..</up>` : "<path>/</path><up>.</up>";
    const languages = pages.filter(([other]) => other === id).map(([, each]) => each);
    writeFiles(root, {
      "page.meta": `<page><basename>${base}</basename>${place}</page>`,
      [`${id}.html`]: languages
        .map(
          (each) =>
            `URI: ${base}.html.${each}\nContent-Type: text/html\nContent-Language: ${each}\n`,
        )
        .join("\n"),
    });
    const job = ["-in", "page.meta", "-xsl", "style/top.xsl", "-out", `${id}.html.${lang}`];
    const xalan = ["-cp", XALAN.join(":"), "org.apache.xalan.xslt.Process"];
    execFileSync("java", [...xalan, ...job, "-param", "doclang", lang, ...parameters], {
      cwd: root,
      stdio: "pipe",
    });
  }
}

beforeAll(async () => {
  const sources = [
    ...ODD_NAMES.map((name) => `${name}.xml`),
    ...["only.xml.de", "only.xml.fr", "start.xml.pt-br"],
  ];
  root = manualWith(Object.fromEntries(sources.map((name) => [name, manualPage("", name)])));
  // The guide comes first in the book, and has the word too.
  const module =
    "<modulesynopsis><name>mod_route</name><description>Ways</description><status>Base</status></modulesynopsis>";
  writeFiles(root, { "mod/mod_route.xml": module, "faq/routes.xml": manualPage("", "A Route") });
  // The smallest file wins a tie, unless the configuration says otherwise.
  writeFiles(root, { "only.xml.de": manualPage(`<p>${"Wörter ".repeat(900)}</p>`) });
  site = path.join(root, "..", "pdf");
  apache = await serve(root, site);
  const baseUrl = `${apache.origin}/manual/`;
  expect((await release({ root, output: site, baseUrl })).ok).toBe(true);
  buildPages(root, PAGES);
  browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: ["--disable-background-networking", "--disable-component-update"],
  });
}, 180_000);

function serve(root, site) {
  return startApache(root, [
    // What matters of httpd-manual.conf.
    `AliasMatch "^/manual(?:/(?:${LANGUAGES}))?(/.*)?$" "${root}$1"`,
    "AddType text/html .html",
    `<Directory "${root}">`,
    "  Options Indexes",
    "  <Files *.html>\n SetHandler type-map\n </Files>",
    `  SetEnvIf Request_URI "^/manual/(${LANGUAGES})/" prefer-language=$1`,
    `  RedirectMatch "^/manual/(?:${LANGUAGES})(/(?:${LANGUAGES})/.*)" "/manual$1"`,
    "  LanguagePriority en fr de",
    "  ForceLanguagePriority Prefer Fallback",
    "</Directory>",
    documented("apache")
      .replace("/srv/httpd/docs/pdf", `"${site}"`)
      .replace("conf/extra", path.join(PROJECT, "website")),
  ]);
}

afterAll(async () => {
  await browser?.close();
  await apache?.stop();
});

async function expectPdf(response, file) {
  expect([response.status, response.headers.get("content-type")]).toEqual([200, "application/pdf"]);
  const bytes = Buffer.from(await response.arrayBuffer());
  expect(bytes.equals(readFileSync(path.join(site, file)))).toBe(true);
}

test.each([
  ["de/pdf/mod/core", "fr", "", "mod/core.de.pdf"],
  ["de/pdf/mod/core.var", "en", "", "mod/core.de.pdf"],
  ["de/pdf/mod/core.pdf", "de", "", "mod/core.pdf"],
  ["ja/pdf/mod/core", "de", "", "mod/core.pdf"],
  ["es/pdf/mod/core", "de", "", "mod/core.pdf"],
  ["pdf/mod/core", "ja, de;q=0.5", "", "mod/core.de.pdf"],
  ["pdf/mod/core", "it", "", "mod/core.pdf"],
  ["pdf/index", "en", "", "index.pdf"],
  ["pdf/manual", "zh-CN,zh;q=0.9", "", "manual.zh-cn.pdf"],
  ["pdf/manual", "fr-CA", "", "manual.fr.pdf"],
  ["pdf/manual.var", "*", "", "manual.en.pdf"],
  ["pdf/manual", "pt-BR", "", "manual.pt-br.pdf"],
  ["pt-BR/pdf/manual", "de", "", "manual.pt-br.pdf"],
  ["pdf/start", "de", "a=b; language=pt-BR", "start.pt-br.pdf"],
  ["fr/pdf/start", "de", "language=ja", "start.fr.pdf"],
  ["pdf/only", "fr", "", "only.fr.pdf"],
  ["pdf/only", "en, fr;q=0.5", "", "only.fr.pdf"],
  ["pdf/only", "en", "", "only.de.pdf"],
  ["pdf/only", "it", "", "only.de.pdf"],
  ["pdf/only", "*", "", "only.de.pdf"],
  ["en/pdf/only", "fr", "", "only.de.pdf"],
])(
  "/manual/%s for a reader of %s, with the cookie '%s', is %s",
  async (address, lang, cookie, file) => {
    const headers = { "accept-language": lang, cookie };
    const response = await fetch(`${apache.origin}/manual/${address}`, { headers });
    await expectPdf(response, file);
    expect(response.headers.get("content-disposition")).toBe(
      `inline; filename="${path.basename(file)}"`,
    );
    if (!address.endsWith(".pdf")) {
      expect(response.headers.get("vary")).toMatch(/accept-language.*cookie/i);
    }
  },
);

test.each(ODD_NAMES)("the type map of %s leads to its PDF", async (name) => {
  const address = name.split("/").map(encodeURIComponent).join("/");
  await expectPdf(await fetch(`${apache.origin}/manual/pdf/${address}.var`), `${name}.pdf`);
});

test.each([
  ["pdf/", "ja"],
  ["de/pdf/", "de"],
  ["de/pdf/index.html", "de"],
  ["de/pdf/index.en.html", "en"],
  ["pdf/index.html", "en"],
])("/manual/%s is the download page in %s", async (address, lang) => {
  const headers = { "accept-language": "ja" };
  const response = await fetch(`${apache.origin}/manual/${address}`, { headers });
  expect(await response.text()).toContain(`<html lang="${lang}">`);
});

async function open(address, options = {}) {
  const page = await browser.newPage({ locale: "fr", ...options });
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(`${apache.origin}/manual/${address}`);
  return { page, requests };
}

const hrefs = (page, selector) => page.$$eval(selector, (links) => links.map(({ href }) => href));

test.each([
  ["de/mod/core.html", ["mod/core.de.pdf", "manual.de.pdf"], "de"],
  ["en/mod/core.html", ["mod/core.pdf", "manual.en.pdf"], "en"],
  ["ja/start.html", ["start.ja.pdf", "manual.ja.pdf"], "ja"],
  ["de/unpublished.html", ["manual.de.pdf"], "de"],
  ["de/routing.html", ["routing.pdf", "manual.de.pdf"], "de"],
  ["ja/routing.html", ["routing.pdf", "manual.ja.pdf"], "ja"],
])("%s links to %j, and to the download page", async (address, files, lang) => {
  const { page } = await open(address);
  const links = await hrefs(page, "a[type='application/pdf']");
  expect(links).toHaveLength(files.length);
  for (const [at, link] of links.entries()) await expectPdf(await fetch(link), files[at]);
  await page.locator("a").last().click();
  expect(await page.getAttribute("html", "lang")).toBe(lang);
  expect((await hrefs(page, ".books a"))[0]).toMatch(new RegExp(`manual.${lang}.pdf$`));
});

test("the download page is filtered by keyboard, and leads back to the HTML", async () => {
  const { page, requests } = await open("de/pdf/");
  expect(requests).toHaveLength(1);
  await page.getByLabel("Nach Titel, Modul oder Direktive suchen").pressSequentially("nirgends");
  expect(await page.locator(".part:visible").count()).toBe(0);
  await page.getByRole("searchbox").fill("MOD/cor");
  expect(await page.getByRole("status").innerText()).toBe("Gefundene Dokumente: 1");
  expect(await page.locator(".part li:visible").count()).toBe(1);
  await page.keyboard.press("Tab");
  await expectPdf(await fetch((await hrefs(page, ":focus"))[0]), "mod/core.de.pdf");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.waitForURL("**/manual/de/mod/core.html");
  expect(await page.getAttribute("html", "lang")).toBe("de");
});

test.each([
  ["engine wader", "mod/wader"],
  ["pond", "mod/mod_pond"],
  ["route", "mod/mod_route"],
  ["mod pond", "mod/mod_pond"],
  ["idlelimit", "mod/core"],
  ["Listen", "mod/mpm_common"],
  ["first steps", "start"],
])("a search for '%s' on the German page puts %s first", async (typed, id) => {
  const { page } = await open("de/pdf/");
  await page.getByRole("searchbox").fill(typed);
  expect(await page.locator(".part li:visible").first().getAttribute("data-id")).toBe(id);
  await page.getByRole("searchbox").fill("");
  expect(await page.locator(`.part li[data-id="${id}"]:visible`).count()).toBe(1);
});

test("a result names the directive by which it was found", async () => {
  const { page } = await open("en/pdf/");
  await page.getByRole("searchbox").fill("idleli");
  expect(await page.locator(".part li:visible .directives").allInnerTexts()).toEqual(["IdleLimit"]);
});

test("the download page leads to an untranslated page within the reader's language", async () => {
  const { page } = await open("de/pdf/");
  await page.locator('[data-id="routing"]').getByText("HTML").click();
  await page.waitForURL("**/manual/de/routing.html");
});

test("a folder of the release is not listed", async () => {
  expect((await fetch(`${apache.origin}/manual/de/pdf/mod/`)).status).toBe(404);
});

test.each([
  ["/pdf", "/pdf/"],
  ["/pdf/", "/pdf/"],
  ["https://files.example/heron", "https://files.example/heron/"],
])("with the pdf-address %s, a page links to the files in %s", (address, folder) => {
  const other = manualWith();
  const list = [
    "-param",
    "pdf-list",
    path.relative(path.join(other, "style", "xsl"), path.join(site, "pdfs.list")),
  ];
  buildPages(other, [["mod/core", "en"]], [...list, "-param", "pdf-address", address]);
  const html = readFileSync(path.join(other, "mod", "core.html.en"), "utf8");
  expect(Array.from(html.matchAll(/href="([^"]*)"/g), ([, href]) => href)).toEqual(
    ["mod/core.pdf", "manual.en.pdf", "index.en.html"].map((file) => folder + file),
  );
});

test("a release inside the manual is found and served with the same files", async () => {
  const other = manualWith();
  const inside = path.join(other, "pdf");
  await release({ root: other, output: inside, langs: ["en", "de"] });
  buildPages(other, [["routing", "en"]]);
  const server = await serve(other, inside);
  try {
    const page = await browser.newPage({ locale: "fr" });
    await page.goto(`${server.origin}/manual/de/routing.html`);
    await page.locator("a").last().click();
    expect(await page.getAttribute("html", "lang")).toBe("de");
    await page.locator('[data-id="routing"]').getByText("HTML").click();
    await page.waitForURL("**/manual/de/routing.html");
  } finally {
    await server.stop();
  }
});

test("on a phone, each link and field is at least 24 px each way", async () => {
  const { page } = await open("de/pdf/", { viewport: { width: 360, height: 640 } });
  const sizes = await page.$$eval("a, input", (targets) =>
    targets.flatMap((target) =>
      [...target.getClientRects()].map((box) => Math.min(box.width, box.height)),
    ),
  );
  expect(sizes.length).toBeGreaterThan(60);
  expect(Math.min(...sizes)).toBeGreaterThanOrEqual(24);
});

test("on a phone and without scripts, the download page fits and has no dead PDF", async () => {
  const phone = { viewport: { width: 320, height: 600 }, javaScriptEnabled: false };
  const { page } = await open("ru/pdf/", phone);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
  expect(await page.locator("form").isVisible()).toBe(false);
  const links = await hrefs(page, "a[href$='.pdf']:visible");
  expect(links.length).toBeGreaterThan(40);
  for (const link of links) expect((await fetch(link, { method: "HEAD" })).status).toBe(200);
});
