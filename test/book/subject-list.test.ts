// The built-in lists of subjects, in a small manual that passes for httpd's.
import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { GeneralIndex } from "../../src/general-index/general-index.js";
import { readSubjectLists } from "../../src/general-index/subject-list.js";
import { builtInMessages } from "../../src/read/manual/messages.js";
import { loadDesign } from "../../src/template/load-design.js";
import { edit, manualPage, manualWith, PROJECT, writeFiles } from "../support/files.js";
import { indexOf, templateWith, withoutNumbers } from "../support/general-index.js";

const section = (id, title) => `<section id="${id}"><title>${title}</title><p>Text.</p></section>`;
const PAGE_OF_TEXT = "<p>Patience.</p>".repeat(35);
const caching = (...sections) =>
  `<manualpage><title>Keeping Copies</title><summary>${PAGE_OF_TEXT}</summary>${sections.join("")}</manualpage>`;

function manual(name = "Apache", files = {}) {
  const root = manualWith({
    "caching.xml": caching(section("disk", "Spinning Platters")),
    "stopping.xml": manualPage("<p>Send a signal.</p>", "Stopping"),
    ...files,
  });
  edit(root, "style/lang/en.xml", "Heron Web Server", name);
  const limit = "<directivesynopsis><name>LimitRequestBody</name></directivesynopsis>";
  edit(root, "mod/core.xml", "</modulesynopsis>", `${limit}</modulesynopsis>`);
  edit(root, "glossary.xml", "</dl>", '<dt><a name="limit">Limit</a></dt><dd>A bound.</dd></dl>');
  return root;
}

const edited = (settings) => templateWith(JSON.stringify({ version: 1, ...settings }));

test("httpd's manual gets the subjects whose places it has, and none from their titles", async () => {
  const { pdf, lines, links, folio } = await indexOf({ root: manual() });
  const [disk, limit] = [await folio("caching:disk"), await folio("mod/core:limitrequestbody")];
  expect(lines).toEqual(
    expect.arrayContaining([
      `caching ${await folio("caching")}`,
      `on disk ${disk}`,
      `upload limit ${limit}`,
      "file uploads see upload limit",
      `limits ${await folio("glossary:limit")}`,
      "Order of Routes 4",
    ]),
  );
  expect(lines.join("|")).not.toMatch(/Spinning|Keeping|PHP-FPM|\|Limit \d|see also timeouts/);
  const { target } = links.find(({ text }) => text.startsWith("caching, on disk"));
  expect(target).toMatchObject(await pdf.destination("caching:disk"));
});

test("another manual, or a template that turns the list off, gets the titles instead", async () => {
  const off = { root: manual(), template: edited({ subjectList: false }) };
  for (const options of [{ root: manual("Heron") }, off]) {
    const entries = withoutNumbers((await indexOf(options)).lines);
    expect(entries).toContain("Spinning Platters");
    expect(entries).not.toContain("upload limit");
  }
});

test("an entry appears where its place is printed in its language", async () => {
  const root = manual("Apache", {
    "caching.xml.fr": caching(section("disk", "Disques")),
    "caching.xml.de": caching(section("disk", "Platten")),
    "mod/mod_cache.xml": "<modulesynopsis><name>mod_cache</name></modulesynopsis>",
  });
  const french = withoutNumbers((await indexOf({ root, lang: "fr" })).lines);
  expect(french).toEqual(expect.arrayContaining(["cache", "sur disque", "signals"]));
  expect(french.join("|")).not.toMatch(/on disk|signaux|Disques/);
  // The German core lacks LimitRequestBody, which is therefore printed in English.
  const german = withoutNumbers(
    (await indexOf({ root, lang: "de", warnings: ["surplus-directive"] })).lines,
  );
  expect(german).toEqual(expect.arrayContaining(["upload limit", "Platten"]));
  expect(german).not.toContain("on disk");
  // The main place of this one is in German, and the English places alone would mislead.
  expect(german).not.toContain("caching");
});

test("a template has the last word, and may use the glossary's spelling", async () => {
  const index = [
    { subject: "Upload limit", drop: true },
    { subject: "caching", subentry: "On disk", drop: true },
    { subject: "caching", see: "Root" },
    { subject: "bounds", see: "Limit" },
    { subject: "limits", see: "Limit" },
  ];
  const { lines } = await indexOf({ root: manual(), template: edited({ index }) });
  expect(lines).toEqual(expect.arrayContaining(["caching see Root", "bounds see limits"]));
  expect(lines.join("|")).toMatch(/\|Root [\d, –]+\|cleaning and purging/);
  expect(lines.join("|")).not.toMatch(/upload limit|on disk|limits see/);
});

