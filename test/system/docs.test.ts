// Runs the example commands of the README and the docs, each page in a fresh repository like httpd's.
// With REAL_MANUAL and OLDER_MANUAL, it runs those that show their output, and compares that too.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { blocksOf, commandsOf, DOC_PAGES } from "../support/docs.js";
import {
  commitAll,
  edit,
  FIXTURES,
  folderWith,
  manualPage,
  PROJECT,
  writeFiles,
} from "../support/files.js";
import { git, mirrorRevision } from "../support/history.js";
import { MAIN } from "../support/print.js";

const { REAL_MANUAL, OLDER_MANUAL } = process.env;
const debian = folderWith();
const original = folderWith();
const bin = folderWith({ "manual-pdf": `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n` });

const moduleNamed = (name, summary) =>
  `<modulesynopsis><name>${name}</name><description>A module</description><status>Base</status><summary><p>${summary}</p></summary></modulesynopsis>`;
/** The documents that the examples name, and that the sample manual lacks. */
const STAND_INS = {
  "mod/mod_alias.xml": moduleNamed("mod_alias", "See <module>mod_rewrite</module>."),
  "mod/mod_rewrite.xml": moduleNamed("mod_rewrite", "Text"),
  "mod/mod_ssl.xml": moduleNamed("mod_ssl", "Text"),
  "ssl/index.xml": manualPage("<p>Text</p>"),
};

beforeAll(() => {
  chmodSync(path.join(bin, "manual-pdf"), 0o755);
  const root = path.join(original, "docs", "manual");
  const checkOut = (manual) => {
    rmSync(root, { recursive: true, force: true });
    cpSync(manual, root, { recursive: true });
    execFileSync("chmod", ["-R", "u+w", root]);
    if (!REAL_MANUAL) writeFiles(root, STAND_INS);
  };
  checkOut(OLDER_MANUAL ?? FIXTURES);
  if (REAL_MANUAL) commitAll(original);
  else mirrorRevision(original, 344972);
  git(original, "tag", "2.4.54");
  checkOut(REAL_MANUAL ?? FIXTURES);
  if (!REAL_MANUAL) edit(root, "mod/core.xml", "<usage>", '<usage><a id="documentroot">New</a>');
  commitAll(original);
  if (REAL_MANUAL) return;
  // It is unpacked, since a container's dpkg often leaves /usr/share/doc out of an install.
  execFileSync("apt-get", ["download", "apache2-doc"], { cwd: debian, stdio: "pipe" });
  execFileSync("dpkg", ["--extract", readdirSync(debian)[0], "."], { cwd: debian });
}, 600_000);

/** Hooks and the install have tests of their own, and `npm test` cannot run inside itself. */
function isExample({ language, text }) {
  if (language === "console") return true;
  return (
    !REAL_MANUAL &&
    language === "sh" &&
    /apache2-doc|manual-pdf /.test(text) &&
    !/^(#!|npm )/.test(text)
  );
}

/** Returns a pattern for the output that a page shows. Times and sizes vary, and `…` is any lines. */
function patternOf(shown) {
  const lines = shown.map((line) =>
    line === "…"
      ? "(.*\\n)*?"
      : `${line.replace(/[\d.]+ (s|kB|MB)\b|[$()*+.?[\\\]^{|}]/g, (found, unit) => (unit ? `[\\d.]+ ${unit}` : `\\${found}`))}\\n`,
  );
  return new RegExp(`^${lines.join("")}$`);
}

test.each(DOC_PAGES.filter((page) => blocksOf(page).some(isExample)))(
  "the examples of %s work",
  (page) => {
    const cwd = folderWith();
    cpSync(original, cwd, { recursive: true });
    mkdirSync(path.join(cwd, "node_modules"));
    symlinkSync(PROJECT, path.join(cwd, "node_modules", "manual-pdf"));
    const env = { ...process.env, PATH: `${bin}:${process.env.PATH}:/usr/sbin` };
    for (const block of blocksOf(page)) {
      if (block.file) writeFiles(cwd, { [block.file]: block.text });
      for (const { command, shown } of isExample(block) ? commandsOf(block) : []) {
        const local = command
          .replace("/srv/httpd", cwd)
          .replace(" /usr/share/doc/", ` ${debian}/usr/share/doc/`)
          .replace(" --watch", "");
        const run = spawnSync("bash", ["-o", "pipefail", "-c", `exec 2>&1; ${local}`], {
          cwd,
          env,
        });
        const output = String(run.stdout).replace(/^\d+\/\d+ (layout|bind|check) .*\n/gm, "");
        const findsFaults = shown.some((line) => /^The change brings \d/.test(line));
        expect(run.status, `${command}\n${output}`).toBe(findsFaults ? 1 : 0);
        if (REAL_MANUAL) expect(output, command).toMatch(patternOf(shown));
      }
    }
  },
  600_000,
);
