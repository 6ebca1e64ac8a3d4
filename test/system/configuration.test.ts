// The reader of configurations, held against Debian's apache2.
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readConfiguration } from "../../src/read/config/configuration.js";
import { wordsOf } from "../../src/read/config/syntax.js";
import { configurations, writtenOut } from "../support/configurations.js";
import { folderWith } from "../support/files.js";

const DUMPS = ["-t", "-DDUMP_INCLUDES", "-DDUMP_MODULES", "-DDUMP_RUN_CFG"];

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

function ours(file) {
  const files = [];
  const report = (found) => expect.fail(found.message);
  const { loaded, uses } = readConfiguration(file, { onInput: (each) => files.push(each), report });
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
  const start = `LoadModule mpm_event_module /usr/lib/apache2/modules/mod_mpm_event.so
ServerName localhost
DocumentRoot .
ErrorLog /dev/null
Include main.conf`;
  const property = fc.property(configurations, fc.constantFrom("\n", "\r\n"), (items, lineEnd) => {
    const folder = folderWith({ ...writtenOut(items, lineEnd).files, "httpd.conf": start });
    const file = path.join(folder, "httpd.conf");
    expect(ours(file)).toEqual(dumpOf("/usr/sbin/apache2", "-d", folder, "-f", file));
  });
  fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 300),
  });
});
