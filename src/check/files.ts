// Checks only the files that the user names, as a commit hook does. A survey is what reading a file
// yields, such as its anchors and references. A lone file is not a document of any manual.
import { realpathSync } from "node:fs";
import path from "node:path";
import { compareText, getOrInsert } from "../base/collections.js";
import { type Diagnostic, isError } from "../base/diagnostic.js";
import { locate, type LoneFile } from "../documents/locate.js";
import { SourceTree } from "../documents/source-tree.js";
import { findRoot } from "../read/files/root.js";
import { isSupportFile } from "../read/files/skipped.js";
import type { Outdated, Translation } from "../read/manual/coverage.js";
import { directiveOwners } from "../read/manual/directive-owners.js";
import { Manual } from "../read/manual/manual.js";
import { brokenReferences } from "../read/manual/references.js";
import { isInside, nameWithin } from "../read/source/sandbox.js";
import type { Run } from "../run/run.js";
import type { Survey } from "../tasks/read.js";
import { checkDirectiveNames } from "./directive-names.js";
import { withEnglishCompared } from "./english-changes.js";
import { filesToCheck } from "./files-to-check.js";
import { TranslatorList } from "./outdated.js";
import { checkSource } from "./source.js";

/** The XML files that a commit may hold besides documents. They are only validated as XML. */
const NOT_A_DOCUMENT = /\.xml\.meta$|(^|\/)style\/|(^|\/)allmodules\.xml/;

/**
 * Reports the faults of the named files and folders, and lists the translations among them that
 * need a look. The documents that they link to are read for their anchors, but not checked.
 */
export async function checkFiles(
  files: string[],
  root: string | undefined,
  run: Run,
): Promise<{ outdated: Outdated[]; unknown: Translation[] }> {
  const lists = new Map<SourceTree, TranslatorList>();
  const trees = new Map<string, SourceTree>();
  const treeAt = (folder: string): SourceTree =>
    getOrInsert(trees, folder, () => new SourceTree(folder, run));
  const targetSurveys = new Map<string, Promise<Survey | undefined>>();

  const checkFile = async (name: string): Promise<void> => {
    const located = locate(name, { root, lang: undefined, treeAt, rootOfLone });
    if (!located.tree) return checkLoneFile(located, run);
    const { tree, source } = located;
    const task = tree.taskFor(source);
    if (!tree.inventory.documents().includes(source.id)) {
      await tree.call("validate", task);
      return;
    }
    const keep = (diagnostic: Diagnostic): boolean =>
      isError(diagnostic) || diagnostic.file === task.file;
    const survey = await checkSource(source, tree, keep);
    getOrInsert(lists, tree, () => new TranslatorList(tree)).add(source, survey?.module);
    // Check the file's links against the anchors of the documents that they lead to.
    const references = (survey?.references ?? []).filter(({ from }) => from.file === task.file);
    const anchors = new Map<string, Set<string>>();
    for (const id of new Set(references.map(({ to }) => to.document))) {
      const target = tree.inventory.sourceFor(id, source.lang);
      // An index gets most of its anchors only when it is generated, so they cannot be checked.
      if (!target || tree.inventory.kindOf(id) === "index") continue;
      const read = (): Promise<Survey | undefined> =>
        tree.call("survey", tree.taskFor(target), { keep: () => false });
      const targetPath = path.join(tree.root, tree.inventory.fileOf(target));
      const targetSurvey = await getOrInsert(targetSurveys, targetPath, read);
      if (targetSurvey) anchors.set(id, new Set(targetSurvey.anchors));
    }
    brokenReferences(references, {
      documents: new Set(tree.inventory.ids()),
      anchors,
      owners: directiveOwners(tree.manual),
    }).forEach(tree.report);
  };
  await Promise.all(
    filesToCheck(files, root).map((file) => run.log.attempt(".", () => checkFile(file))),
  );
  const compared = await Promise.all(
    [...lists].map(([tree, { outdated }]) => withEnglishCompared(outdated, tree)),
  );
  const byFile = (a: Translation, b: Translation): number => compareText(a.file, b.file);
  const unknown = [...lists.values()].flatMap((list) => list.unknown);
  return { outdated: compared.flat().sort(byFile), unknown: unknown.sort(byFile) };
}

/**
 * Returns the manual's root for a folder with no `sitemap.xml` above it to mark one, as in a
 * third-party module: the root that the working directory implies, if the folder lies inside it.
 */
function rootOfLone(folder: string): string | undefined {
  const root = findRoot(undefined);
  return root !== undefined && isInside(realpathSync.native(root), folder) ? root : undefined;
}

/** Checks a lone file. Of its links, only those to its own anchors can be checked. */
async function checkLoneFile(
  { root: folder, file, source, parentManual }: LoneFile,
  run: Run,
): Promise<void> {
  const inManual = parentManual && isInside(parentManual.manual.files.root, folder);
  const root = inManual ? parentManual.manual.files.root : folder;
  const name = nameWithin(root, path.join(folder, file));
  if (NOT_A_DOCUMENT.test(name) || isSupportFile(name)) {
    await run.call("validate", { root, file: name }, { root, file: name });
    return;
  }
  const task = {
    root: folder,
    parentManual: parentManual?.root,
    file,
    id: undefined,
    lang: source.lang,
  };
  const checked = await run.call("check", task, { root: folder, file, phase: "check" });
  if (!checked) return;
  const { survey, diagnostics } = checked;
  const manual = parentManual?.manual ?? new Manual(folder);
  const report = run.log.reporterFor(folder);
  [...diagnostics, ...checkDirectiveNames(survey.names ?? [], manual)].forEach(report);
  const anchors = new Map([[survey.id, new Set(survey.anchors)]]);
  brokenReferences(survey.references, { documents: undefined, anchors }).forEach(report);
}
