import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { InputError } from "../../../src/base/diagnostic.js";
import { readConfiguration } from "../../../src/read/config/configuration.js";
import { readModuleList } from "../../../src/read/config/module-list.js";
import { wordsOf } from "../../../src/read/config/syntax.js";
import { configurations, writtenOut } from "../../support/configurations.js";
import { folderWith, writeFiles } from "../../support/files.js";

const SEARCH = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 150),
};

function readIn(folder, { main = "main.conf", ...options } = {}) {
  const warnings = [];
  const surroundings = { ...options, onInput() {}, report: (found) => warnings.push(found) };
  const found = readConfiguration(path.join(folder, main), surroundings);
  // Each test marks the lines that should count with `Mark`.
  const marks = found.uses.filter(({ name }) => name === "Mark").map(({ value }) => value);
  return { ...found, marks, warnings };
}

const read = (text, others = {}, options = {}) =>
  readIn(folderWith({ "main.conf": text, ...others }), options);

function errorOf(work) {
  try {
    work();
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    const { code, file, line, message } = thrown.diagnostic;
    return `${code} ${path.basename(file)}:${line} ${message}`;
  }
  return "no error";
}

afterEach(() => vi.unstubAllEnvs());

test("a random configuration gives the lines that apply, in order and with their places", () => {
  const property = fc.property(configurations, fc.constantFrom("\n", "\r\n"), (items, lineEnd) => {
    const { files, marks, loaded } = writtenOut(items, lineEnd);
    const folder = folderWith(files);
    const found = readIn(folder);
    const defined = found.uses
      .filter(({ name, value }) => /^define$/i.test(name) && value.startsWith("m"))
      .map(({ value: both, at }) => {
        const [name, value] = wordsOf(both);
        return { name, value, file: path.relative(folder, at.file), line: at.line };
      });
    expect(defined).toEqual(marks);
    expect([...new Set(found.loaded.map(({ name }) => name))]).toEqual(loaded);
    expect(found.warnings).toEqual([]);
  });
  fc.assert(property, SEARCH);
});

test("any text is read or refused at a line, and no message repeats an argument", () => {
  const starts = ["Include ", "IncludeOptional ", "Define X ", "ServerRoot ", "LoadModule ", "A "];
  const sections = ["<IfModule ", "<IfDefine !", "<Macro ", "</IfModule ", "</Macro ", "< "];
  starts.push("Use ", "<IfVersion ~ ", "<Macro X $a>\n$a Use X $a\n</Macro>\nUse X ");
  const pieces = [..."\"'<>*[]\0 ", "${", "}", "${X}", "s3cret", "main.conf"];
  const line = fc
    .tuple(fc.constantFrom(...starts, ...sections), fc.array(fc.constantFrom(...pieces)))
    .map(([start, rest]) => `${start}${rest.join("")}`);
  const property = fc.property(fc.array(line, { maxLength: 5 }), (lines) => {
    let warnings = [];
    const error = errorOf(() => ({ warnings } = read(lines.join("\n"))));
    expect(error).toMatch(/^(no error|config main\.conf:\d)/);
    expect(JSON.stringify([error, warnings])).not.toContain("s3cret");
  });
  fc.assert(property, { ...SEARCH, numRuns: SEARCH.numRuns * 4 });
});

