// A stored fragment is never taken for another. Each plan differs from one before it in a single
// input of the key of the fragment that is called "subject".
import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { merge } from "../../src/merge/merge.js";
import { PageMap } from "../../src/merge/page-map.js";
import { paragraph, span } from "../../src/model/document.js";
import { readPixels } from "../../src/read/images/image.js";
import { openThread } from "../../src/tasks/context.js";
import { perform } from "../../src/tasks/tasks.js";
import { loadDesign } from "../../src/template/load-design.js";
import { FIXTURES, folderWith } from "../support/files.js";

const design = loadDesign({});
design.runningHeads.book.footInner = "{part} {manual} {pages}";
const workspace = folderWith();
const thread = openThread({ design, workspace });

const text = (words, to = undefined) =>
  paragraph([span(words, { lang: "en", link: to && { to, cited: true } })]);
const lines = (count) => Array.from({ length: count }, () => text("A line."));
const figure = (name) => {
  const image = readPixels(readFileSync(path.join(FIXTURES, "images", name)));
  return { kind: "figure", image, alt: "x", width: 20, height: 20 };
};
const links = (count) => [
  paragraph(
    Array.from({ length: count }, () => text("x ", { url: "https://a.example/" }).spans[0]),
  ),
];

async function section(document, blocks) {
  const { value } = await perform(
    { kind: "generated", input: { title: document, lang: "en", blocks } },
    thread,
  );
  return { role: "document", file: value.file, pageCount: value.pageCount, document };
}

async function plans() {
  const subjectWith = (words) =>
    section("subject", [
      { kind: "kicker" },
      { kind: "heading", level: 1, spans: [span(words, { lang: "en" })] },
      text("itself", { document: "subject" }),
      text("elsewhere", { document: "absent" }),
      figure("hits.gif"),
    ]);
  const [subject, reworded] = [await subjectWith("One"), await subjectWith("Two")];
  const [short, long] = [await section("short", lines(1)), await section("long", lines(60))];
  const linked = await section("linked", links(50));
  const pictured = await section("pictured", [figure("hits.gif")]);
  const logo = async (name) => ({
    file: (await section("", [figure(name)])).file,
    id: figure(name).image.id,
    aspect: 1,
  });
  const labels = { manual: "M", version: "1", pageOfPages: "", continued: "", pageReference: "" };
  const base = {
    kind: "book",
    title: "T",
    lang: "en",
    website: "https://a.example/",
    labels,
    date: 0,
  };
  const of = (...pdfs) => ({ ...base, pdfs });
  const usual = of(short, subject, long);
  const fillers = Array.from({ length: 127 }, (_, index) => ({
    ...short,
    document: `filler${index}`,
  }));
  const lastVolume = { name: "last.pdf", title: "T", firstPageNumber: 500, pdfs: [linked] };
  return {
    usual,
    role: of(short, { ...subject, role: "cover" }, long),
    document: of(short, { ...subject, document: "renamed" }, long),
    partTitle: of(short, { ...subject, partTitle: "Part" }, long),
    kicker: of(short, { ...subject, kicker: "Kicker" }, long),
    digest: of(short, reworded, long),
    firstPage: of(long, subject, short),
    range: of(linked, subject, long),
    newImages: of(pictured, subject, long),
    firstBodyPage: of({ ...short, role: "contents" }, subject, long),
    // More pages take as many ids as the links did.
    fewPages: of(linked, subject, short),
    pageCount: of(short, subject, ...fillers),
    // The last volume's last number is the same for both.
    lastPageNumber: { ...usual, otherVolumes: [lastVolume] },
    firstPageNumber: { ...usual, otherVolumes: [lastVolume], firstPageNumber: 7 },
    kind: { ...usual, kind: "page" },
    lang: { ...usual, lang: "de" },
    website: { ...usual, website: "https://b.example/" },
    labels: { ...usual, labels: { ...labels, manual: "N" } },
    logo: { ...usual, logo: await logo("marsh.jpg") },
    otherLogo: { ...usual, logo: await logo("stages.png") },
  };
}

test("in any order of plans, stored fragments give the file that fresh ones give", async () => {
  const entries = Object.entries(await plans());
  const output = path.join(workspace, "out.pdf");
  const checksumOf = async (plan, cache = undefined) =>
    (await merge(plan, output, { design, fonts: thread.fonts, cache })).sha256;
  const fresh = new Map();
  for (const [name, plan] of entries) fresh.set(name, await checksumOf(plan));

  const [few, many] = ["fewPages", "pageCount"].map(
    (name) =>
      new PageMap(Object.fromEntries(entries)[name], design, thread.fonts.faceCount).pdfs[1],
  );
  expect(many.range).toEqual(few.range);

  const orders = fc.shuffledSubarray(entries, { minLength: entries.length });
  const [shuffled] = fc.sample(orders, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: 1 });
  for (const order of [entries, shuffled]) {
    const cache = { folder: folderWith(), salt: "" };
    for (const [name, plan] of order) {
      expect(await checksumOf(plan, cache), name).toBe(fresh.get(name));
    }
  }
});
