// From a manual to the plans for merging one language's book.
import type { SinceOptions } from "../documents/earlier-version.js";
import type { Since } from "../documents/since.js";
import { mergePlan } from "../documents/plan.js";
import type { SourceTree } from "../documents/source-tree.js";
import type { MergePlan } from "../model/merge-plan.js";
import { ENGLISH } from "../read/files/language.js";
import { checkLicenceAddress, noticeSpans } from "../read/manual/copyright.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { documentsIn } from "../read/manual/outline.js";
import type { PrintResult } from "../run/types.js";
import { examineServer, type ServerFiles } from "../server/server.js";
import { setBack } from "./back.js";
import { setBody } from "./body.js";
import type { Book } from "./book.js";
import { listChapters } from "./chapters.js";
import { addFronts, type SetVolume } from "./front.js";
import { type GivenFiles, openGiven } from "./given.js";
import { isExcerptOfServer, prefaceOf } from "./preface.js";
import { narrow, select, type SelectionRequest } from "./selection.js";
import { setDocuments } from "./set-documents.js";
import { divide } from "./volumes.js";

interface BookRequest extends SelectionRequest, GivenFiles, SinceOptions {
  since?: Since;
  server?: ServerFiles;
  /** The name of each volume's file. */
  volumeNames: string[];
}

interface SetBook {
  /** One for each volume. */
  plans: MergePlan[];
  bookParts: Book["bookParts"];
  catalog: ModuleFacts[];
  forPrograms: Pick<PrintResult, "changes" | "directives" | "findings">;
  /** Reports the broken ones. The merge does not wait for this, so it is run beside it. */
  checkReferences: () => Promise<unknown>;
}

/** It stops if a document cannot be set: a book with a gap is not made. */
export async function setBook(tree: SourceTree, request: BookRequest): Promise<SetBook> {
  const { lang, volumeNames } = request;
  // The user's own PDFs come first, so that a bad one stops the run before any layout.
  const given = await openGiven(request, tree.run);

  // Select and compare. What a server does is in the English, whatever the book's language.
  const server =
    request.server &&
    (await examineServer(request.server, tree, await request.since?.versionOf(tree, ENGLISH)));
  const asked = select(tree, request, server);
  const earlier = await request.since?.versionOf(tree, lang);
  const excerpts = isExcerptOfServer(server, request) ? server?.excerpts : undefined;
  const changed = await earlier?.changedAmong(asked.outline.flatMap(documentsIn), asked.covers);
  const kept = changed?.filter((id) => excerpts?.has(id) ?? true);
  const selection = kept ? narrow(asked, new Set(kept), tree) : asked;
  selection.warnings.forEach(tree.report);
  checkLicenceAddress(tree.manual, tree.report);

  // Set the chapters.
  const { parts, catalog } = await setDocuments(selection, tree, request, (source) => ({
    since: earlier?.sourceOf(source, excerpts?.get(source.id)),
  }));
  const report = await earlier?.report(parts, asked.covers);
  const messages = tree.manual.messages(lang);
  const modulesLabel = asked.moduleCount && ["", messages.text("onlymodules", asked.moduleCount)];
  const book: Book = {
    tree,
    messages,
    notice: noticeSpans(tree.manual, tree.run.design.notice, lang),
    bookParts: listChapters(selection.outline, parts, lang, report?.notes),
    isWhole: selection.isWhole,
    parts,
    given,
    isCoverless: request.cover === false,
    labels: [report?.coverLines, modulesLabel].filter((label) => label !== undefined),
    preface: prefaceOf({ ...request, server, report }, parts, messages),
  };
  const body = await setBody(book);

  // Divide, and add the back and the front. Dividing may move pages, so a trial gives the back's length.
  const trial = volumeNames.length > 1 ? await setBack(body, book) : [];
  const bodies = divide(body, trial, volumeNames.length);
  const back = await setBack(bodies.flat(), book);
  const volumes = await addFronts(bodies.with(-1, [...bodies.at(-1)!, ...back]), book);

  return {
    plans: await plan(volumes, volumeNames, book),
    bookParts: book.bookParts,
    catalog,
    forPrograms: {
      ...(report && { changes: report.changes }),
      ...(server?.directives && { directives: server.directives }),
      ...(server?.findings && { findings: server.findings }),
    },
    checkReferences: () => checkReferences(book),
  };
}

function plan(volumes: SetVolume[], names: string[], book: Book): Promise<MergePlan[]> {
  const { tree, notice } = book;
  const { lang } = book.messages;
  const publisher = { manual: tree.manual, manualTitle: tree.title(lang), notice };
  const named = volumes.map((volume, index) => ({ ...volume, name: names[index]! }));
  const plans = volumes.map(async (volume, index) => ({
    ...(await mergePlan({ kind: "book", lang, ...volume }, publisher, tree.run)),
    otherVolumes: named.toSpliced(index, 1),
  }));
  return Promise.all(plans);
}

function checkReferences({ tree, parts, messages }: Book): Promise<unknown> {
  const { inventory, run, root } = tree;
  const documents = inventory.ids().filter((id) => inventory.sourceFor(id, messages.lang));
  const files = [...parts.values()].map(({ id, file }) => ({ id, file }));
  return run.call("references", { parts: files, documents }, { root });
}
