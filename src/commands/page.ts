import { statSync } from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { compareText, remember } from "../base/collections.js";
import { InputError, UsageError } from "../base/diagnostic.js";
import { type Change, listChanges, withoutNames } from "../read/manual/changes.js";
import { noticeSpans } from "../read/manual/copyright.js";
import { Manual } from "../read/manual/manual.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { pdfFile } from "../read/manual/names.js";
import { modulesOf } from "../read/manual/outline.js";
import { kindAt } from "../read/manual/root.js";
import type { OnInput } from "../read/source/sandbox.js";
import { Destination, fileInFolder, namesFolder } from "./run/destination.js";
import { DiagnosticLog } from "./run/diagnostic-log.js";
import { checkedOptions } from "./run/options.js";
import { type Run, withRun } from "./run/run.js";
import { findEarlier } from "./steps/earlier-root.js";
import { EarlierVersion } from "./steps/earlier-version.js";
import { locate, type Located, loneLanguages } from "./steps/locate.js";
import { pagePlan, type SetPage, setPage } from "./steps/set-page.js";
import { SourceTree } from "./steps/source-tree.js";
import type { EarlierSource } from "./tasks/tasks.js";
import type { Output, PrintOptions, PrintResult } from "./types.js";

export interface PageOptions extends PrintOptions {
  /** Paths of XML files, or names of documents in the root, such as `core.xml`. */
  files: string[];
  /** A file, a folder, or for one document a stream. By default the working directory. */
  output?: string | Writable;
  /** Picks each document's translation. */
  lang?: string;
  /** A git revision of the manual's checkout, or the folder of an older manual, to mark changes since. */
  since?: string;
}

const SMALL_SOURCE_BYTES = 400_000;

/** Prints a PDF for each of some documents. */
export function page(options: PageOptions): Promise<PrintResult> {
  return watchedPage(options, undefined);
}

export async function watchedPage(
  given: PageOptions,
  onInput: OnInput | undefined,
): Promise<PrintResult> {
  const { options, warnings } = checkedOptions(given, "page");
  if (!options.files?.length) {
    throw new UsageError('the option "files" must name at least one file');
  }
  const log = new DiagnosticLog(options, warnings);
  const changes: Change[] = [];
  let outputs: (Output | undefined)[] = [];
  const parts = await withRun(
    options,
    log,
    async (run) => {
      const trees = new Map<string, SourceTree>();
      const treeAt = (root: string): SourceTree =>
        remember(trees, root, () => {
          const tree = new SourceTree(root, run);
          if (options.since !== undefined) tree.earlier = new EarlierVersion(options.since, tree);
          return tree;
        });
      const jobs = new Map<string | Writable, Located>();
      for (const file of new Set(options.files)) {
        const located = await log.attempt(".", () =>
          locate(file, { root: options.root, lang: options.lang, treeAt }),
        );
        if (!located) continue;
        const target = targetFor(located, options);
        if (jobs.has(target)) {
          throw new UsageError(`"${file}" would be written over another file's PDF`);
        }
        jobs.set(target, located);
      }
      if (jobs.size === 1 && [...jobs.values()].every(isSmall)) run.pool.workHere();
      const printing = [...jobs].map(([target, located]) =>
        log.attempt(rootOf(located), () => print(located, target, run, changes)),
      );
      outputs = await Promise.all(printing);
    },
    { onInput },
  );
  const written = outputs.filter((output) => output !== undefined);
  changes.sort((a, b) => compareText(a.id, b.id));
  return {
    ...log.result(),
    outputs: written,
    parts,
    ...(options.since !== undefined && { changes }),
  };
}

function isSmall(located: Located): boolean {
  const { id } = located.source;
  if (located.kind === "source" && located.tree.inventory.kindOf(id) === "index") return false;
  const file =
    located.kind === "source" ? located.tree.inventory.fileOf(located.source) : located.file;
  return statSync(path.join(rootOf(located), file)).size < SMALL_SOURCE_BYTES;
}

function rootOf(located: Located): string {
  return located.kind === "source" ? located.tree.root : located.folder;
}

function targetFor({ source }: Located, { output = ".", files }: PageOptions): string | Writable {
  if (typeof output === "string") {
    const isFolder = namesFolder(output) || (files.length > 1 && !/\.pdf$/i.test(output));
    if (isFolder) return fileInFolder(output, path.posix.basename(pdfFile(source)));
  }
  if (files.length > 1) throw new UsageError("several documents need a folder as their output");
  return output;
}

async function print(
  located: Located,
  target: string | Writable,
  run: Run,
  changes: Change[],
): Promise<Output | undefined> {
  const destination = new Destination(target, run);
  const set =
    located.kind === "source"
      ? await setPage(located.tree, located.source, () =>
          readCatalog(located.tree, located.source.lang),
        )
      : await setLonePage(located, run);
  if (!set) return undefined;
  const { id, comparison } = set.part;
  const isNew = comparison?.isNew === true;
  if (comparison) {
    changes.push(
      ...listChanges([{ id, earlierId: isNew ? undefined : id, ...comparison }]).map(withoutNames),
    );
  }
  const documents = located.kind === "source" ? located.tree.inventory.ids() : undefined;
  await run.call(
    "references",
    { parts: [{ id, file: set.part.file }], documents },
    { root: rootOf(located) },
  );
  return destination.print(set.plan);
}

async function setLonePage(
  { folder, file, source, home }: Located & { kind: "lone" },
  run: Run,
): Promise<SetPage | undefined> {
  const { lang } = source;
  const translations = loneLanguages(path.dirname(path.join(folder, file)), source.id).filter(
    (other) => other !== lang,
  );
  // A file outside the manual borrows its labels, but is not its work.
  const own = new Manual(folder, (input) => run.noteInput(input));
  const notice = noticeSpans(own, run.design.notice, lang);
  const since = earlierLoneFile(folder, file, lang, run);
  const task = {
    root: folder,
    home: home?.root,
    file,
    id: undefined,
    lang,
    translations,
    notice,
    since,
  };
  const part = await run.call("source", task, {
    root: folder,
    progress: { phase: "layout", file },
  });
  return (
    part && {
      part,
      plan: await pagePlan(part, home?.manual ?? own, home?.title(lang) ?? "", notice, run),
    }
  );
}

/** Reads the modules without setting them. One that is broken is an error, as it leaves a gap. */
async function readCatalog(tree: SourceTree, lang: string): Promise<ModuleFacts[]> {
  const { inventory, run, root } = tree;
  const surveys = modulesOf(inventory, lang).map((id) => {
    const source = inventory.sourceFor(id, lang)!;
    const task = tree.taskFor(source);
    return run.call("survey", task, { root, keep: ({ severity }) => severity === "error" });
  });
  const modules = (await Promise.all(surveys)).map((survey) => survey?.module);
  if (modules.every((module) => module !== undefined)) return modules;
  throw new InputError("incomplete", "an index cannot be printed while a module is broken");
}

/** In an older folder, the file of the same name that shares most of its path. */
function earlierLoneFile(
  folder: string,
  file: string,
  lang: string,
  run: Run,
): EarlierSource | undefined {
  const { since } = run.options as PageOptions;
  if (since === undefined) return undefined;
  const { root } = findEarlier(since, folder, run);
  const steps = path.join(folder, file).split(path.sep);
  const endings = steps.map((_, index) => steps.slice(index + 1).join("/"));
  return { root, file: endings.find((name) => kindAt(path.join(root, name)) === "file"), lang };
}
