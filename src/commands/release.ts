import { existsSync, readdirSync, readFileSync, rmdirSync } from "node:fs";
import path from "node:path";
import { compareText } from "../base/collections.js";
import { noticeSpans, rightsOf } from "../read/manual/copyright.js";
import { coverageOf } from "../read/manual/coverage.js";
import { ENGLISH } from "../read/manual/language.js";
import { requireRoot } from "../read/manual/root.js";
import { Contents, coverageAfter } from "../release/contents.js";
import { ReleaseFolder } from "../release/folder.js";
import { publish } from "../release/publish.js";
import { type Describe, reconcile } from "../release/reconcile.js";
import { refuseLargeRemovals } from "../release/removals.js";
import { DiagnosticLog } from "./run/diagnostic-log.js";
import { checkedOptions } from "./run/options.js";
import { type Run, withRun } from "./run/run.js";
import { ReleaseBuilder } from "./steps/release-builder.js";
import { ReleaseRecord } from "./steps/release-record.js";
import { SourceTree } from "./steps/source-tree.js";
import type { PrintOptions, PrintResult } from "./types.js";

export interface ReleaseOptions extends PrintOptions {
  /** The folder to publish to. By default the working directory. */
  output?: string;
  /** By default every language. The files of the others stay as they are. */
  langs?: string[];
  /** Publishes despite errors, with English in place of a broken translation. */
  keepGoing?: boolean;
  /** Publishes even if much of the last release would be withdrawn. */
  allowRemovals?: boolean;
}

export interface ReleaseResult extends PrintResult {
  /** Whether the folder now holds this release. If not, no file of the last one is lost. */
  published: boolean;
  /** Names within the folder. */
  written: string[];
  removed: string[];
}

/** Publishes every book and every document, with a manifest, an index page and type maps. */
export async function release(given: ReleaseOptions = {}): Promise<ReleaseResult> {
  const { options, warnings } = checkedOptions(given, "release");
  const log = new DiagnosticLog(options, warnings);
  const output = path.resolve(options.output ?? ".");
  const isNew = !existsSync(output);
  let outcome: Outcome = { published: false, written: [], removed: [], outputs: [] };
  let parts = { built: 0, cached: 0 };

  await log.attempt(".", async () => {
    // The folder comes first, so that even a run that gets no further finishes an interrupted one.
    const folder = await ReleaseFolder.open(output, options.signal);
    try {
      await reconcile(folder, describeIfWhole, log.under("."));
      const work = async (run: Run): Promise<void> => {
        const tree = new SourceTree(requireRoot(options.root), run);
        outcome = (await updateFolder(folder, tree, options)) ?? outcome;
      };
      parts = await withRun(options, log, work, {
        scratchFolder: folder.staging,
        keepsInputs: true,
      });
    } finally {
      await folder.close();
      if (isNew && readdirSync(output).length === 0) rmdirSync(output);
    }
  });
  return { ...log.result(), ...outcome, parts };
}

type Outcome = Pick<ReleaseResult, "published" | "written" | "removed" | "outputs">;

async function updateFolder(
  folder: ReleaseFolder,
  tree: SourceTree,
  { langs, keepGoing = false, allowRemovals = false }: ReleaseOptions,
): Promise<Outcome | undefined> {
  const { manual, inventory, root, run } = tree;
  const contents = new Contents(tree, langs);
  if (!allowRemovals) refuseLargeRemovals(folder.previous, contents);
  const record = new ReleaseRecord(folder, tree, contents);
  const warnings = record.repeatedWarnings();
  if (warnings) {
    warnings.forEach(run.log.under(root));
    return { published: true, written: [], removed: [], outputs: [] };
  }
  tree.shareParts();
  const builder = new ReleaseBuilder(tree, folder, contents, keepGoing);
  for (const lang of contents.languages) {
    await builder.makeLanguage(lang);
    // A worker keeps its faces and its shaped words, and those of several languages add up.
    await run.pool.renew();
  }
  if (run.log.failed && !keepGoing) return undefined;

  return run.log.attempt(root, () => {
    const rights = rightsOf(noticeSpans(manual, run.design.notice, ENGLISH));
    const about = {
      manual: {
        title: tree.title(ENGLISH),
        version: manual.version(),
        hasSitemap: contents.hasSitemap,
        rights,
      },
      languages: coverageAfter(
        folder.previous,
        coverageOf(manual, inventory, inventory.languages()),
        contents,
      ),
    };
    const { written, removed } = publish(builder.published(), about, folder, run.log.under(root));
    record.save();
    const files = new Set(written.map((name) => folder.pathOf(name)));
    const outputs = builder.outputs
      .filter(({ file }) => files.has(file))
      .sort((a, b) => compareText(a.file, b.file));
    return { published: true, written: written.sort(), removed: removed.sort(), outputs };
  });
}

async function describeIfWhole(file: string): ReturnType<Describe> {
  const { SourcePdf } = await import("../merge/import/source-pdf.js");
  try {
    const { title = "", lang = ENGLISH, pages } = await SourcePdf.load(readFileSync(file));
    return { title, lang, pages: pages.length };
  } catch {
    return undefined;
  }
}
