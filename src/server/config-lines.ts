import type { DiagnosticPosition } from "../base/diagnostic.js";
import type { ConfigLines } from "./finding.js";

/** A server may have thousands of virtual hosts that are much alike. */
export const MAX_CONFIG_LINES = 20;

/** A list that was given as text has no places. */
export function configLinesOf(items: readonly { at: DiagnosticPosition }[]): ConfigLines {
  const inFiles = items.filter(({ at }) => at.file !== undefined);
  const places = inFiles
    .slice(0, MAX_CONFIG_LINES)
    .map(({ at }) => ({ file: at.file!, line: at.line! }));
  return { count: inFiles.length, places };
}
