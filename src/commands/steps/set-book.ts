// From a manual to the plan for merging one language's book.
import path from "node:path";
import { InputError, toDiagnostic } from "../../base/diagnostic.js";
import { type BookPart, listChapters } from "../../book/chapters.js";
import {
  contentsPages,
  coverPage,
  openingName,
  openingPage,
  partLabel,
} from "../../book/front-matter.js";
import { mergeLabels } from "../../book/labels.js";
import type { Document } from "../../model/document.js";
import type { MergePlan, Section } from "../../model/merge-plan.js";
import { ENGLISH } from "../../read/manual/language.js";
import type { ModuleFacts } from "../../read/manual/modules.js";
import { HOME } from "../../read/manual/names.js";
import { outlineBook, type OutlinePart } from "../../read/manual/outline.js";
import type { Run } from "../run/run.js";
import type { ReadyPart } from "../tasks/tasks.js";
import { type DocumentsOrder, setDocuments } from "./set-documents.js";
import type { SourceTree } from "./source-tree.js";

const COVER = "cover:front";

export interface BookOrder extends DocumentsOrder {
  cover?: string;
  append?: readonly string[];
}

export interface SetBook {
  /** Nothing if a document could not be set: a book with a gap is not made. */
  plan: MergePlan | undefined;
  /** Digests of all that is printed, apart from the date. */
  digests: string[];
  catalog: ModuleFacts[];
}

export async function setBook(tree: SourceTree, order: BookOrder): Promise<SetBook> {
  const { run, root, inventory } = tree;
  const given = await givenSections(order, run);
  if (!given) return { plan: undefined, digests: [], catalog: [] };
  const outline = await planOutline(tree, order);
  const { parts, catalog, isComplete } = await setDocuments(outline, tree, order);
  if (!isComplete) return { plan: undefined, digests: [], catalog };

  const documents = inventory.ids().filter((id) => inventory.sourceFor(id, order.lang));
  const files = [...parts.values()].map(({ file }) => file);
  const [sections] = await Promise.all([
    setSections(listChapters(outline, parts, order.lang), parts, given, tree, order),
    run.call("references", { parts: files, documents }, { root }),
  ]);
  if (!sections) return { plan: undefined, digests: [], catalog };

  const { lang } = order;
  const plan: MergePlan = {
    kind: "book",
    title: cover(tree, lang).title,
    lang,
    sections: sections.map(({ section }) => section),
    website: tree.website,
    labels: mergeLabels(tree.manual, lang),
    date: run.date.getTime(),
  };
  const digests = sections.flatMap(({ section, digest }) =>
    section.role === "cover" ? [] : digest,
  );
  return { plan, digests, catalog };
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

function cover({ manual, run }: SourceTree, lang: string): Document {
  return coverPage(run.design.cover, {
    messages: manual.messages(lang),
    version: manual.version(),
    date: run.date,
  });
}

interface SetSection {
  section: Section;
  digest: string;
}

async function setSections(
  bookParts: BookPart[],
  parts: Map<string, ReadyPart>,
  given: Section[],
  tree: SourceTree,
  { lang }: BookOrder,
): Promise<SetSection[] | undefined> {
  const messages = tree.manual.messages(lang);
  const generate = async (
    document: Document,
    section: Omit<Section, "file">,
  ): Promise<SetSection | undefined> => {
    const part = await tree.run.call("generated", document, { root: tree.root });
    return part && { section: { ...section, file: part.file }, digest: part.digest };
  };
  const body = bookParts.flatMap((bookPart, index) => {
    const partTitle = bookPart.title.text;
    const opening = generate(openingPage(bookPart, index, messages), {
      role: "opening",
      document: openingName(bookPart),
      partTitle,
    });
    const chapters = bookPart.chapters.flatMap(({ document, isStandIn }) => {
      if (document === undefined) return [];
      const { file, digest } = parts.get(document)!;
      const note = isStandIn ? messages.text("inenglish") : partTitle;
      const kicker = `${partLabel(index, messages)} · ${note}`;
      return Promise.resolve<SetSection>({
        section: { role: "document", file, document, partTitle, kicker },
        digest,
      });
    });
    return [opening, ...chapters];
  });
  const asSet = (section: Section): SetSection => ({ section, digest: "" });
  const ownCover = given.find(({ role }) => role === "cover");
  const appendices = given.filter(({ role }) => role === "appendix");
  const back = appendices.map(({ document, given }) => ({ document, title: given!.title }));
  const sections = await Promise.all([
    ownCover ? asSet(ownCover) : generate(cover(tree, lang), { role: "cover", document: COVER }),
    generate(contentsPages(bookParts, back, messages), { role: "contents", document: HOME }),
    ...body,
    ...appendices.map(asSet),
  ]);
  return sections.every((section) => section !== undefined) ? sections : undefined;
}
