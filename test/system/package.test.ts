// Installs the package as its users do. It needs git and the npm registry.
import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, lstatSync, readdirSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { blocksOf } from "../support/docs.js";
import { FIXTURES, folderWith, PROJECT, writeFiles } from "../support/files.js";
import { inspect } from "../support/inspect.js";

const run = (program, args, cwd, env = {}) =>
  execFileSync(program, args, {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
    env: { ...process.env, ...env },
  });

/** Makes any attempt to open a connection fail the run. */
const OFFLINE = `require("node:net").Socket.prototype.connect = () => process.exit(99);`;

function packed() {
  const folder = folderWith();
  run("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], PROJECT);
  return path.join(folder, readdirSync(folder)[0]);
}

/** A repository of the working tree as it is now, committed or not. */
function freshClone() {
  const folder = folderWith();
  const names = run(
    "git",
    ["ls-files", "-z", "--cached", "--others", "--exclude-standard"],
    PROJECT,
  ).split("\0");
  for (const name of names.filter(Boolean)) {
    cpSync(path.join(PROJECT, name), path.join(folder, name));
  }
  run("git", ["init", "-q"], folder);
  run("git", ["add", "-A"], folder);
  run(
    "git",
    ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "Snapshot"],
    folder,
  );
  return folder;
}

/** The README's two ways to install: from a tarball, and from a git address. */
const README_INSTALLS = blocksOf("README.md").filter(({ text }) => text.includes("npm install"));

describe.each(["11", "latest"])("with npm %s", (version) => {
  const npm = folderWith();
  beforeAll(() => {
    run("npm", ["install", "--prefix", npm, "--no-audit", "--no-fund", `npm@${version}`], npm);
  }, 600_000);

  test.each([0, 1])(
    "the README's install %i gives a command that prints a book",
    async (index) => {
      const [prefix, cwd] = [folderWith(), folderWith()];
      const env = {
        PATH: [path.join(npm, "node_modules", ".bin"), process.env.PATH].join(path.delimiter),
        npm_config_prefix: prefix,
        // The npm that runs the tests has set this to the machine's own folder.
        npm_config_global_prefix: prefix,
      };
      run("sh", ["-ec", README_INSTALLS[index].text], freshClone(), env);
      run(path.join(prefix, "bin", "manual-pdf"), ["book", "--root", FIXTURES], cwd);
      expect((await inspect(path.join(cwd, "manual.en.pdf"))).text).toContain("Heron Web Server");
      expect(
        readdirSync(path.join(prefix, "lib/node_modules/manual-pdf/node_modules")),
      ).not.toContain("typescript");
    },
    600_000,
  );
});

const SOURCES = [
  ["npm pack", packed],
  ["a git URL", () => `git+${pathToFileURL(freshClone()).href}`],
];

describe.each(SOURCES)("installed from %s", (_, source) => {
  const cwd = folderWith({ "package.json": '{"type": "module"}', "offline.cjs": OFFLINE });
  beforeAll(() => {
    run("npm", ["install", "--no-audit", "--no-fund", "--allow-git=root", source()], cwd);
    copyFileSync(path.join(FIXTURES, "start.xml.ja"), path.join(cwd, "start.xml.ja"));
  }, 600_000);

  test("it prints a Japanese page with no network", async () => {
    run(path.join(cwd, "node_modules", ".bin", "manual-pdf"), ["page", "start.xml.ja"], cwd, {
      NODE_OPTIONS: "--require ./offline.cjs",
    });
    expect((await inspect(path.join(cwd, "start.ja.pdf"))).text).toContain("はじめの一歩");
  });

  test("it takes under 150 MB with its dependencies", () => {
    const folder = path.join(cwd, "node_modules");
    const sizes = readdirSync(folder, { recursive: true }).map(
      (name) => lstatSync(path.join(folder, name)).blocks * 512,
    );
    expect(sizes.reduce((total, size) => total + size)).toBeLessThan(150e6);
  });

  test("its library has types, and exports no more than it promises", () => {
    const script = `import * as library from "manual-pdf";
      const result = await library.book({ root: ${JSON.stringify(FIXTURES)}, onProgress: ({ done }) => void done.toFixed() });
      console.log(Object.keys(library).join(), result.outputs[0]?.title);`;
    writeFiles(cwd, { "use.js": script, "use.ts": script });
    expect(run(process.execPath, ["use.js"], cwd)).toBe(
      "UsageError,book,check,page,release Heron Web Server 3.1\n",
    );
    const types = ["--types", "node", "--typeRoots", path.join(PROJECT, "node_modules", "@types")];
    const compiler = path.join(PROJECT, "node_modules", "typescript", "bin", "tsc");
    expect(
      run(
        process.execPath,
        [compiler, "--noEmit", "--strict", "--module", "nodenext", ...types, "use.ts"],
        cwd,
      ),
    ).toBe("");
  });
});
