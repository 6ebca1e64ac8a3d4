// The reader of configurations, held against Debian's apache2.
import { execFileSync } from "node:child_process";
import { readdirSync, statSync, symlinkSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/diagnostic.js";
import { readConfiguration } from "../../src/read/config/configuration.js";
import { wordsOf } from "../../src/read/config/syntax.js";
import { APACHE, loads, MODULES } from "../support/apache.js";
import { configurations, writtenOut } from "../support/configurations.js";
import { folderWith } from "../support/files.js";

const DUMPS = ["-t", "-DDUMP_INCLUDES", "-DDUMP_MODULES", "-DDUMP_RUN_CFG"];

const SEARCH = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 300),
};
const START = `${loads("mpm_event")}
ServerName localhost
DocumentRoot .
ErrorLog /dev/null
Include main.conf`;
const about = execFileSync("sh", ["-c", `${APACHE} -v; ${APACHE} -l`], { encoding: "utf8" });
const BUILD = { version: /Apache\/([\d.]+)/.exec(about)[1], compiledIn: about.match(/\w+\.c\b/g) };

function dumpOf(program, ...args) {
  const dump = execFileSync(program, [...args, ...DUMPS], { encoding: "utf8", stdio: "pipe" });
  const all = (pattern) => [...dump.matchAll(pattern)].map(([, found]) => found);
  return {
    files: all(/^ +\((?:\*|\d+)\) (.*)$/gm).map((file) => path.normalize(file)),
    modules: all(/^ (\w+) \(shared\)$/gm),
    // httpd lists them in an order of its own.
    marks: all(/^Define: (m\d+=.*)$/gm).sort(),
  };
}

function ours(file, options = {}) {
  const files = [];
  const report = (found) => expect.fail(found.message);
  const { loaded, uses } = readConfiguration(file, {
    ...options,
    onInput: (each) => files.push(each),
    report,
  });
  const defines = uses.filter(({ name, value }) => /^define$/i.test(name) && /^m\d/.test(value));
  return {
    files: files.slice(1).filter((each) => statSync(each).isFile()),
    modules: [...new Set(loaded.map(({ name }) => name))],
    marks: defines.map(({ value }) => [...wordsOf(value)].join("=")).sort(),
  };
}

test("Debian's own configuration gives the same files and modules, with no environment", () => {
  const theirs = dumpOf("/usr/sbin/apache2ctl");
  expect(theirs.modules).toContain("alias_module");
  expect(ours("/etc/apache2/apache2.conf")).toEqual(theirs);
});

test("so do random ones, and the same values", () => {
  const property = fc.property(configurations, fc.constantFrom("\n", "\r\n"), (items, lineEnd) => {
    const folder = folderWith({ ...writtenOut(items, lineEnd).files, "httpd.conf": START });
    const file = path.join(folder, "httpd.conf");
    expect(ours(file)).toEqual(dumpOf(APACHE, "-d", folder, "-f", file));
  });
  fc.assert(property, SEARCH);
});

/** Gives what each reader makes of a folder's httpd.conf, which is "refused" if it has a fault. */
function bothReadingsOf(folder) {
  const file = path.join(folder, "httpd.conf");
  const unlessRefused = (read, isRefusal) => {
    try {
      const { modules, marks } = read();
      return { modules, marks: [...new Set(marks)] };
    } catch (thrown) {
      if (isRefusal(thrown)) return "refused";
      throw thrown;
    }
  };
  return [
    unlessRefused(
      () => ours(file, BUILD),
      (thrown) => thrown instanceof InputError,
    ),
    unlessRefused(
      () => dumpOf(APACHE, "-d", folder, "-f", file),
      ({ status }) => status === 1,
    ),
  ];
}

