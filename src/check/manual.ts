// check/ finds faults in the sources without making a PDF: in a whole manual (this file), in some
// files (files.ts), or only the faults that a change adds (change/). It also lists outdated
// translations. A survey is what reading one source yields, such as its anchors and references.
import { getOrInsert } from "../base/collections.js";
import { type Diagnostic, isError } from "../base/diagnostic.js";
import type { SourceTree } from "../documents/source-tree.js";
import type { Reference } from "../model/document.js";
import { chooseLanguages, ENGLISH } from "../read/files/language.js";
import { MODULE_LIST, SITEMAP, sourceFile, type SourceName } from "../read/files/names.js";
import { checkLicenceAddress } from "../read/manual/copyright.js";
import { outlineBook } from "../read/manual/outline.js";
import { brokenReferences, isBroken } from "../read/manual/references.js";
import type { Survey } from "../tasks/read.js";
import { checkMetafiles } from "./metafiles.js";
import { checkSource } from "./source.js";

/** Checks a source and returns its survey, or `undefined` if it is too broken to be read. */
type SurveyOf = (source: SourceName) => Promise<Survey | undefined>;

/** Matches the prefix that `checkLanguage` gives a fault which only one language's book has. */
export const IN_ONE_BOOK = /in the "([\w-]+)" book, /;

type Surveys = [source: SourceName, survey: Survey | undefined][];

/**
 * Reports the faults of the manual in `langs`, by default in all its languages. Returns the surveys
 * of the sources that those languages' books hold.
 */
export async function checkManual(tree: SourceTree, langs: string[] | undefined): Promise<Surveys> {
  const { manual, inventory, report, run } = tree;
  const languages = chooseLanguages(langs, inventory.languages());
  const surveyOf = createSurveyOf(tree, languages);
  const surveys = await Promise.all(languages.map((lang) => checkLanguage(lang, surveyOf, tree)));
  checkMetafiles(manual, inventory, (lang) => !langs || languages.includes(lang), report);
  if (languages.includes(ENGLISH)) {
    // The outline is made only for the faults that it reports in the sitemap, the list of chapters.
    await run.log.attempt(tree.root, () => outlineBook(tree, ENGLISH));
    await run.log.attempt(tree.root, () => checkLicenceAddress(manual, report));
  }
  const moduleLists = languages.map((lang) => sourceFile(MODULE_LIST, lang));
  for (const file of moduleLists.filter((name) => manual.files.exists(name))) {
    await run.log.attempt(tree.root, () => manual.parse(file, report));
  }
  return surveys.flat();
}

/**
 * Returns a `SurveyOf` that reads each English source only once for all languages. Warnings about
 * English sources are reported only if English is among `languages`.
 */
function createSurveyOf(tree: SourceTree, languages: string[]): SurveyOf {
  const english = new Map<string, Promise<Survey | undefined>>();
  const keep = (diagnostic: Diagnostic): boolean =>
    isError(diagnostic) ||
    languages.includes(ENGLISH) ||
    tree.manual.sources.nameOf(diagnostic.file ?? "")?.lang !== ENGLISH;
  return (source) => {
    const survey = (): Promise<Survey | undefined> => checkSource(source, tree, keep);
    return source.lang === ENGLISH ? getOrInsert(english, source.id, survey) : survey();
  };
}

/** Checks the sources in one language's book, and the references between them. */
async function checkLanguage(lang: string, surveyOf: SurveyOf, tree: SourceTree): Promise<Surveys> {
  const { inventory, report } = tree;
  const sources = inventory.documents().flatMap((id) => inventory.sourceFor(id, lang) ?? []);
  const surveys = await Promise.all(sources.map(surveyOf));
  const anchors = new Map<string, Set<string>>();
  sources.forEach(({ id }, index) => {
    // An index, such as that of all directives, gets most of its anchors only when it is generated,
    // so links to its anchors go unchecked.
    const survey = inventory.kindOf(id) === "index" ? undefined : surveys[index];
    if (survey) anchors.set(id, new Set(survey.anchors));
  });
  const targets = { documents: new Set(sources.map(({ id }) => id)), anchors };

  for (const [index, source] of sources.entries()) {
    const original = inventory.fileOf({ id: source.id, lang: ENGLISH });
    // Skip the sitemap's links to missing documents, which `outlineBook` reports in its own words.
    const references = (surveys[index]?.references ?? []).filter(
      ({ to }) =>
        source.id !== SITEMAP || source.lang !== ENGLISH || targets.documents.has(to.document),
    );
    // A fallback is English text that this book prints in place of a missing translation.
    const isInFallback = ({ from }: Reference): boolean =>
      lang !== ENGLISH && (source.lang !== lang || from.file === original);
    const ownLinks = references.filter((link) => !isInFallback(link));
    brokenReferences(ownLinks, targets).forEach(report);

    // Report a fallback's broken link only if the English target has the anchor, so that only the
    // translation lacks it. Any other broken link is a fault of the English book.
    const broken = references.filter((link) => isInFallback(link) && isBroken(link.to, targets));
    for (const reference of broken) {
      const { document, anchor = "" } = reference.to;
      const english = inventory.sourceFor(document, ENGLISH);
      if (!english || !(await surveyOf(english))?.anchors.includes(anchor)) continue;
      for (const fault of brokenReferences([reference], targets)) {
        report({ ...fault, message: `in the "${lang}" book, ${fault.message}` });
      }
    }
  }
  return sources.map((source, index) => [source, surveys[index]]);
}