describe("conditions", () => {
  const within = (section) => `<${section}>\nMark in\n</${section.split(" ")[0]}>\n`;

  test.each([
    ["IfDefine SSL", false],
    ["IfDefine !SSL", true],
    ["IfDefine ${UNSET}", true],
    ["IfModule mod_so.c", true],
    ["IfModule !core.c", false],
    ["IfModule ssl_module", false],
    ["IfModule event.c", true],
    ["IfModule mpm_prefork_module", false],
    ["IfModule mod_mpm_event.c", false],
    ["IfModule event_module", false],
    ["IfModule MOD_SO.c", false],
    ["IfModule mod_log_config.c", true],
    ["IfModule !mod_log_config.c", true],
    ["IfVersion < 2.0", true],
    ["IfFile /none", true],
  ])("<%s> counts: %s", (section, counts) => {
    const { marks } = read(`LoadModule mpm_event_module event.so\n${within(section)}`);
    expect(marks).toEqual(counts ? ["in"] : []);
  });

  test("the modules that are compiled in decide what was open", () => {
    const marksOf = (section) => read(within(section), {}, { compiledIn: ["mod_ssl.c"] }).marks;
    expect(marksOf("IfModule ssl_module")).toEqual(["in"]);
    expect(marksOf("IfModule mod_log_config.c")).toEqual([]);
  });

  test("what is defined in an undecided section leaves both branches open", () => {
    const text = `<IfVersion > 2>\nDefine A\n</IfVersion>\n${within("IfDefine A")}${within("IfDefine !A")}`;
    expect(read(text).marks).toEqual(["in", "in"]);
  });

  test.each([
    ["< 2.4", "2.4.60", []],
    [">= 2.4", "2.4.60", [true]],
    ["2.4", "2.4.60", []],
    ["!~ ^2\\.2", "2.4.60", [true]],
    [">= 2.4", "2.4", [true]],
    [">= 2.4.10", "2.4", [false]],
    ["~ (", "2.4.60", [false]],
  ])("<IfVersion %s> in %s gives lines that are certain: %j", (test, version, expected) => {
    const { uses } = read(within(`IfVersion ${test}`), {}, { version });
    expect(uses.slice(1).map(({ isCertain }) => isCertain)).toEqual(expected);
  });

  test("a value that is defined in an undecided section decides nothing", () => {
    const defines = "Define M a\nDefine a\n<IfFile x>\nDefine M b\n</IfFile>\nDefine N ${M}\n";
    const text = `${defines}${within("IfDefine ${N}")}Include \${M}.conf\nInclude \${M}.none`;
    const { uses, warnings } = read(text, { "b.conf": "Mark b" });
    expect(uses.filter(({ name }) => name === "Mark")).toMatchObject([
      { value: "in", isCertain: false },
      { value: "b", isCertain: false },
    ]);
    expect(warnings.map(({ line }) => line)).toEqual([11]);
  });

  test("a variable comes from Define, then from the environment, and else stays", () => {
    vi.stubEnv("ONE", "outer");
    vi.stubEnv("TWO", "second");
    const { marks } = read("Define ONE first\nMark ${ONE} ${TWO} ${THREE} ${map:ONE}");
    expect(marks).toEqual(["first second ${THREE} ${map:ONE}"]);
  });

  test("a program in a section is not taken for directives", () => {
    expect(read("<Perl>\nMark no;\n</x>\n</Perl>\nMark yes").marks).toEqual(["yes"]);
  });

  test("a line knows its context, through an Include too", () => {
    const { uses } = read("Mark 1\n<VirtualHost *>\nInclude a\n</VirtualHost>", {
      a: "Mark 2\n<Location />\n<IfDefine !A>\nMark 3\n</IfDefine>\n</Location>",
    });
    expect(uses.filter(({ name }) => name === "Mark").map(({ context }) => context)).toEqual([
      "server config",
      "virtual host",
      "directory",
    ]);
  });
});

describe("sections", () => {
  test.each([
    ["a true condition that is never closed", "<IfModule mod_so.c>\nMark a"],
    ["a remark after an end", "<VirtualHost *>\n</VirtualHost> # old -> new\nMark a"],
    [
      "a macro that opens one",
      "<Macro Open $h>\n<VirtualHost $h>\n</Macro>\nUse Open *\nMark a\n</VirtualHost>",
    ],
  ])("may have %s", (_, text) => {
    expect(read(text)).toMatchObject({ marks: ["a"], warnings: [] });
  });

  test("a macro's lines count where it is used, with its arguments and its own places", () => {
    const macros = "<Macro M $a $ab>\nMark $ab $a\n</Macro>\n<Macro Idle>\nMark no\n</Macro>";
    const { uses } = read(`${macros}\n<Files x>\nUse m 1 "2 3"\n</Files>`);
    expect(uses.filter(({ name }) => name === "Mark")).toMatchObject([
      { value: "2 3 1", context: "directory", at: { line: 2 } },
    ]);
  });
});