test("so do ones with versions, macros and odd ends, and the same ones are refused", () => {
  const [major, minor, patch] = BUILD.version.split(".").map(Number);
  const numbers = [
    "2",
    "2.2",
    `${major}.${minor}`,
    BUILD.version,
    `${major}.${minor}.${patch + 1}`,
  ];
  const pick = (...values) => fc.constantFrom(...values);
  const joined = (...parts) => fc.tuple(...parts).map((each) => each.join(""));
  const not = pick("", "!");
  const opening = fc.oneof(
    joined(
      pick("<IfVersion "),
      not,
      pick("=", "==", "<", "<=", ">", ">="),
      pick(" "),
      pick(...numbers),
      pick(">"),
    ),
    pick(
      "<IfVersion 2.4>",
      "<IfVersion ~ ^2\\.4>",
      "<IfVersion !~ ^2.2>",
      "<IfVersion = /^2.[02]/>",
    ),
    joined(
      pick("<IfModule "),
      not,
      pick(
        "event.c",
        "mod_mpm_event.c",
        "mpm_event_module",
        "event_module",
        "MOD_SO.c",
        "mod_so.c",
        "mod_core.c",
        "mod_macro",
        "worker.c",
      ),
      pick(">"),
    ),
    pick("<IfDefine A>", "<IfDefine !A>", '<If "true">'),
  );
  const { lines } = fc.letrec((tie) => ({
    lines: fc.array(tie("item"), { maxLength: 4 }).map((items) => items.flat()),
    item: fc.oneof(
      { maxDepth: 3 },
      pick(["Define m# v"], ["Define m# v"], ["Define A"], ["Use Mark m# 'a b'"]),
      pick(
        ["IncludeOptional links"],
        ["IncludeOptional links/*"],
        ["IncludeOptional links/a"],
        ["Include links"],
      ),
      tie("lines").map((body) => ["Use Open", ...body, "</If>"]),
      fc
        .tuple(opening, tie("lines"), pick("", "", "", " # old -> new"))
        .map(([start, body, rest]) => [start, ...body, `</${/\w+/.exec(start)}>${rest}`]),
    ),
  }));
  const macros = `${loads("macro")}
<Macro Mark $name @names>\nDefine $name @names\n</Macro>
<Macro Open>\n<If "true">\n</Macro>\n`;
  const verdicts = new Set();
  // Half of the files lose their last line, which may leave a section open.
  const property = fc.property(lines, fc.boolean(), (all, isCut) => {
    let count = 0;
    const text = all
      .slice(0, isCut ? -1 : undefined)
      .join("\n")
      .replaceAll("m#", () => `m${count++}`);
    const folder = folderWith({
      "httpd.conf": START,
      "main.conf": `${macros}${text}\n`,
      "links/b": "Define m9999 v",
    });
    symlinkSync("nowhere", path.join(folder, "links", "a"));
    const [our, their] = bothReadingsOf(folder);
    expect(our).toEqual(their);
    verdicts.add(their === "refused");
  });
  fc.assert(property, SEARCH);
  expect(verdicts.size).toBe(2);
});

test("IfModule knows each of Debian's modules by the same names", () => {
  // These are the modules that others depend on, and so they come first.
  const first = ["cache", "dav", "dbd", "ldap", "proxy", "session", "xml2enc"];
  const all = readdirSync(MODULES).flatMap(
    (file) => /^mod_(?!mpm_)(\w+)\.so$/.exec(file)?.[1] ?? [],
  );
  const stems = [
    ...all,
    "core",
    "http",
    "http_core",
    "so",
    "unixd",
    "event",
    "mpm_event",
    "mpm_worker",
  ];
  const tests = stems
    .flatMap((stem) => [
      `${stem}_module`,
      `mod_${stem}.c`,
      `${stem}.c`,
      `util_${stem}.c`,
      `mod_${stem}`,
    ])
    .map((name, index) => `<IfModule ${name}>\nDefine m${index} ${name}\n</IfModule>`);
  const text = [loads(...new Set([...first, ...all])), ...tests].join("\n");
  const [our, their] = bothReadingsOf(folderWith({ "httpd.conf": START, "main.conf": text }));
  expect(their.marks.length).toBeGreaterThan(2 * all.length);
  expect(our).toEqual(their);
});
