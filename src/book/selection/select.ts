// Which documents a book holds.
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
  /** Whether English stands in for a translation that is broken. */
  keepGoing?: boolean;
}

export interface Selection {
  outline: OutlinePart[];
  /** Whether it is all that the manual has. */
  isWhole: boolean;
  /** Whether a document was asked for. It may be one that the manual no longer has. */
  covers: (id: string, isModule: boolean) => boolean;
  /** What is wrong with the sitemap and the list of modules, as far as it matters to this book. */
  warnings: Diagnostic[];
  /** For a book of one server's modules. */
  moduleCount?: { held: number; all: number };
}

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
  const isAsked = (id: string): boolean => patterns.includes(id) && !patterns.excludes(id);
  const covers = (id: string, isModule: boolean): boolean =>
    isAsked(id) && (server?.concerns(id, isModule) ?? true);

  const isChosen = (id: string): boolean =>
    covers(id, inventory.kindOf(id) === "module") ||
    (isAsked(id) && server?.neededModules.includes(id) === true);
  const chosen = new Set(all.filter(isChosen));
  if (whole.some((part) => part.modules.some((id) => chosen.has(id)))) {
    for (const id of all) {
      if (inventory.kindOf(id) === "index" && !patterns.excludes(id)) chosen.add(id);
    }
  }
  if (chosen.size === 0) throw new UsageError("the choice of documents leaves none for the book");
  const allModules = whole.flatMap((part) => part.modules);
  const held = allModules.filter((id) => chosen.has(id)).length;
  const moduleCount = server && { held, all: allModules.length };
  return { ...narrow(everything, chosen, tree, only.length === 0), covers, moduleCount };
}

function outlineOf(
  tree: SourceTree,
  { lang, keepGoing }: SelectionRequest,
): Pick<Selection, "outline" | "warnings"> {
  const { manual, inventory, website } = tree;
  const warnings: Diagnostic[] = [];
  const report = (fault: Diagnostic): unknown =>
    isError(fault) ? tree.report(fault) : warnings.push(fault);
  try {
    return { outline: outlineBook({ manual, inventory, website, report }, lang), warnings };
  } catch (thrown) {
    if (!keepGoing || !(thrown instanceof InputError)) throw thrown;
    report(thrown.diagnostic);
    return {
      outline: outlineBook({ manual, inventory, website, report }, lang, ENGLISH),
      warnings,
    };
  }
}

/** If it `isGeneral`, it keeps the lines and the warnings that concern no one document. */
export function narrow(
  selection: Selection,
  chosen: Set<string>,
  { manual }: SourceTree,
  keepsGeneralItems = false,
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