describe("files", () => {
  test.each([
    ["Mark a\nInclude none.conf", "config main.conf:2 Include finds no such file"],
    ["Include *.none", "config main.conf:1 Include finds no such file"],
    ["Include loop.conf", "config loop.conf:2 this makes a cycle"],
    ["IncludeOptional .", "config loop.conf:2 this makes a cycle"],
    ["\n<Directory />\nMark a", "config main.conf:2 this section is not closed"],
    ["<Directory />\n</Location>", "config main.conf:2 this end of a section is not that of"],
    ["<Directory />\nInclude end.txt", "config end.txt:1 this end of a section has no start"],
    ["<Directory /\n</Directory>", 'config main.conf:1 this section\'s start lacks its ">"'],
    ["<IfDefine A>\nMark a", "config main.conf:1 this section is not closed"],
    ["<IfDefine !A>\n</IfDefine> # A", "config main.conf:2 this end of a section must stand alone"],
    ["<Macro A>\nUse A\n</Macro>\nUse A", "config main.conf:2 this makes a cycle"],
    ["Include /dev/zero", "config main.conf:1 only regular files"],
  ])("%j is an error", (text, expected) => {
    const others = text.includes("end.txt") ? { "end.txt": "</Directory>" } : {};
    expect(errorOf(() => read(text, { "loop.conf": "\nInclude main.conf", ...others }))).toContain(
      expected,
    );
  });

  test("a pipe is refused, and is not waited for", () => {
    const folder = folderWith({ "main.conf": "Include pipe" });
    execFileSync("mkfifo", [path.join(folder, "pipe")]);
    expect(errorOf(() => readIn(folder))).toContain("only regular files");
  });

  test("what may be missing is no error", () => {
    const { marks, warnings } = read(
      "IncludeOptional none/*.conf\nInclude ${UNSET}/a\n<IfVersion 2>\nInclude b\n</IfVersion>\nMark a",
    );
    expect([marks, warnings.map(({ line }) => line)]).toEqual([["a"], [2, 4]]);
  });

  test("a file may be included twice, and may have a byte order mark", () => {
    const others = { a: "\ufeffMark a", b: Buffer.from("\ufeffMark b", "utf16le") };
    expect(read("Include a\nInclude b\nInclude a", others).marks).toEqual(["a", "b", "a"]);
  });

  test("a link that leads nowhere is an error only for Include", () => {
    const folder = folderWith({
      optional: "IncludeOptional sites",
      plain: "Include sites",
      "sites/b": "Mark b",
    });
    symlinkSync("nowhere", path.join(folder, "sites", "a"));
    expect(readIn(folder, { main: "optional" }).marks).toEqual(["b"]);
    expect(errorOf(() => readIn(folder, { main: "plain" }))).toContain("finds no such file");
  });

  test("lines that end in CR alone are read, with a warning that httpd would not", () => {
    expect(read("# old\rMark a\rMark b\r")).toMatchObject({
      marks: ["a", "b"],
      warnings: [{ line: 1, column: 6, message: expect.stringContaining("CR alone") }],
    });
  });

  test("paths start at the ServerRoot, with a warning if they fit a copy too", () => {
    const root = folderWith({ "a.conf": "Mark root", "b.conf": "Mark b" });
    const text = `ServerRoot "${root}"\nInclude a.conf\nInclude b.conf`;
    expect(read(text, { "a.conf": "Mark beside" })).toMatchObject({
      marks: ["root", "b"],
      warnings: [{ line: 2 }],
    });
  });

  test.each([
    ["nothing", {}],
    ["an empty folder of that name", { "conf.d/README": "" }],
    ["another kind of server", { "apache2.conf": "", "conf.d/a.conf": "Mark other" }],
  ])("a copy keeps its includes if its ServerRoot exists here, and holds %s", (_, files) => {
    const text = `ServerRoot "${folderWith(files)}"\nIncludeOptional conf.d/*.conf`;
    expect(read(text, { "conf.d/a.conf": "Mark a" })).toMatchObject({ marks: ["a"], warnings: [] });
  });

  test.each(["saved", "apache24", "usr/local/etc/apache24"])(
    "a copy of FreeBSD's layout in %s keeps its includes",
    (folder) => {
      const files = {
        [`${folder}/httpd.conf`]: 'ServerRoot "/usr/local"\nInclude etc/apache24/Includes/*.conf',
        [`${folder}/Includes/a.conf`]: "Mark a",
      };
      expect(readIn(folderWith(files), { main: `${folder}/httpd.conf` }).marks).toEqual(["a"]);
    },
  );

  test.each([
    ['ServerRoot "/opt/elsewhere"', "conf/extra/a.conf"],
    ['ServerRoot "/opt/elsewhere/"', "/opt/elsewhere/conf/extra/a.conf"],
    ['Define R "C:/Apache24"\nServerRoot "${R}"', '"c:\\Apache24\\conf\\extra\\a.conf"'],
    ["", "/usr/local/apache2/conf/extra/*.conf"],
  ])("a copy with %j finds %s", (start, included) => {
    for (const folder of ["conf", "saved"]) {
      const files = {
        [`${folder}/httpd.conf`]: `${start}\nInclude ${included}`,
        [`${folder}/extra/a.conf`]: "Mark a",
      };
      expect(readIn(folderWith(files), { main: `${folder}/httpd.conf` }).marks).toEqual(["a"]);
    }
  });

  test("in a copy, an absolute link leads to the copy and not to the original", () => {
    const original = folderWith({ "main.conf": "", "available/a.conf": "Mark original" });
    const copy = folderWith({
      "main.conf": `ServerRoot ${original}\nInclude enabled/*.conf`,
      "available/a.conf": "Mark copy",
    });
    mkdirSync(path.join(copy, "enabled"));
    symlinkSync(path.join(original, "available/a.conf"), path.join(copy, "enabled/a.conf"));
    expect(readIn(copy).marks).toEqual(["copy"]);
  });
});

