import type { DiagnosticPosition } from "../base/diagnostic.js";
import type { ConfigLines } from "./finding.js";

/** The most lines to list for one item, as a server may have thousands of similar virtual hosts. */
export const MAX_CONFIG_LINES = 20;

/** Counts the items' lines and lists the first. Items given as text, with no file, are left out. */
export function configLinesOf(items: readonly { at: DiagnosticPosition }[]): ConfigLines {
  const inFiles = items.filter(({ at }) => at.file !== undefined);
  const places = inFiles
    .slice(0, MAX_CONFIG_LINES)
    .map(({ at }) => ({ file: at.file!, line: at.line! }));
  return { count: inFiles.length, places };
}
