// Chooses a book's documents from the manual's outline, by `--only` and by the modules of a server
// (the user's httpd, from `--config` or `--modules`).
import { type Diagnostic, InputError, isError, UsageError } from "../../base/diagnostic.js";
import type { SourceTree } from "../../documents/source-tree.js";
import { ENGLISH } from "../../read/files/language.js";
import {
  documentsIn,
  outlineBook,
  type OutlineEntry,
  type OutlinePart,
} from "../../read/manual/outline.js";
import type { Server } from "../../server/server.js";
import { matcherOf } from "./patterns.js";

export interface SelectionRequest {
  lang: string;
  only?: readonly string[];
  /** Whether English is printed in place of a translation that is broken. */
  keepGoing?: boolean;
}

/** The documents that were chosen, arranged in the book's parts. */
export interface Selection {
  outline: OutlinePart[];
  /** Whether the book is the whole manual, with no option that could leave a document out. */
  isWhole: boolean;
  /**
   * Says whether the book is about a document: the patterns match it, and it concerns the server.
   * The list of changes uses this, also for documents that the manual no longer has.
   */
  covers: (id: string, isModule: boolean) => boolean;
  /** Warnings about the files that order the manual, as far as they matter to this book. */
  warnings: Diagnostic[];
  /** How many modules a server's book holds, and how many the manual has. */
  moduleCount?: { held: number; all: number };
}

/** Chooses the documents of a book. Throws a `UsageError` if the choice leaves none. */
export function select(
  tree: SourceTree,
  request: SelectionRequest,
  server: Server | undefined,
): Selection {
  const { inventory } = tree;
  const { only = [] } = request;
  const { outline: whole, warnings } = outlineOf(tree, request);
  const everything = { outline: whole, isWhole: true, covers: () => true, warnings };
  if (only.length === 0 && !server) return everything;

  const all = whole.flatMap(documentsIn);
  const patterns = matcherOf(only, all, inventory);
  const matchesPatterns = (id: string): boolean => patterns.includes(id) && !patterns.excludes(id);
  const covers = (id: string, isModule: boolean): boolean =>
    matchesPatterns(id) && (server?.concerns(id, isModule) ?? true);

  // The book also prints the modules that the server lacks now but may need after its upgrade.
  const isChosen = (id: string): boolean =>
    covers(id, inventory.kindOf(id) === "module") ||
    (matchesPatterns(id) && server?.neededModules.includes(id) === true);
  const chosen = new Set(all.filter(isChosen));
  // A book with any module also gets the indexes, unless a pattern excludes them.
  if (whole.some((part) => part.modules.some((id) => chosen.has(id)))) {
    for (const id of all) {
      if (inventory.kindOf(id) === "index" && !patterns.excludes(id)) chosen.add(id);
    }
  }
  if (chosen.size === 0) throw new UsageError("the choice of documents leaves none for the book");
  const allModules = whole.flatMap((part) => part.modules);
  const held = allModules.filter((id) => chosen.has(id)).length;
  const moduleCount = server && { held, all: allModules.length };
  const narrowed = narrow(everything, chosen, tree, { keepsGeneralItems: only.length === 0 });
  return { ...narrowed, covers, moduleCount };
}

/**
 * Outlines the whole manual. Errors are reported at once. Warnings are returned, for `narrow`.
 * With `keepGoing`, the English sitemap gives the titles if the translated sitemap is broken.
 */
function outlineOf(
  tree: SourceTree,
  { lang, keepGoing }: SelectionRequest,
): Pick<Selection, "outline" | "warnings"> {
  const { manual, inventory, website } = tree;
  const warnings: Diagnostic[] = [];
  const report = (fault: Diagnostic): unknown =>
    isError(fault) ? tree.report(fault) : warnings.push(fault);
  const input = { manual, inventory, website, report };
  try {
    return { outline: outlineBook(input, lang), warnings };
  } catch (thrown) {
    if (!keepGoing || !(thrown instanceof InputError)) throw thrown;
    report(thrown.diagnostic);
    return { outline: outlineBook(input, lang, ENGLISH), warnings };
  }
}

/**
 * Narrows a selection to the chosen documents and their warnings. `keepsGeneralItems` also keeps
 * what belongs to no one document: entries that link to a website, and warnings about the sitemap.
 * A warning "unlisted-document" is always about one document, so it goes with that document.
 */
export function narrow(
  selection: Selection,
  chosen: Set<string>,
  { manual }: SourceTree,
  { keepsGeneralItems } = { keepsGeneralItems: false },
): Selection {
  const isKept = (entry: OutlineEntry): boolean => {
    if (entry.kind === "document") return chosen.has(entry.id);
    return entry.to && "document" in entry.to ? chosen.has(entry.to.document) : keepsGeneralItems;
  };
  const outline = selection.outline
    .map((part) => ({
      ...part,
      entries: part.entries.filter(isKept),
      modules: part.modules.filter((id) => chosen.has(id)),
    }))
    .filter((part) => documentsIn(part).length > 0);
  const warnings = selection.warnings.filter(
    ({ code, file = "" }) =>
      chosen.has(manual.sources.nameOf(file)?.id ?? "") ||
      (keepsGeneralItems && code !== "unlisted-document"),
  );
  return { ...selection, outline, warnings, isWhole: false };
}