test("a cached index follows a section that moves to another page", async () => {
  const root = manual();
  const body = (before, after) => manualPage(`${before}<p><a id="disk"/>Text.</p>${after}`);
  writeFiles(root, { "caching.xml": body("", PAGE_OF_TEXT) });
  await indexOf({ root });
  writeFiles(root, { "caching.xml": body(PAGE_OF_TEXT, "") });
  const { lines, folio } = await indexOf({ root });
  expect(lines).toContain(`on disk ${await folio("caching:disk")}`);
});

test("a cached index follows a directive that is translated in place", async () => {
  const module = (body) => `<modulesynopsis><name>mod_cache</name>${body}</modulesynopsis>`;
  const directive = module("<directivesynopsis><name>CacheDisable</name></directivesynopsis>");
  const root = manual("Apache", {
    "mod/mod_cache.xml": directive,
    "mod/mod_cache.xml.fr": module(""),
  });
  const entries = async () => withoutNumbers((await indexOf({ root, lang: "fr" })).lines);
  expect(await entries()).toContain("bypassing for a URL");
  writeFiles(root, { "mod/mod_cache.xml.fr": directive });
  expect(await entries()).toContain("exclure une URL");
});

describe.each(["en", "fr"])("the list %s", (lang) => {
  const file = path.join(PROJECT, "data", "index", `${lang}.json`);
  const edits = JSON.parse(readFileSync(file, "utf8")).index;

  test("is a valid template", () => {
    expect(loadDesign({ template: file }, () => {}).index).toHaveLength(edits.length);
  });

  test("refers only to subjects that have places, and gives no subject two meanings", () => {
    const subjects = new Set(edits.flatMap(({ subject, places }) => (places ? subject : [])));
    const targets = edits.flatMap(({ see = [], seeAlso = [] }) => [see, seeAlso].flat());
    expect(targets.filter((name) => !subjects.has(name))).toEqual([]);
    const lines = edits.flatMap(({ subject, subentry = "", see, places }) =>
      see
        ? [subject.toLowerCase()]
        : places
          ? [[subject, subentry || []].flat().join(": ").toLowerCase()]
          : [],
    );
    expect(lines.filter((line, at) => lines.indexOf(line) !== at)).toEqual([]);
    expect(edits.filter(({ subject, see }) => see && subjects.has(subject))).toEqual([]);
  });
});

test("any glossary and any edits give references that end at an entry with pages", () => {
  const lists = readSubjectLists(["fr", "en"]);
  const subjects = fc.constantFrom(
    ...lists.flatMap(({ edits }) => edits.map(({ subject }) => subject)),
  );
  const near = subjects.chain((name) => fc.constantFrom(name, name.replace(/s$/, "")));
  const terms = fc.array(fc.tuple(near, near, fc.constantFrom("en", "fr")), { maxLength: 40 });
  const edits = fc.array(fc.record({ subject: near, see: near }), { maxLength: 20 });
  const chapter = { document: "glossary", name: "", lang: "en", firstPageNumber: 1 };
  const locate = (place) => ({ chapter, page: 0, lang: place.length % 2 ? "fr" : "en" });
  const book = { lang: "fr", isWhole: false, locate, usesName: () => false };
  const property = fc.property(terms, edits, (terms, edits) => {
    const editing = { book, lists, edits, report: () => {} };
    const index = new GeneralIndex(builtInMessages("fr"), builtInMessages, editing);
    for (const [name, other, lang] of terms) {
      const term = { kind: "glossary", key: name, label: `${name} (${other})`, defines: true };
      index.add({ ...chapter, lang }, [[term, 0]]);
    }
    const entries = index.document(0).inColumns.filter(({ kind }) => kind === "index-entry");
    const isReference = ({ spans }) => spans[1]?.text.includes("voir");
    const ends = new Set(
      entries.filter((entry) => !isReference(entry)).map(({ guideWord }) => guideWord),
    );
    expect(entries.filter(isReference).filter(({ spans }) => !ends.has(spans[2].text))).toEqual([]);
  });
  // "logs" takes over "Log", and "logging", which refers to "logs", has the same stem.
  const examples = [[[["Log", "Journal", "en"]], []]];
  fc.assert(property, { seed: 1, numRuns: 15, examples });
});
