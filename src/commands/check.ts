import { remember } from "../base/collections.js";
import type { Diagnostic } from "../base/diagnostic.js";
import { type Coverage, coverageOf } from "../read/manual/coverage.js";
import { chooseLanguages, ENGLISH } from "../read/manual/language.js";
import { checkMetafiles } from "../read/manual/metafile-check.js";
import { SITEMAP, sourceFile, type SourceName } from "../read/manual/names.js";
import { outlineBook } from "../read/manual/outline.js";
import { brokenReferences } from "../read/manual/references.js";
import { requireRoot } from "../read/manual/root.js";
import { DiagnosticLog } from "./run/diagnostic-log.js";
import { checkedOptions } from "./run/options.js";
import { withRun } from "./run/run.js";
import { checkFiles, checkSource } from "./steps/check-files.js";
import { SourceTree } from "./steps/source-tree.js";
import type { Survey } from "./tasks/tasks.js";
import type { CommonOptions, Result } from "./types.js";

export interface CheckOptions extends CommonOptions {
  /** By default every language of the manual. */
  langs?: string[];
  /** Checks only these files, against the manual that each lies in. There is then no coverage. */
  files?: string[];
}

export interface CheckResult extends Result {
  coverage: Coverage[];
}

type SurveyOf = (source: SourceName) => Promise<Survey | undefined>;

/** Reads a manual and reports its faults. It writes nothing. */
export async function check(given: CheckOptions = {}): Promise<CheckResult> {
  const { options, warnings } = checkedOptions(given, "check");
  const log = new DiagnosticLog(options, warnings);
  let coverage: Coverage[] = [];
  await withRun({ ...options, cache: false }, log, async (run) => {
    if (options.files?.length) return checkFiles(options.files, options.root, run);
    const tree = new SourceTree(requireRoot(options.root), run);
    const { manual, inventory, root } = tree;
    const languages = chooseLanguages(options.langs, inventory.languages());
    const report = log.under(root);

    const surveyOf = surveyor(tree, languages);
    for (const lang of languages) await checkLanguage(lang, surveyOf, tree);
    await log.attempt(root, () => {
      checkMetafiles(
        manual,
        inventory,
        (lang) => !options.langs || languages.includes(lang),
        report,
      );
      coverage = coverageOf(manual, inventory, languages);
      if (!languages.includes(ENGLISH)) return;
      outlineBook({
        manual,
        inventory,
        lang: ENGLISH,
        titleLang: ENGLISH,
        website: tree.website,
        report,
      });
    });
  });
  return { ...log.result(), coverage };
}

/** English sources are read once for all languages. Their warnings count only if English does. */
function surveyor(tree: SourceTree, languages: string[]): SurveyOf {
  const english = new Map<string, Promise<Survey | undefined>>();
  const keep = ({ severity, file = "" }: Diagnostic): boolean =>
    severity === "error" || languages.includes(ENGLISH) || !/\.(xml|html(\.en)?)$/.test(file);
  return (source) => {
    const survey = (): Promise<Survey | undefined> =>
      checkSource(tree.taskFor(source), tree.run, keep);
    return source.lang === ENGLISH ? remember(english, source.id, survey) : survey();
  };
}

/** Checks the references in a language's own files against the book of that language. */
async function checkLanguage(
  lang: string,
  surveyOf: SurveyOf,
  { inventory, run, root }: SourceTree,
): Promise<void> {
  const sources = inventory.documents().flatMap((id) => inventory.sourceFor(id, lang) ?? []);
  const surveys = await Promise.all(sources.map(surveyOf));
  const anchors = new Map<string, Set<string>>();
  sources.forEach(({ id }, index) => {
    // An index has most of its anchors only once it is generated, so none is held against it.
    const survey = inventory.kindOf(id) === "index" ? undefined : surveys[index];
    if (survey) anchors.set(id, new Set(survey.anchors));
  });
  const targets = { documents: new Set(sources.map(({ id }) => id)), anchors };

  sources.forEach((source, index) => {
    if (source.lang !== lang) return;
    const original = sourceFile(source.id, ENGLISH);
    const references = (surveys[index]?.references ?? []).filter(({ from, to }) => {
      if (lang !== ENGLISH) return from.file !== original;
      // The outline reports the sitemap's missing documents, in words of its own.
      return source.id !== SITEMAP || targets.documents.has(to.document);
    });
    brokenReferences(references, targets).forEach(run.log.under(root));
  });
}
