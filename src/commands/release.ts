import path from "node:path";
import { compareText } from "../base/collections.js";
import { DiagnosticLog } from "./run/diagnostic-log.js";
import { withRun } from "./run/run.js";
import { SourceTree } from "./steps/source-tree.js";
import type { Output, PrintOptions, PrintResult } from "./types.js";
import { coverageOf } from "../read/manual/coverage.js";
import { chooseLanguages, ENGLISH } from "../read/manual/language.js";
import { requireRoot } from "../read/manual/root.js";
import { ReleaseFolder } from "../release/folder.js";
import { ReleaseBuilder } from "./steps/release-builder.js";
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
  const log = new DiagnosticLog(options);
  const keepGoing = options.keepGoing ?? false;
  let outcome = {
    published: false,
    written: [] as string[],
    removed: [] as string[],
    outputs: [] as Output[],
  };

  const parts = await withRun(options, log, async (run) => {
    const tree = new SourceTree(requireRoot(options.root), run);
    const { manual, inventory, root } = tree;
    const languages = chooseLanguages(options.langs, inventory.languages());
    const folder = new ReleaseFolder(path.resolve(options.output ?? "."));
    run.scratch.add(folder.staging);

    tree.shareParts();
    const builder = new ReleaseBuilder(tree, folder, keepGoing);
    for (const lang of languages) await builder.makeLanguage(lang);
    if (log.failed && !keepGoing) return;

    await log.attempt(root, () => {
      const title = manual.messages(ENGLISH).text("apachehttpserver");
      const about = {
        manual: { title, version: manual.version() },
        languages: coverageOf(manual, inventory, inventory.languages()),
      };
      const changes = publish(builder.contents(), about, folder, log.under(root));
      const written = new Set(changes.written.map((name) => folder.pathOf(name)));
      const outputs = builder.outputs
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
  return { ...log.result(), ...outcome, parts };
}
