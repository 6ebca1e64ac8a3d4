// Says which files and lines of today's manual are as an earlier version had them.
import { diffArrays } from "diff";
import { getOrInsert } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { findRenames } from "../../changes/renames.js";
import type { SourceTree } from "../../documents/source-tree.js";
import { REVISION_COMMENT } from "../../read/manual/translation-state.js";

/** The limit on a diff's work. In a file with more changed lines, every line counts as new. */
const MAX_CHANGED_LINES = 5000;

/** The edits from an earlier version to today's. With no earlier version, everything is new. */
export class Edits {
  /** The earlier id of each renamed document, by today's id. */
  private readonly renames: Map<string, string>;
  private readonly keptLines = new Map<string, Map<number, number>>();

  constructor(
    readonly earlier: SourceTree | undefined,
    readonly today: SourceTree,
  ) {
    this.renames = earlier
      ? findRenames(earlier.inventory, today.inventory)
      : new Map<string, string>();
  }

  /** Returns a file's earlier name: "mod/old.xml.fr" if mod/old was renamed to this document. */
  readonly earlierFile = (file = ""): string => {
    const [, id = "", suffix = ""] = /^(.*?)(\.(?:xml|html)\b.*)$/.exec(file) ?? [];
    return this.renames.has(id) ? this.renames.get(id) + suffix : file;
  };

  /** Returns the number that a fault's line had before, or `undefined` if the line is new. */
  readonly earlierLine = ({ file = "", line = 0 }: Diagnostic): number | undefined => {
    const compare = (): Map<number, number> =>
      sameLines(linesOf(this.earlierText(file)), linesOf(this.text(file)));
    return getOrInsert(this.keptLines, file, compare).get(line);
  };

  /** Checks whether a file is new or edited. The build itself rewrites the revision comment. */
  isEdited(file: string): boolean {
    const contentOf = (text: string): string =>
      linesOf(text.replace(REVISION_COMMENT, "")).join("\n");
    return contentOf(this.earlierText(file)) !== contentOf(this.text(file));
  }

  /** Returns the earlier text of today's file as Latin-1, or "" if there was none. */
  earlierText(file: string): string {
    return this.earlier?.manual.reader.markupOf(this.earlierFile(file)) ?? "";
  }

  private text(file: string): string {
    return this.today.manual.reader.markupOf(file);
  }
}

function linesOf(text: string): string[] {
  return text.split("\n").map((line) => line.trim());
}

/** Maps the number of each unchanged line to its earlier number. Lines count from 1. */
function sameLines(old: string[], now: string[]): Map<number, number> {
  const lines = new Map<number, number>();
  let [from, to] = [1, 1];
  const steps = diffArrays(old, now, { maxEditLength: MAX_CHANGED_LINES }) ?? [];
  for (const { added, removed, count } of steps) {
    if (!added && !removed) for (let at = 0; at < count; at++) lines.set(to + at, from + at);
    if (!added) from += count;
    if (!removed) to += count;
  }
  return lines;
}
