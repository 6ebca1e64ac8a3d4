// Lists the lines of a server's configuration that a report points to.
import type { DiagnosticPosition } from "../base/diagnostic.js";
import type { ConfigLines } from "./finding.js";

/** The most lines to list for one item, as a server may have thousands of similar virtual hosts. */
export const MAX_CONFIG_LINES = 20;

/** Counts and lists the items' lines. An item with no file, as in `--modules ssl`, is skipped. */
export function configLinesOf(items: readonly { at: DiagnosticPosition }[]): ConfigLines {
  const inFiles = items.filter(({ at }) => at.file !== undefined);
  const places = inFiles
    .slice(0, MAX_CONFIG_LINES)
    .map(({ at }) => ({ file: at.file!, line: at.line! }));
  return { count: inFiles.length, places };
}
