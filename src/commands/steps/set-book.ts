// From a manual to the plan for merging one language's book.
import path from "node:path";
import { type Diagnostic, InputError, toDiagnostic } from "../../base/diagnostic.js";
import { listChapters } from "../../book/chapters.js";
import { mergeLabels } from "../../book/labels.js";
import { isMatch, keepDocuments, selectOnly } from "../../book/selection.js";
import { LONG_BOOK, type MergePlan, type Section } from "../../model/merge-plan.js";
import type { Comparison, NamedChange } from "../../read/manual/changes.js";
import { rightsOf } from "../../read/manual/copyright.js";
import { ENGLISH } from "../../read/manual/language.js";
import type { ModuleFacts } from "../../read/manual/modules.js";
import { documentsIn, outlineBook, type OutlinePart } from "../../read/manual/outline.js";
import type { Run } from "../run/run.js";
import { BookSections, COVER } from "./book-sections.js";
import { headLogo } from "./logos.js";
import { type DocumentsOrder, inLanes, setDocuments } from "./set-documents.js";
import type { SourceTree } from "./source-tree.js";

export interface BookOrder extends DocumentsOrder {
  cover?: string;
  append?: readonly string[];
}

export interface SetBook {
  /** Nothing if a document could not be set: a book with a gap is not made. */
  plan: MergePlan | undefined;
  /** Digests of all that is printed, apart from the date and the revision. */
  digests: string[];
  catalog: ModuleFacts[];
  changes?: NamedChange[];
  /** Reports the broken ones. The merge does not wait for this, so it is run beside it. */
  checkReferences?: () => Promise<unknown>;
}

export async function setBook(tree: SourceTree, order: BookOrder): Promise<SetBook> {
  const { run, root, inventory, manual } = tree;
  const { lang } = order;
  const given = await givenSections(order, run);
  if (!given) return noBook([]);
  let outline = planOutline(tree, order);
  const { earlier } = tree;
  await earlier?.findGone(lang);
  const covers = (id: string): boolean =>
    order.only?.some((pattern) => isMatch(id, pattern)) ?? true;
  let changes: NamedChange[] | undefined;
  if (earlier && order.onlyChanged) {
    changes = earlier.changes(await compareAll(outline, tree, lang), lang, covers);
    if (run.log.failed) return noBook([]);
    outline = keepDocuments(outline, new Set(changes.map(({ document }) => document)));
  }
  const { parts, catalog, isComplete } = await setDocuments(outline, tree, order);
  if (!isComplete) return noBook(catalog);

  // The index and the merge of a very long book each need the room that the workers have filled.
  const isLong = parts.size > LONG_BOOK;
  if (isLong) await run.pool.renew();
  changes ??= earlier?.changes(
    new Map([...parts].map(([id, part]) => [id, part.comparison!])),
    lang,
    covers,
  );
  const edition = changes && {
    changes,
    since: earlier!.label,
    isPartial: order.onlyChanged === true,
  };
  const documents = inventory.ids().filter((id) => inventory.sourceFor(id, lang));
  const files = [...parts.values()].map(({ id, file }) => ({ id, file }));
  const checkReferences = (): Promise<unknown> =>
    run.call("references", { parts: files, documents }, { root });
  const bookParts = listChapters(outline, parts, lang);
  const book = new BookSections(tree, lang, { bookParts, parts, given, edition });
  const sections = await book.set();
  if (!sections) return { ...noBook(catalog), checkReferences };
  if (isLong) await run.pool.renew();

  const plan: MergePlan = {
    kind: "book",
    title: book.title,
    lang,
    sections: sections.map(({ section }) => section),
    website: tree.website,
    labels: mergeLabels(manual, tree.title(lang), lang),
    logo: await headLogo(run),
    rights: rightsOf(book.notice),
    date: run.date.getTime(),
  };
  return { plan, digests: sections.map(({ digest }) => digest), catalog, changes, checkReferences };
}

function noBook(catalog: ModuleFacts[]): SetBook {
  return { plan: undefined, digests: [], catalog };
}

/** The user's own PDFs are opened first, so that a bad one stops the run before any layout. */
async function givenSections(
  { cover, append = [] }: BookOrder,
  run: Run,
): Promise<Section[] | undefined> {
  const wanted = [
    ...(cover === undefined ? [] : [{ role: "cover", file: cover, document: COVER } as const]),
    ...append.map(
      (file, index) => ({ role: "appendix", file, document: `appendix:${index + 1}` }) as const,
    ),
  ];
  const sections: Section[] = [];
  for (const { role, document, file: written } of wanted) {
    const file = path.resolve(written);
    run.noteInput(file);
    const given = await run.call("describe", { file, role }, { root: "." });
    if (given) sections.push({ role, document, file, given });
  }
  return sections.length === wanted.length ? sections : undefined;
}

function planOutline(tree: SourceTree, { lang, only, keepGoing }: BookOrder): OutlinePart[] {
  const { manual, inventory, website } = tree;
  const report = tree.run.log.under(tree.root);
  const request = { manual, inventory, lang, website, report };
  let outline: OutlinePart[];
  try {
    outline = outlineBook({ ...request, titleLang: lang });
  } catch (thrown) {
    if (!keepGoing || !(thrown instanceof InputError)) throw thrown;
    report(toDiagnostic(thrown));
    outline = outlineBook({ ...request, titleLang: ENGLISH });
  }
  return only ? selectOnly(outline, only, inventory) : outline;
}

/** Compares every document without setting any, to learn which are worth setting. */
async function compareAll(
  outline: OutlinePart[],
  tree: SourceTree,
  lang: string,
): Promise<Map<string, Comparison>> {
  const { run, root, inventory } = tree;
  const comparisons = new Map<string, Comparison>();
  const keep = ({ severity }: Diagnostic): boolean => severity === "error";
  await inLanes(outline.flatMap(documentsIn), run.pool.jobs + 1, async (id) => {
    const task = { ...tree.taskFor(inventory.sourceFor(id, lang)!), book: "whole" as const };
    const comparison = await run.call("compare", task, { root, keep });
    if (comparison) comparisons.set(id, comparison);
  });
  return comparisons;
}
