// From a manual to the plan for merging one language's book.
import path from "node:path";
import { inLanes } from "../base/collections.js";
import { InputError, isError } from "../base/diagnostic.js";
import type { Comparison, NamedChange } from "../changes/list.js";
import { mergePlan } from "../documents/plan.js";
import type { SourceTree } from "../documents/source-tree.js";
import type { MergePlan, Section } from "../model/merge-plan.js";
import { ENGLISH } from "../read/manual/language.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { documentsIn, outlineBook, type OutlinePart } from "../read/manual/outline.js";
import type { Run } from "../run/run.js";
import { LONG_BOOK } from "../run/tuning.js";
import { listChapters } from "./chapters.js";
import { BookSections, COVER } from "./sections.js";
import { isMatch, keepDocuments, selectOnly } from "./selection.js";
import { type DocumentsOrder, setDocuments } from "./set-documents.js";

interface BookOrder extends DocumentsOrder {
  cover?: string;
  append?: readonly string[];
}

interface SetBook {
  plan: MergePlan;
  /** Digests of all that is printed, apart from the date and the revision. */
  digests: string[];
  catalog: ModuleFacts[];
  changes?: NamedChange[];
  /** How many further workers may help with its merge. */
  helpers: number;
  /** Reports the broken ones. The merge does not wait for this, so it is run beside it. */
  checkReferences: () => Promise<unknown>;
}

/** Gives nothing if a document could not be set: a book with a gap is not made. */
export async function setBook(tree: SourceTree, order: BookOrder): Promise<SetBook | undefined> {
  const { run, root, inventory, manual, earlier } = tree;
  const { lang, only, onlyChanged = false } = order;
  const given = await givenSections(order, run);
  if (!given) return undefined;
  let outline = planOutline(tree, order);

  await earlier?.findGone(lang, (input) => run.ask({ kind: "survey", input }), tree.report);
  const covers = (id: string): boolean =>
    !only?.length || only.some((pattern) => isMatch(id, pattern));
  let changes = onlyChanged
    ? earlier?.changes(await compareAll(outline, tree, lang), lang, covers)
    : undefined;
  if (changes && run.log.failed) return undefined;
  if (changes) outline = keepDocuments(outline, new Set(changes.map(({ document }) => document)));

  const set = await setDocuments(outline, tree, order);
  if (!set) return undefined;
  const { parts, catalog } = set;
  changes ??= earlier?.changes([...parts.values()], lang, covers);
  const edition = earlier &&
    changes && { changes, since: earlier.place.label, isPartial: onlyChanged };

  // The index and the merge of a long book each need the room that the workers have filled.
  const isLong = parts.size > LONG_BOOK;
  if (isLong) await run.pool.renew();
  const book = new BookSections(tree, lang, {
    bookParts: listChapters(outline, parts, lang),
    parts,
    given,
    edition,
  });
  const sections = await book.set();
  if (!sections) return undefined;
  if (isLong) await run.pool.renew();

  const documents = inventory.ids().filter((id) => inventory.sourceFor(id, lang));
  const files = [...parts.values()].map(({ id, file }) => ({ id, file }));
  return {
    plan: await mergePlan(
      { kind: "book", title: book.title, lang, sections: sections.map(({ section }) => section) },
      { manual, manualTitle: tree.title(lang), notice: book.notice },
      run,
    ),
    digests: sections.map(({ digest }) => digest),
    catalog,
    changes,
    // Each helper holds a map of the whole book, so in a long one they would make memory grow.
    helpers: isLong ? 0 : run.jobs - 1,
    checkReferences: () => run.call("references", { parts: files, documents }, { root }),
  };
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
    const given = await run.call("describe", { file, role }, { file });
    if (given) sections.push({ role, document, file, given });
  }
  return sections.length === wanted.length ? sections : undefined;
}

function planOutline(tree: SourceTree, { lang, only, keepGoing }: BookOrder): OutlinePart[] {
  let outline: OutlinePart[];
  try {
    outline = outlineBook(tree, lang);
  } catch (thrown) {
    if (!keepGoing || !(thrown instanceof InputError)) throw thrown;
    tree.report(thrown.diagnostic);
    outline = outlineBook(tree, lang, ENGLISH);
  }
  return only?.length ? selectOnly(outline, only, tree.inventory) : outline;
}

/** Compares every document without setting any, to learn which are worth setting. */
async function compareAll(
  outline: OutlinePart[],
  tree: SourceTree,
  lang: string,
): Promise<{ id: string; comparison: Comparison }[]> {
  const compared: { id: string; comparison: Comparison }[] = [];
  await inLanes(outline.flatMap(documentsIn), tree.run.jobs + 1, async (id) => {
    const task = { ...tree.taskFor(tree.inventory.sourceFor(id, lang)!), book: "whole" as const };
    const comparison = await tree.call("compare", task, { keep: isError });
    if (comparison) compared.push({ id, comparison });
  });
  return compared;
}
