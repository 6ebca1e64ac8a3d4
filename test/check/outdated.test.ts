// Whether a translation is outdated, by its comment, the English revision and the metafile.
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { check, page } from "../../src/index.js";
import { edit, folderWith, manualPage, manualWith } from "../support/files.js";
import { git, mirrorRevision } from "../support/history.js";
import { inspect } from "../support/inspect.js";
import { cli } from "../support/print.js";

const VARIANTS = {
  marked: '<variant outdated="yes">es</variant>',
  listed: "<variant>es</variant>",
  absent: "",
};

function manual(comment, keyword, variant) {
  return manualWith({
    "colophon.xml": `<!-- $LastChangedRevision${keyword ? `: ${keyword} ` : ""}$ -->${manualPage("<p>Reeds.</p>")}`,
    "colophon.xml.es": `${comment && `<!-- ${comment} -->`}${manualPage("<p>Juncos.</p>")}`,
    "colophon.xml.meta": `<metafile><variants><variant>en</variant>${VARIANTS[variant]}</variants></metafile>`,
  });
}

/** Returns the translation's state, and the revision that its translator is told to write. */
async function stateIn(root) {
  const { outdated, unknown, coverage } = await check({ root, langs: ["es"] });
  expect(coverage[0].outdated).toBe(outdated.length);
  const state = outdated.length > 0 ? "outdated" : unknown.length > 0 ? "unknown" : "current";
  const comment = [...outdated, ...unknown][0]?.comment;
  return comment ? `${state} ${/^<!-- English Revision: (\d+) -->$/.exec(comment)[1]}` : state;
}

test.each([
  ["English Revision: 200", 260, "listed", "outdated 260"],
  ["English revision : 200", 260, "absent", "outdated 260"],
  ["English Revision: 260", 260, "marked", "current"],
  ["English Revision: 260:260 (outdated)", 260, "listed", "current"],
  ["English Revision: 200:230 (outdated)", 260, "marked", "outdated 260"],
  ["English Revision: 200:230 (outdated)", undefined, "listed", "outdated 230"],
  ["English Revision: 200 (outdated: 230)", undefined, "absent", "outdated 230"],
  ["English Revision: 200", undefined, "marked", "outdated"],
  ["English Revision: 200", undefined, "listed", "current"],
  ["English Revision: 200", undefined, "absent", "unknown"],
  ["English Revision: 200 $", undefined, "listed", "unknown"],
  ["English Revision: 1.5", 260, "marked", "outdated 260"],
  ["", 260, "listed", "unknown 260"],
  ["", undefined, "marked", "outdated"],
])(
  "%j, with the English at %s and the metafile %s, is %s",
  async (comment, keyword, variant, state) => {
    expect(await stateIn(manual(comment, keyword, variant))).toBe(state);
  },
);

test("a git mirror's history gives the English revision, unless the clone is shallow", async () => {
  const root = manual("English Revision: 200", undefined, "listed");
  mirrorRevision(root, 200);
  edit(root, "glossary.xml", "<title>", "<title>New ");
  mirrorRevision(root, 230);
  expect(await stateIn(root)).toBe("current");
  const shallow = folderWith();
  git(shallow, "clone", "-q", "--depth=1", pathToFileURL(root).href, ".");
  expect(await stateIn(shallow)).toBe("current");
  edit(root, "colophon.xml", "Reeds", "Rushes");
  mirrorRevision(root, 260);
  expect(await stateIn(root)).toBe("outdated 260");
});

test("the list gives the line to write, and says what is unknown", () => {
  const list = (root) => cli(["check", "--lang", "es"], { cwd: root }).stdout;
  expect(list(manual("English Revision: 200", 260, "listed"))).toContain(
    "\n  When it is up to date, write: <!-- English Revision: 260 -->\n",
  );
  expect(list(manual("", undefined, "listed"))).toMatch(
    /^colophon.xml.es: unknown whether it is outdated$[^]*Outdated +Unknown\nes .* 0 +1$/m,
  );
});

test("a PDF's notice follows the same rule, also from the cache", async () => {
  const root = manual("English Revision: 200", 200, "marked");
  const printed = async () => {
    const { outputs } = await page({ root, files: ["colophon.xml.es"], output: folderWith() });
    return (await inspect(outputs[0].file)).text;
  };
  expect(await printed()).not.toContain("inglés");
  edit(root, "colophon.xml", "200", "260");
  expect(await printed()).toContain("inglés");
});
