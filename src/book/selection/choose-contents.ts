// book/selection/ turns the options --only, --since, --config and --modules into the contents of a
// book. The rest of book/ assembles those contents, and does not know which option asked for them.
import { type ChangeReport, changeReport } from "../../changes/chapter.js";
import type { NamedChange } from "../../changes/list.js";
import type { EarlierVersion, SinceOptions } from "../../documents/earlier-version.js";
import type { Since } from "../../documents/since.js";
import type { SourceTree } from "../../documents/source-tree.js";
import { ENGLISH } from "../../read/files/language.js";
import { documentsIn } from "../../read/manual/outline.js";
import { examineServer, type Server } from "../../server/server.js";
import type { ServerInput } from "../../server/usage.js";
import type { SourceChapter } from "../../tasks/source-chapter.js";
import type { BookAdditions, BookContents } from "../book-contents.js";
import { frontChaptersOf, isUpgradeOnly } from "./front-chapters.js";
import { narrow, select, type Selection, type SelectionRequest } from "./select.js";

/** The options that decide what a book holds. With only `lang`, it holds the whole manual. */
interface ContentsOptions extends SelectionRequest, SinceOptions {
  since?: Since;
  server?: ServerInput;
}

/** What the options mean, once the server and the earlier version have been read. */
interface ResolvedOptions {
  /** The user's httpd, from `--config` or `--modules`. */
  server: Server | undefined;
  earlier: EarlierVersion | undefined;
  /** The documents that `--only` and the server ask for, whether or not they have changed. */
  requested: Selection;
  /** The changes, if `--only-changed` needed them to choose the documents. */
  changes: NamedChange[] | undefined;
}

/** Decides what a book holds, and reports the faults of the sitemap that concern it. */
export async function chooseContents(
  tree: SourceTree,
  options: ContentsOptions,
): Promise<BookContents> {
  const { lang, keepGoing = false } = options;
  const resolved = await resolveOptions(tree, options);
  const { server, earlier, requested, changes } = resolved;
  // With `--only-changed`, keep only the changed documents. With a configuration too, keep only
  // the excerpts: the changed directives that concern the server, by document.
  const excerpts = isUpgradeOnly(server, options) ? server?.excerpts : undefined;
  // The guide to upgrading is printed whole, as its earlier version was about another upgrade.
  const guide = excerpts && server?.upgradingGuide;
  const changedIds = changes
    ?.map(({ document }) => document)
    .filter((id) => excerpts?.has(id) ?? true)
    .concat(guide ?? []);
  const { outline, isWhole, warnings } = changedIds
    ? keepOnly(changedIds, requested, tree)
    : requested;
  warnings.forEach(tree.report);
  const printedSections =
    options.onlyChanged === "sections" ? sectionNames(changes ?? [], excerpts) : undefined;
  return {
    lang,
    outline,
    isWhole,
    fallsBackToEnglish: keepGoing,
    taskOptionsFor: (source) => {
      const anchors = excerpts?.get(source.id);
      const marks = { anchors, printedSections, isUnmarked: source.id === guide };
      return { since: earlier && { ...earlier.sourceOf(source), ...marks } };
    },
    additionsFor: (chapters) => additionsFor(chapters, resolved, tree, options),
  };
}

async function resolveOptions(
  tree: SourceTree,
  options: ContentsOptions,
): Promise<ResolvedOptions> {
  const { since, lang, onlyChanged } = options;
  // A server is compared with the English manual whatever the book's language, since translations
  // may be out of date.
  const server =
    options.server &&
    (await examineServer(options.server, tree, await since?.versionOf(tree, ENGLISH)));
  const requested = select(tree, options, server);
  const earlier = await since?.versionOf(tree, lang);
  const changes = onlyChanged
    ? await earlier?.changesAmong(requested.outline.flatMap(documentsIn), requested.covers)
    : undefined;
  return { server, earlier, requested, changes };
}

/** Names the sections of a book of excerpts: the changed ones, or only those in `excerpts`. */
function sectionNames(changes: NamedChange[], excerpts: Server["excerpts"] | undefined): string[] {
  return changes.flatMap(({ change, document, anchor }) => {
    if (anchor === undefined || change === "removed") return [];
    return !excerpts || excerpts.get(document)?.includes(anchor) ? `${document}:${anchor}` : [];
  });
}

function keepOnly(ids: string[], selection: Selection, tree: SourceTree): Selection {
  const wanted = new Set(ids);
  const kept = selection.outline.flatMap(documentsIn).filter((id) => wanted.has(id));
  return narrow(selection, new Set(kept), tree);
}

/** Returns the chapters, cover labels and notes that `--since` and a server add to a book. */
async function additionsFor(
  chapters: ReadonlyMap<string, SourceChapter>,
  { server, earlier, requested, changes }: ResolvedOptions,
  tree: SourceTree,
  { lang, redline, onlyChanged }: ContentsOptions,
): Promise<BookAdditions> {
  const messages = tree.manual.messages(lang);
  const titleOf = (id: string): string | undefined =>
    chapters.get(id)?.module?.name ?? chapters.get(id)?.title;
  let sinceReport: ChangeReport | undefined;
  if (earlier) {
    // Without `--only-changed`, each document was compared as it was typeset, which saves reading
    // it twice.
    const allChanges = changes ?? (await earlier.changes([...chapters.values()], requested.covers));
    const facts = { redline, onlyChanged, changes: allChanges, since: earlier.label };
    sinceReport = changeReport(facts, titleOf, messages);
  }
  const { moduleCount } = requested;
  // A label is a headline, here empty, and the lines under it.
  const modulesLabel = moduleCount && ["", messages.text("onlymodules", moduleCount)];
  const frontFacts = { redline, onlyChanged, server, sinceReport };
  return {
    frontChapters: frontChaptersOf(frontFacts, chapters, messages),
    coverLabels: [sinceReport?.coverLines, modulesLabel].filter((label) => label !== undefined),
    contentsNotes: sinceReport?.notes,
    result: {
      ...(sinceReport && { changes: sinceReport.changes }),
      ...(server?.directives && { directives: server.directives }),
      ...(server?.findings && { findings: server.findings }),
    },
  };
}
