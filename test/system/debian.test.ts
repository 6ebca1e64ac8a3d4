// The administrator's own command, on Debian's apache2 and apache2-doc.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { folderWith, PROJECT } from "../support/files.js";
import { MAIN } from "../support/print.js";
import { popplerText } from "../support/readers.js";

const cwd = folderWith();
const root = path.join(cwd, "usr", "share", "doc", "apache2-doc", "manual");

// It is unpacked, since a container's dpkg often leaves /usr/share/doc out of an install.
beforeAll(() => {
  execFileSync("apt-get", ["download", "apache2-doc"], { cwd, stdio: "pipe" });
  execFileSync("dpkg", ["--extract", readdirSync(cwd)[0], "."], { cwd });
}, 600_000);

test.each([
  ["en", "DocumentRoot Directive"],
  ["de", "DocumentRoot-Direktive"],
  ["ja", "DocumentRoot ディレクティブ"],
])(
  "apachectl -M gives a book of the loaded modules in %s",
  (lang, heading) => {
    const command = '/usr/sbin/apachectl -M | "$@" book --modules - --json';
    const args = ["-c", `${command} --lang ${lang} --root "$0"`, root, process.execPath, MAIN];
    const { ok, outputs, diagnostics } = JSON.parse(
      spawnSync("sh", args, { cwd, encoding: "utf8" }).stdout,
    );
    expect(ok).toBe(true);
    const unexpected = [
      "unknown-module",
      "unknown-element",
      "missing-glyph",
      "missing-image",
      "not-a-document",
    ];
    expect(diagnostics.filter(({ code }) => unexpected.includes(code))).toEqual([]);

    const text = popplerText(outputs[0].file, "-layout");
    expect(text).toContain(heading);
    expect(text).toMatch(/alias_module[^]*autoindex_module/);
    expect(text).not.toMatch(/¶|mod_echo\.c/);
    if (lang !== "en") return;
    const verdicts = execFileSync(
      "npm",
      ["run", "-s", "validate", "--", "--json", outputs[0].file],
      { cwd: PROJECT },
    );
    expect(JSON.parse(verdicts).filter(({ checks }) => checks > 100_000)).toHaveLength(2);
  },
  600_000,
);
