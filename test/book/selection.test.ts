import path from "node:path";
import { describe, expect, test } from "vitest";
import { book } from "../../src/index.js";
import { edit, FIXTURES, folderWith, manualWith } from "../support/files.js";
import { inspect } from "../support/inspect.js";
import { cli } from "../support/print.js";

const INDEXES = ["mod/directives", "mod/index", "mod/overrides", "mod/quickreference"];

async function documentsOf(options) {
  const result = await book({ root: FIXTURES, output: folderWith(), ...options });
  const pdf = await inspect(result.outputs[0].file);
  const names = Object.keys(await pdf.document.getDestinations()).filter(
    (name) => !name.includes(":"),
  );
  const ids = names.filter(
    (name) => ![...INDEXES, "index", "general-index", "changes"].includes(name),
  );
  return { ...result, pdf, names, ids, modules: ids.filter((id) => id.startsWith("mod/")) };
}

describe("only", () => {
  test.each([
    [["mod_echo"], ["mod/mod_echo"]],
    [["echo_module"], ["mod/mod_echo"]],
    [["docs/manual/mod/mod_echo.xml"], ["mod/mod_echo"]],
    [[path.join(FIXTURES, "start.xml.de")], ["start"]],
    [["glossary, herond,core.html.en"], ["glossary", "mod/core", "programs/herond"]],
    [["{start,routing}"], ["routing", "start"]],
    [["faq", "!speed"], ["faq/index"]],
    [["!mod", "!faq/*", "!*o*"], ["start"]],
  ])("%j holds %j, and warns of nothing else", async (only, ids) => {
    const found = await documentsOf({ only, strict: true });
    expect([found.ids, found.ok]).toEqual([ids, true]);
  });

  test("an index can be taken out too", async () => {
    const { names } = await documentsOf({ only: ["core", "!quickreference"] });
    expect(INDEXES.filter((id) => !names.includes(id))).toEqual(["mod/quickreference"]);
  });

  test.each([
    [["mod_ecko"], "did you mean mod/mod_echo?"],
    [["start", "!glosary"], "did you mean glossary?"],
    [["start", "!start"], "leaves none"],
    [[""], "matches no document"],
  ])("%j is refused: %s", async (only, message) => {
    await expect(documentsOf({ only })).rejects.toThrow(message);
  });
});

describe("modules", () => {
  const ECHO = ["mod/core", "mod/mod_echo", "mod/mpm_common"];

  test.each([
    [
      "httpd -M",
      "AH00558: no name is set\nLoaded Modules:\n core_module (static)\n http_module (static)\n echo_module (shared)\n",
    ],
    [
      "a configuration",
      "Listen 80\r\n#LoadModule pond_module mod_pond.so\r\n  loadmodule echo_module modules/mod_echo.so\r\n",
    ],
    ["names", ["mod_echo.c, http_core.c"]],
    ["a name", "echo"],
    [
      "a file in UTF-16",
      path.join(folderWith({ list: Buffer.from("\ufeffecho_module\r\n", "utf16le") }), "list"),
    ],
  ])("%s keeps the guides and those modules", async (_, modules) => {
    const found = await documentsOf({ modules });
    expect([found.modules, found.diagnostics]).toEqual([ECHO, []]);
    expect(found.ids).toEqual(expect.arrayContaining(["start", "glossary", "faq/speed"]));
    expect(found.pdf.pages[0].text).toContain("modules of one server: 3 of 5");
    const index = found.pdf.pages[(await found.pdf.destination("mod/directives")).page];
    expect(index.text).toContain("IdleLimit");
    expect(index.text).not.toContain("PondSize");
  });

  test("an MPM is known by its name, a module by its identifier, and one that is missing is a warning", async () => {
    const root = manualWith();
    edit(root, "mod/mod_pond.xml", "pond_module", "lake_module");
    const file = path.join(
      folderWith({ list: "mpm_wader_module\nlake_module\n  php_module" }),
      "list",
    );
    const found = await documentsOf({ root, modules: file });
    expect(found.modules).toEqual(["mod/core", "mod/mod_pond", "mod/mpm_common", "mod/wader"]);
    expect(found.diagnostics).toContainEqual(
      expect.objectContaining({ code: "unknown-module", file, line: 3, column: 3 }),
    );
  });

  test.each([
    ["\n", "is empty"],
    ["sh: apachectl: not found", "no module's name"],
    ["none.txt", "cannot read"],
  ])("%j is an error", async (modules, message) => {
    expect(await book({ root: FIXTURES, output: folderWith(), modules })).toMatchObject({
      ok: false,
      outputs: [],
      diagnostics: [{ code: "modules", message: expect.stringContaining(message) }],
    });
  });

  test("with since, it lists the changes of those modules alone, and a directive that left them as moved", async () => {
    const since = manualWith();
    const directive = (name) =>
      `<directivesynopsis><name>${name}</name></directivesynopsis></modulesynopsis>`;
    const root = manualWith();
    edit(since, "mod/mod_echo.xml", "</modulesynopsis>", directive("Rover"));
    edit(root, "mod/mod_pond.xml", "</modulesynopsis>", directive("Rover"));
    edit(root, "mod/mod_pond.xml", "</modulesynopsis>", directive("Other"));
    for (const choice of [{ modules: "echo" }, { only: ["mod_echo"], onlyChanged: true }]) {
      expect((await documentsOf({ root, since, ...choice })).changes).toMatchObject([
        { change: "changed", kind: "document", id: "mod/mod_echo" },
        {
          change: "moved",
          kind: "directive",
          id: "mod/mod_pond:rover",
          from: "mod/mod_echo:rover",
        },
      ]);
    }
  });

  test("- is standard input", () => {
    const run = cli(["book", "--root", FIXTURES, "--only", "mod", "--modules", "-", "--json"], {
      input: "sedge_module (shared)",
    });
    expect(JSON.parse(run.stdout)).toMatchObject({
      ok: true,
      diagnostics: [{ code: "unknown-module" }],
    });
  });
});
