// Fails every step of a release in turn, and follows each failure with every kind of next run.
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { disk } from "../../src/release/disk.js";
import { ReleaseFolder } from "../../src/release/folder.js";
import { publishedIn } from "../../src/release/manifest.js";
import { publish } from "../../src/release/publish.js";
import { reconcile } from "../../src/release/reconcile.js";
import { folderWith } from "../support/files.js";
import { expectConsistent } from "../support/release.js";

const ABOUT = { manual: { title: "Heron", version: "1" }, languages: [] };
const OLD = {
  "manual.en.pdf": "old",
  "manual.de.pdf": "old",
  "mod/a.pdf": "old",
  "gone/b.pdf": "old",
};
const NEW = {
  "manual.en.pdf": "new",
  "manual.de.pdf": "new",
  "mod/a.pdf": "new",
  "more/c.pdf": "new",
};
const STEPS = Object.keys(disk);

afterEach(() => vi.restoreAllMocks());

/** A release of some stand-ins for PDFs. A partial one keeps the others, as `--lang` does. */
async function run(output, files = undefined, isPartial = false) {
  const folder = await ReleaseFolder.open(output);
  try {
    await reconcile(
      folder,
      () => {},
      async (file) => ({ title: "T", lang: file.includes(".de.") ? "de" : "en", pages: 1 }),
    );
    if (!files) return;
    const made = Object.entries(files).map(([file, text]) => ({
      id: file.startsWith("manual") ? undefined : file.replace(".pdf", ""),
      variant: {
        language: file.includes(".de.") ? "de" : "en",
        ...folder.stageText(file, text),
        title: "T",
        pages: 1,
        outdated: false,
        fingerprint: "",
      },
    }));
    const kept = publishedIn(folder.previousManifest).filter(
      ({ variant }) => isPartial && !(variant.file in files) && folder.hasFileWithChecksum(variant),
    );
    publish([...made, ...kept], ABOUT, folder, () => {});
  } finally {
    await folder.close();
  }
}

/** A run whose nth step fails, and for a kill every later one too. False if it has fewer steps. */
async function interrupted(nth, isKill, work) {
  let count = 0;
  for (const name of STEPS) {
    const real = disk[name];
    vi.spyOn(disk, name).mockImplementation((...args) => {
      if (++count === nth || (isKill && count > nth)) {
        throw Object.assign(new Error("stopped"), { code: "EIO", syscall: name });
      }
      // No power is cut here, and syncing is most of the time.
      if (name !== "syncFolder") real(...args);
    });
  }
  await work().catch((thrown) => expect(thrown.message).toContain("stopped"));
  vi.restoreAllMocks();
  return count >= nth;
}

function expectNothingLost(output) {
  for (const name of ["manual.en.pdf", "manual.de.pdf", "mod/a.pdf"]) {
    expect(["old", "new", "next"]).toContain(readFileSync(path.join(output, name), "utf8"));
  }
}

function copyOf(folder) {
  const copy = folderWith();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

const NEXT_RUNS = {
  "one that fails at once": (output) => run(output),
  "one language": (output) => run(output, { "manual.en.pdf": "next" }, true),
  "a whole release": (output) => run(output, NEW),
  "one that is killed too": async (output) => {
    vi.restoreAllMocks();
    await interrupted(3, true, () => run(output, NEW));
    expectNothingLost(output);
    await run(output);
  },
  "one after the staging folder was deleted": (output) => {
    for (const name of readdirSync(output).filter((entry) => entry.includes("staging"))) {
      rmSync(path.join(output, name), { recursive: true });
    }
    return run(output);
  },
};

test.each([
  ["a kill", true],
  ["an error", false],
])(
  "after %s at any step, any next run leaves every file and a true manifest",
  async (_, isKill) => {
    const before = folderWith();
    await run(before, OLD);
    let nth = 1;
    for (; ; nth++) {
      const output = copyOf(before);
      if (!(await interrupted(nth, isKill, () => run(output, NEW)))) break;
      expectNothingLost(output);
      for (const next of Object.values(NEXT_RUNS)) {
        const copy = copyOf(output);
        await interrupted(Infinity, false, () => next(copy));
        expectNothingLost(copy);
        expectConsistent(copy);
      }
    }
    expect(nth).toBeGreaterThan(25);
  },
);

test("the journal is on disk before any file moves, and the moves before it goes", async () => {
  const output = folderWith();
  await run(output, OLD);
  const spies = STEPS.map((name) => [name, vi.spyOn(disk, name)]);
  await run(output, NEW);
  const steps = spies
    .flatMap(([name, { mock }]) =>
      mock.calls.map((args, index) => [
        mock.invocationCallOrder[index],
        `${name} ${path.relative(output, args[name === "rename" ? 1 : 0]) || "."}`,
      ]),
    )
    .sort(([a], [b]) => a - b)
    .map(([, step]) => step.replace(/staging-[\w-]+/, "staging"))
    .join("\n");
  expect(steps).toMatch(
    /syncFolder .manual-pdf-staging\nsyncFolder .\nrename .manual-pdf-journal\nsyncFolder .\nrename manual/,
  );
  expect(steps).toMatch(
    /rename manifest.json\n[^]*syncFolder .\nsyncFolder mod\nsyncFolder more\nremove .manual-pdf-journal/,
  );
});
