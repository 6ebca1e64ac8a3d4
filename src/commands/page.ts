import { statSync } from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { remember } from "../base/collections.js";
import { InputError, UsageError } from "../base/diagnostic.js";
import { noticeSpans } from "../read/manual/copyright.js";
import { Manual } from "../read/manual/manual.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { pdfFile, sourceFile } from "../read/manual/names.js";
import { modulesOf } from "../read/manual/outline.js";
import { Destination, fileInFolder, namesFolder } from "./run/destination.js";
import { DiagnosticLog } from "./run/diagnostic-log.js";
import { checkedOptions } from "./run/options.js";
import { type Run, withRun } from "./run/run.js";
import { locate, type Located, loneLanguages } from "./steps/locate.js";
import { pagePlan, type SetPage, setPage } from "./steps/set-page.js";
import { SourceTree } from "./steps/source-tree.js";
import type { Output, PrintOptions, PrintResult } from "./types.js";

export interface PageOptions extends PrintOptions {
  /** Paths of XML files, or names of documents in the root, such as `core.xml`. */
  files: string[];
  /** A file, a folder, or for one document a stream. By default the working directory. */
  output?: string | Writable;
  /** Picks each document's translation. */
  lang?: string;
}

const SMALL_SOURCE_BYTES = 400_000;

/** Prints a PDF for each of some documents. */
export async function page(given: PageOptions): Promise<PrintResult> {
  const options = checkedOptions(given, "page");
  if (!options.files?.length)
    throw new UsageError('the option "files" must name at least one file');
  const log = new DiagnosticLog(options);
  let outputs: (Output | undefined)[] = [];
  const parts = await withRun(options, log, async (run) => {
    const trees = new Map<string, SourceTree>();
    const treeAt = (root: string): SourceTree =>
      remember(trees, root, () => new SourceTree(root, run));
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
      log.attempt(rootOf(located), () => print(located, target, run)),
    );
    outputs = await Promise.all(printing);
  });
  return { ...log.result(), outputs: outputs.filter((output) => output !== undefined), parts };
}

function isSmall(located: Located): boolean {
  const { id, lang } = located.source;
  if (located.kind === "source" && located.tree.inventory.kindOf(id) === "index") return false;
  const file = located.kind === "source" ? sourceFile(id, lang) : located.file;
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
): Promise<Output | undefined> {
  const destination = new Destination(target, run);
  const set =
    located.kind === "source"
      ? await setPage(located.tree, located.source, () =>
          readCatalog(located.tree, located.source.lang),
        )
      : await setLonePage(located, run);
  if (!set) return undefined;
  const documents = located.kind === "source" ? located.tree.inventory.ids() : undefined;
  await run.call("references", { parts: [set.part.file], documents }, { root: rootOf(located) });
  return destination.print(set.plan);
}

async function setLonePage(
  { folder, file, source, home }: Located & { kind: "lone" },
  run: Run,
): Promise<SetPage | undefined> {
  const { lang } = source;
  const translations = loneLanguages(folder, source.id).filter((other) => other !== lang);
  // A file outside the manual borrows its labels, but is not its work.
  const own = new Manual(folder);
  const notice = noticeSpans(own, run.design.notice, lang);
  const task = { root: folder, home: home?.root, file, id: undefined, lang, translations, notice };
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
async function readCatalog(
  { inventory, run, root }: SourceTree,
  lang: string,
): Promise<ModuleFacts[]> {
  const surveys = modulesOf(inventory, lang).map((id) => {
    const source = inventory.sourceFor(id, lang)!;
    const task = { root, file: sourceFile(id, source.lang), ...source };
    return run.call("survey", task, { root, keep: ({ severity }) => severity === "error" });
  });
  const modules = (await Promise.all(surveys)).map((survey) => survey?.module);
  if (modules.every((module) => module !== undefined)) return modules;
  throw new InputError("incomplete", "an index cannot be printed while a module is broken");
}