describe("limits", () => {
  const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index));

  test("variables that double end at the longest line", () => {
    const lines = numbered(40, (at) => `Define V${at + 1} \${V${at}}\${V${at}}`);
    expect(errorOf(() => read(`Define V0 ab\n${lines.join("\n")}`))).toMatch(/^limit main.conf:24/);
  });

  test("so does a plain line", () => {
    expect(errorOf(() => read(`\nMark ${"x".repeat(2 ** 24)}`))).toMatch(/^limit main.conf:2/);
  });

  test("macros that double end at the size of a configuration", () => {
    const macros = numbered(40, (at) => `<Macro M${at + 1} $a>\nUse M${at} $a$a\n</Macro>`);
    expect(errorOf(() => read(`${macros.join("\n")}\nUse M40 ab`))).toMatch(/^limit .*64 MiB/);
  });

  test("files that each include the next end at httpd's depth", () => {
    const files = Object.fromEntries(numbered(200, (at) => [at, `Include ${at + 1}`]));
    expect(errorOf(() => read("Include 0", files))).toContain("more than 128 deep");
  });

  test("a file counts each time that it is included", () => {
    const others = { large: `#${"x".repeat(2 ** 23)}` };
    expect(errorOf(() => read("Include large\n".repeat(9), others))).toMatch(
      /^limit .*:8 .*64 MiB/,
    );
  });
});

describe("a list of modules", () => {
  const namesIn = (text, others = {}) => {
    const folder = folderWith(others);
    writeFiles(folder, { list: text });
    const fail = (found) => expect.fail(found.message);
    return readModuleList(path.join(folder, "list"), () => {}, fail).map(({ name }) => name);
  };

  test("has the output of httpd -l beside LoadModule lines", () => {
    const text = "Compiled in modules:\n  core.c\n  mod_so.c\nLoadModule a_module a.so";
    expect(namesIn(text)).toEqual(["core.c", "mod_so.c", "a_module"]);
  });

  test("has names below the output of httpd -M, and not its remarks", () => {
    const text =
      "AH00558: httpd: no name\nLoaded Modules:\n a_module (shared)\nrewrite\nmod_status.c, ssl";
    expect(namesIn(text)).toEqual(["a_module", "rewrite", "mod_status.c", "ssl"]);
  });

  test("is read as a configuration if it is one", () => {
    const text =
      "Include more/*.load\nLoadModule \\\n b_module b.so\n<IfDefine X>\nLoadModule c_module c.so\n</IfDefine>";
    expect(namesIn(text, { "more/a.load": "LoadModule a_module a.so" })).toEqual([
      "a_module",
      "b_module",
    ]);
  });
});
