import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { FIXTURES } from "../support/files.js";
import { printBook, printFile } from "../support/print.js";
import { get, raw, structureOf } from "../support/structure.js";

const ALLOWED_CHILDREN = {
  L: ["LI"],
  LI: ["Lbl", "LBody"],
  Table: ["TR"],
  TR: ["TH", "TD"],
  TOC: ["TOCI"],
  TOCI: ["Reference"],
};
const OPERATOR = /\((?:\\[^]|[^\\)])*\)|<<[^\n]*?>>BDC|BMC|EMC|\]TJ|re f|S Q|Do/g;

describe.each([
  ["a document", () => printFile(path.join(FIXTURES, "routing.xml"))],
  [
    "a German duplex book",
    () => printBook({ lang: "de", duplex: true, warnings: ["surplus-directive"] }),
  ],
])("%s", (_, print) => {
  let pdf, tree;
  beforeAll(async () => {
    pdf = await print();
    tree = await structureOf(pdf.file);
  });

  test("draws nothing that is neither tagged nor an artifact", () => {
    let drawn = 0;
    tree.pages.forEach((_, index) => {
      let depth = 0;
      for (const [operator] of tree.contentOf(index).matchAll(OPERATOR)) {
        if (operator.startsWith("(")) continue;
        if (/B[DM]C$/.test(operator)) depth++;
        else if (operator === "EMC") depth--;
        else expect([++drawn, depth > 0]).toEqual([drawn, true]);
      }
      expect(depth).toBe(0);
    });
    expect(drawn).toBeGreaterThan(100);
  });

  test("has a parent tree that agrees with its pages", () => {
    tree.pages.forEach(({ node }, index) => {
      const marks = [...tree.contentOf(index).matchAll(/<<\/MCID (\d+)>>BDC/g)].map((match) =>
        Number(match[1]),
      );
      const owners = tree.leaves
        .filter(({ page }) => page === index)
        .sort((a, b) => a.mark - b.mark);
      expect(owners.map(({ mark }) => mark)).toEqual(marks);
      const parents = tree.parentTree.get(get(node, "StructParents")?.asNumber())?.asArray() ?? [];
      expect(parents).toEqual(owners.map(({ element }) => element.ref));
    });
    for (const { dict, parent } of tree.elements.slice(1)) expect(raw(dict, "P")).toBe(parent.ref);
  });

  test("ties every link to a Link element, and describes it", () => {
    expect(tree.annotations).toHaveLength(pdf.links.length);
    for (const { element, page, ref } of tree.annotations) {
      const annotation = tree.context.lookup(ref);
      expect(element.role).toBe("Link");
      expect(tree.pages[page].node.Annots().asArray()).toContain(ref);
      expect(tree.parentTree.get(get(annotation, "StructParent").asNumber())).toBe(element.ref);
      expect(get(annotation, "Contents").decodeText()).not.toBe("");
    }
  });

  test("nests its elements as PDF/UA asks, and skips no heading level", () => {
    const roles = tree.elements.map(({ role }) => role);
    expect(roles).toEqual(
      expect.arrayContaining([
        "Document",
        "H1",
        "H2",
        "P",
        "L",
        "Table",
        "TH",
        "Figure",
        "Code",
        "Link",
        "Note",
        "BlockQuote",
      ]),
    );
    let level = 0;
    for (const { role, children, dict } of tree.elements) {
      if (role in ALLOWED_CHILDREN) {
        for (const child of children) expect(ALLOWED_CHILDREN[role]).toContain(child.role);
      }
      if (role === "TH") expect(get(get(dict, "A"), "Scope")).toBeDefined();
      if (role === "Figure") expect(get(dict, "Alt").decodeText()).toMatch(/\w+ \w+/);
      if (role === "Note") expect(get(dict, "ID")).toBeDefined();
      if (!/^H\d$/.test(role)) continue;
      expect(Number(role[1])).toBeLessThanOrEqual(level + 1);
      level = Number(role[1]);
    }
  });

  test("has its title in XMP and in the window bar, and claims both standards", async () => {
    const { metadata, info } = await pdf.document.getMetadata();
    expect(metadata.get("dc:title")).toBe(info.Title);
    expect(
      ["pdfuaid:part", "pdfaid:part", "pdfaid:conformance"].map((key) => metadata.get(key)),
    ).toEqual(["1", "2", "A"]);
    expect(await pdf.document.getViewerPreferences()).toMatchObject({ DisplayDocTitle: true });
    expect(await pdf.document.getMarkInfo()).toMatchObject({ Marked: true });
  });
});

test("the language is set on the book, and on the documents and directives that differ", async () => {
  const pdf = await printBook({ lang: "de", warnings: ["surplus-directive"] });
  const { catalog, leaves } = await structureOf(pdf.file);
  const languageOf = (text) => {
    const page = pdf.pageWith(text);
    const mark = Number(page.find(text).id.split("_mc")[1]);
    let { element } = leaves.find((leaf) => leaf.page === page.index && leaf.mark === mark);
    while (element && !element.lang) element = element.parent;
    return element?.lang ?? get(catalog, "Lang").decodeText();
  };
  expect(
    ["Der Pfad einer", "A patient server", "Between the arrival", "Noch nicht übersetzt"].map(
      languageOf,
    ),
  ).toEqual(["de", "en", "en", "de"]);
});
