// Lists the lines of a server's configuration that a report points to.
import type { DiagnosticPosition } from "../base/diagnostic.js";
import type { ConfigLines } from "./finding.js";

/** The most lines to list for one item, as a server may have thousands of similar virtual hosts. */
export const MAX_CONFIG_LINES = 20;

/**
 * Counts and lists the items' lines. An item with no file, as in `--modules ssl`, is skipped. A
 * line counts once, however often its file is included or its macro is used.
 */
export function configLinesOf(items: readonly { at: DiagnosticPosition }[]): ConfigLines {
  const lines = new Map<string, ConfigLines["places"][number]>();
  for (const { file, line } of items.map(({ at }) => at)) {
    if (file !== undefined) lines.set(`${line} ${file}`, { file, line: line! });
  }
  return { count: lines.size, places: [...lines.values()].slice(0, MAX_CONFIG_LINES) };
}
