// From a manual to the plan for merging one language's book.
import path from "node:path";
import { InputError, toDiagnostic } from "../../base/diagnostic.js";
import { listChapters } from "../../book/chapters.js";
import { mergeLabels } from "../../book/labels.js";
import type { MergePlan, Section } from "../../model/merge-plan.js";
import { rightsOf } from "../../read/manual/copyright.js";
import { ENGLISH } from "../../read/manual/language.js";
import type { ModuleFacts } from "../../read/manual/modules.js";
import { outlineBook, type OutlinePart } from "../../read/manual/outline.js";
import type { Run } from "../run/run.js";
import { BookSections, COVER } from "./book-sections.js";
import { headLogo } from "./logos.js";
import { type DocumentsOrder, setDocuments } from "./set-documents.js";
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
}

export async function setBook(tree: SourceTree, order: BookOrder): Promise<SetBook> {
  const { run, root, inventory, manual } = tree;
  const { lang } = order;
  const given = await givenSections(order, run);
  if (!given) return { plan: undefined, digests: [], catalog: [] };
  const outline = await planOutline(tree, order);
  const { parts, catalog, isComplete } = await setDocuments(outline, tree, order);
  if (!isComplete) return { plan: undefined, digests: [], catalog };

  const book = new BookSections(tree, lang, listChapters(outline, parts, lang), parts, given);
  const documents = inventory.ids().filter((id) => inventory.sourceFor(id, lang));
  const files = [...parts.values()].map(({ file }) => file);
  const [sections] = await Promise.all([
    book.set(),
    run.call("references", { parts: files, documents }, { root }),
  ]);
  if (!sections) return { plan: undefined, digests: [], catalog };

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
  return { plan, digests: sections.map(({ digest }) => digest), catalog };
}

/** The user's own PDFs are opened first, so that a bad one stops the run before any layout. */
async function givenSections(
  { cover, append = [] }: BookOrder,
  run: Run,
): Promise<Section[] | undefined> {
  const wanted: Section[] = [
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

async function planOutline(
  tree: SourceTree,
  { lang, only, keepGoing }: BookOrder,
): Promise<OutlinePart[]> {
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
  if (!only) return outline;
  const { selectOnly } = await import("../../book/selection.js");
  return selectOnly(outline, only, inventory);
}
