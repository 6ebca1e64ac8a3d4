import path from "node:path";
import { compareText } from "../base/collections.js";
import { Findings } from "../build/findings.js";
import { withRun } from "../build/run.js";
import { Shelf } from "../build/shelf.js";
import type { Output, PrintOptions, PrintResult } from "../build/types.js";
import { coverageOf } from "../manual/coverage.js";
import { chooseLanguages, ENGLISH } from "../manual/language.js";
import { requireRoot } from "../manual/root.js";
import { ReleaseFolder } from "../release/folder.js";
import { Nightly } from "../release/nightly.js";
import { publish } from "../release/publish.js";

export interface ReleaseOptions extends PrintOptions {
  /** The folder to publish to. By default the working directory. */
  output?: string;
  /** By default every language. The files of the others stay as they are. */
  langs?: string[];
  /** Publishes despite errors, with English in place of a broken translation. */
  keepGoing?: boolean;
}

export interface ReleaseResult extends PrintResult {
  /** Whether the folder now holds this release. If not, it is as it was. */
  published: boolean;
  /** Names within the folder. */
  written: string[];
  removed: string[];
}

/** Publishes every book and every document, with a manifest, an index page and type maps. */
export async function release(options: ReleaseOptions = {}): Promise<ReleaseResult> {
  const findings = new Findings(options);
  const keepGoing = options.keepGoing ?? false;
  let outcome = {
    published: false,
    written: [] as string[],
    removed: [] as string[],
    outputs: [] as Output[],
  };

  const parts = await withRun(options, findings, async (run) => {
    const shelf = new Shelf(requireRoot(options.root), run);
    const { manual, inventory, root } = shelf;
    const languages = chooseLanguages(options.langs, inventory.languages());
    const folder = new ReleaseFolder(path.resolve(options.output ?? "."));
    run.scratch.add(folder.staging);

    shelf.shareParts();
    const nightly = new Nightly(shelf, folder, keepGoing);
    for (const lang of languages) await nightly.makeLanguage(lang);
    if (findings.failed && !keepGoing) return;

    await findings.attempt(root, () => {
      const title = manual.messages(ENGLISH).text("apachehttpserver");
      const about = {
        manual: { title, version: manual.version() },
        languages: coverageOf(manual, inventory, inventory.languages()),
      };
      const changes = publish(nightly.contents(), about, folder, findings.under(root));
      const written = new Set(changes.written.map((name) => folder.pathOf(name)));
      const outputs = nightly.outputs
        .filter(({ file }) => written.has(file))
        .sort((a, b) => compareText(a.file, b.file));
      outcome = {
        published: true,
        written: changes.written.sort(),
        removed: changes.removed.sort(),
        outputs,
      };
    });
  });
  return { ...findings.result(), ...outcome, parts };
}
