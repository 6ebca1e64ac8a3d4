// From a manual to the plan for merging one language's book.
import path from "node:path";
import { type Diagnostic, InputError, isError, type Report } from "../base/diagnostic.js";
import type { NamedChange } from "../changes/list.js";
import { mergePlan } from "../documents/plan.js";
import type { SourceTree } from "../documents/source-tree.js";
import { changesOf, compareAll, findMoves } from "../documents/tree-changes.js";
import type { MergePlan, Section } from "../model/merge-plan.js";
import { ENGLISH } from "../read/manual/language.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { documentsIn, outlineBook, type OutlinePart } from "../read/manual/outline.js";
import { kindAt } from "../read/manual/root.js";
import type { Run } from "../run/run.js";
import { LONG_BOOK } from "../run/tuning.js";
import { listChapters } from "./chapters.js";
import { BookSections, COVER } from "./sections.js";
import { keepDocuments, select, type SelectionOrder } from "./selection.js";
import { setDocuments } from "./set-documents.js";

/** `runbook.pdf=Night shift`. */
const WITH_TITLE = /^(.+?\.pdf)=(.+)$/i;

interface BookOrder extends SelectionOrder {
  lang: string;
  onlyChanged?: boolean | "sections";
  keepGoing?: boolean;
  cover?: string;
  append?: readonly string[];
  /** The names of its volumes' files, if it has several. */
  volumeNames?: string[];
}

interface SetBook {
  /** One for each volume. */
  plans: MergePlan[];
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
  const { lang, onlyChanged = false } = order;
  const given = await givenSections(order, run);
  if (!given) return undefined;
  const faults: Diagnostic[] = [];
  const whole = planOutline(tree, order, (fault) => faults.push(fault));
  faults.filter(isError).forEach(tree.report);
  const selection = select(whole, order, inventory, tree.report);
  let { outline } = selection;

  const held = new Set(outline.flatMap(documentsIn));
  await findMoves(tree, lang);
  let changes: NamedChange[] | undefined;
  if (earlier && onlyChanged) {
    run.log.announce(held.size);
    const compared = await compareAll([...held], tree, lang, { keep: isError, phase: "check" });
    if (run.log.failed) return undefined;
    changes = await changesOf(compared, tree, lang, selection.covers);
    const changed = changes.map(({ document }) => document).filter((id) => held.has(id));
    outline = keepDocuments(outline, new Set(changed));
  }
  faults.filter(concerns(outline, tree, order)).forEach(tree.report);

  const set = await setDocuments(outline, tree, { ...order, isPartial: outline !== whole });
  if (!set) return undefined;
  const { parts, catalog } = set;
  if (earlier) changes ??= await changesOf([...parts.values()], tree, lang, selection.covers);
  const edition = earlier &&
    changes && {
      changes,
      since: earlier.place.label,
      isPartial: Boolean(onlyChanged),
      ...earlier.options,
    };

  // The index and the merge of a long book each need the room that the workers have filled.
  const isLong = parts.size > LONG_BOOK;
  if (isLong) await run.pool.renew();
  const modules = whole.flatMap((part) => part.modules);
  const book = new BookSections(tree, lang, {
    bookParts: listChapters(outline, parts, lang),
    parts,
    given,
    edition,
    moduleCount: order.modules && {
      held: modules.filter((id) => held.has(id)).length,
      all: modules.length,
    },
  });
  const { volumeNames = [""] } = order;
  const made = await book.set(volumeNames.length);
  if (!made) return undefined;
  if (isLong) await run.pool.renew();

  const documents = inventory.ids().filter((id) => inventory.sourceFor(id, lang));
  const files = [...parts.values()].map(({ id, file }) => ({ id, file }));
  const volumes = made.map(({ title, firstFolio, sections }, index) => ({
    name: volumeNames[index]!,
    title,
    firstFolio,
    sections: sections.map(({ section }) => section),
  }));
  const plan = await mergePlan(
    { kind: "book", title: book.title, lang, sections: [] },
    { manual, manualTitle: tree.title(lang), notice: book.notice },
    run,
  );
  return {
    plans: volumes.map(({ title, firstFolio, sections }, index) => ({
      ...plan,
      title,
      firstFolio,
      sections,
      otherVolumes: volumes.toSpliced(index, 1),
    })),
    digests: made.flatMap(({ sections }) => sections.map(({ digest }) => digest)),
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
    const [, named = written, title] =
      (role === "appendix" && !kindAt(written) && WITH_TITLE.exec(written)) || [];
    const file = path.resolve(named);
    run.noteInput(file);
    const given = await run.call("describe", { file, role }, { file });
    if (given) {
      sections.push({ role, document, file, given: { ...given, title: title ?? given.title } });
    }
  }
  return sections.length === wanted.length ? sections : undefined;
}

function planOutline(
  tree: SourceTree,
  { lang, keepGoing }: BookOrder,
  report: Report,
): OutlinePart[] {
  const { manual, inventory, website } = tree;
  try {
    return outlineBook({ manual, inventory, website, report }, lang);
  } catch (thrown) {
    if (!keepGoing || !(thrown instanceof InputError)) throw thrown;
    report(thrown.diagnostic);
    return outlineBook({ manual, inventory, website, report }, lang, ENGLISH);
  }
}

/** A smaller book does not warn of documents that it was not meant to hold. */
function concerns(
  outline: OutlinePart[],
  { manual }: SourceTree,
  { only, onlyChanged }: BookOrder,
): (fault: Diagnostic) => boolean {
  const held = new Set(outline.flatMap(documentsIn));
  return ({ code, file = "" }) => {
    if (held.has(manual.sources.nameOf(file)?.id ?? "")) return true;
    return code !== "unlisted-document" && !only?.length && !onlyChanged;
  };
}
