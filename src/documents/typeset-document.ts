// Typesets a single document, and returns the plan from which the merge writes its final PDF.
import path from "node:path";
import { InputError, isError } from "../base/diagnostic.js";
import type { MergePlan } from "../model/merge-plan.js";
import type { SourceName } from "../read/files/names.js";
import { isGenerated, parseHtmlName } from "../read/html/names.js";
import { checkLicenceAddress, noticeSpans } from "../read/manual/copyright.js";
import { Manual } from "../read/manual/manual.js";
import { TITLE_MESSAGE } from "../read/manual/messages.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { modulesOf } from "../read/manual/outline.js";
import { Sandbox } from "../read/source/sandbox.js";
import { orAbort } from "../run/log.js";
import type { Run } from "../run/run.js";
import type { SourceTask } from "../tasks/read.js";
import type { SourceChapter } from "../tasks/source-chapter.js";
import { type LoneFile, loneLanguages } from "./locate.js";
import { mergePlan, plannedPdfOf } from "./plan.js";
import type { SourceTree } from "./source-tree.js";

export interface TypesetDocument {
  plan: MergePlan;
  chapterPdf: SourceChapter;
}

/** Typesets a manual's source. An index needs `catalog`, the modules' facts, or else reads them. */
export async function typesetDocument(
  tree: SourceTree,
  source: SourceName,
  { catalog, since }: Pick<SourceTask, "catalog" | "since">,
): Promise<TypesetDocument> {
  const { manual, inventory, run } = tree;
  const { id, lang } = source;
  const notice = noticeSpans(manual, run.design.notice, lang);
  checkLicenceAddress(manual, tree.report);
  const isIndex = inventory.kindOf(id) === "index";
  const chapterPdf = orAbort(
    await tree.typeset(source, {
      since,
      notice,
      translations: inventory.languagesOf(id).filter((other) => other !== lang),
      catalog: isIndex ? (catalog ?? (await readCatalog(tree, lang))) : undefined,
    }),
  );
  const publisher = { manual, manualTitle: tree.title(lang), notice };
  return { chapterPdf, plan: await mergePlan(contentOf(chapterPdf), publisher, run) };
}

/** Typesets a file that is not a source of any manual. */
export async function typesetLoneFile(
  { root, file, source: { id, lang }, parentManual }: LoneFile,
  since: SourceTask["since"],
  run: Run,
): Promise<TypesetDocument> {
  const languages = loneLanguages(path.join(root, file, ".."), id);
  const translations = languages.filter((other) => other !== lang);
  // A page that httpd's build generated carries its manual's title and labels itself.
  const isGeneratedPage = parseHtmlName(file) && isGenerated(new Sandbox(root).firstBytes(file));
  const fileManual = new Manual(root, run.recordInput, isGeneratedPage ? file : undefined);
  // A lone file may borrow a manual's labels, but never its copyright notice.
  const manual = parentManual?.manual ?? fileManual;
  const notice = noticeSpans(fileManual, run.design.notice, lang);
  checkLicenceAddress(fileManual, run.log.reporterFor(root));
  const task = {
    root,
    parentManual: parentManual?.root,
    file,
    id: undefined,
    lang,
    translations,
    notice,
    since,
    website: manual.website(),
  };
  const chapterPdf = orAbort(await run.call("source", task, { root, file, phase: "layout" }));
  const manualTitle =
    parentManual?.title(lang) ??
    ((isGeneratedPage && fileManual.englishMessage(TITLE_MESSAGE)) || "");
  const publisher = { manual, manualTitle, notice };
  return { chapterPdf, plan: await mergePlan(contentOf(chapterPdf), publisher, run) };
}

function contentOf(chapterPdf: SourceChapter): Parameters<typeof mergePlan>[0] {
  const pdfs = [plannedPdfOf(chapterPdf, { role: "document", document: chapterPdf.id })];
  return { kind: "page", title: chapterPdf.title, lang: chapterPdf.lang, pdfs };
}

/** Reads the modules' facts without typesetting. Throws if one is broken, to avoid a gap. */
async function readCatalog(tree: SourceTree, lang: string): Promise<ModuleFacts[]> {
  const { inventory } = tree;
  const surveys = modulesOf(inventory, lang).map((id) =>
    tree.call("survey", tree.taskFor(inventory.sourceFor(id, lang)!), { keep: isError }),
  );
  const modules = (await Promise.all(surveys)).map((survey) => survey?.module);
  if (modules.every((module) => module !== undefined)) return modules;
  throw new InputError("incomplete", "an index cannot be printed while a module is broken");
}
