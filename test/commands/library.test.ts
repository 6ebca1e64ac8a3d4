import { execFileSync } from "node:child_process";
import { readdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { Writable } from "node:stream";
import { describe, expect, test } from "vitest";
import { book, check, page, release, UsageError } from "../../src/index.js";
import { FIXTURES, folderWith, manualPage, PROJECT } from "../support/files.js";
import { expectConsistent } from "../support/release.js";

const files = [path.join(FIXTURES, "routing.xml")];
const listenersOf = (stream) =>
  stream.eventNames().map((name) => [name, stream.listenerCount(name)]);

describe("a stream as the output", () => {
  test("has taken every byte, one piece at a time, when the call resolves, and is as it was", async () => {
    let [taken, mostWaiting] = [0, 0];
    const output = new Writable({
      highWaterMark: 1,
      write(piece, _, done) {
        mostWaiting = Math.max(mostWaiting, this.writableLength - piece.length);
        setTimeout(() => done(void (taken += piece.length)), 20);
      },
    });
    const { outputs } = await book({ root: FIXTURES, output });
    expect([taken, mostWaiting]).toEqual([outputs[0].bytes, 0]);
    expect([listenersOf(output), output.writableEnded]).toEqual([[], false]);
  });

  test.each([
    [
      "fails late",
      () => new Writable({ write: (piece, _, done) => setTimeout(done, 20, new Error("no room")) }),
      "no room",
    ],
    ["throws", () => new Writable({ write: () => JSON.parse("") }), "JSON"],
    [
      "is destroyed midway",
      () =>
        new Writable({
          write() {
            this.destroy();
          },
        }),
      "closed",
    ],
    ["has ended", () => new Writable().end(), "closed"],
  ])("that %s is cannot-write", async (_, make, cause) => {
    const output = make();
    expect(await page({ files, output })).toMatchObject({
      ok: false,
      outputs: [],
      diagnostics: [{ code: "cannot-write", message: expect.stringContaining(cause) }],
    });
    expect(listenersOf(output)).toEqual([]);
  });
});

test.each([
  [release, { langs: "de" }],
  [release, { keepGoing: "yes" }],
  [check, { files: "a.xml" }],
  [page, { files: "a.xml" }],
  [book, { output: 7 }],
  [book, { append: "a.pdf" }],
  [book, { onProgress: true }],
  [book, { onlyChanged: true }],
])("a wrong option is a UsageError that names it (%#)", async (command, options) => {
  const call = command({ root: FIXTURES, ...options });
  await expect(call).rejects.toThrow(UsageError);
  await expect(call).rejects.toThrow(`"${Object.keys(options)[0]}"`);
});

test.each([page, book, release, check])(
  "the caller's own exception comes back as it is (%#)",
  async (command) => {
    const own = new RangeError("mine");
    const output = folderWith();
    const onProgress = () => {
      throw own;
    };
    await expect(command({ root: FIXTURES, files, output, onProgress })).rejects.toBe(own);
    expect(readdirSync(output)).toEqual([]);
  },
);

test("a system error names its true cause", async () => {
  const folder = folderWith({ file: "" });
  symlinkSync("loop", path.join(folder, "loop"));
  const causes = await Promise.all([
    release({ root: FIXTURES, output: path.join(folder, "file", "pdf") }),
    check({ root: path.join(folder, "loop") }),
    page({ files: [path.join(folder, "x".repeat(300))] }),
  ]);
  expect(causes.map(({ diagnostics }) => diagnostics[0].message)).toEqual([
    "cannot write: a part of the path is not a folder",
    "too many symbolic links",
    "name too long",
  ]);
});

test.each([
  [book, { langs: ["de"] }, "lang"],
  [page, { outptu: "x" }, "output"],
  [release, { langs: ["fr"], keepgoing: true }, "keepGoing"],
  [check, { lang: "de" }, "langs"],
])(
  "an unknown option is a warning that does not fail strict (%#)",
  async (command, options, nearest) => {
    const root = folderWith({ "a.xml": manualPage(""), "a.xml.fr": manualPage("") });
    const output = command === check ? undefined : folderWith();
    const own = command === page && { files: [path.join(root, "a.xml")] };
    expect(await command({ root, output, strict: true, ...options, ...own })).toMatchObject({
      ok: true,
      diagnostics: [
        {
          severity: "warning",
          code: "unknown-option",
          message: expect.stringContaining(`nearest is "${nearest}"`),
        },
      ],
    });
  },
);

test.each([
  ["a flag", ["--input-type=module"], ""],
  ["NODE_OPTIONS", [], "--input-type=module"],
])("it works in a host that has --input-type as %s", (_, flags, NODE_OPTIONS) => {
  const script = `import { book } from "manual-pdf";
    const { ok } = await book(${JSON.stringify({ root: FIXTURES, only: ["glossary"], output: folderWith() })});
    console.log(ok);`;
  const env = { ...process.env, NODE_OPTIONS };
  expect(
    execFileSync(process.execPath, [...flags, "-e", script], {
      cwd: PROJECT,
      env,
      encoding: "utf8",
    }),
  ).toBe("true\n");
});

test("of two releases in one process one is refused", async () => {
  const output = folderWith();
  const results = await Promise.all(
    [1, 2].map(() => release({ root: FIXTURES, output, langs: ["fr"] })),
  );
  expect(results.map(({ published }) => published).sort()).toEqual([false, true]);
  expect(results.find(({ ok }) => !ok).diagnostics[0].message).toContain(
    "another run has the lock",
  );
  expectConsistent(output);
});
