import type { Place } from "../base/diagnostic.js";
import type { Places } from "./finding.js";

/** A server may have thousands of virtual hosts that are much alike. */
export const MOST_PLACES = 20;

/** A list that was given as text has no places. */
export function placesOf(items: readonly { at: Place }[]): Places {
  const known = items.filter(({ at }) => at.file !== undefined);
  const places = known.slice(0, MOST_PLACES).map(({ at }) => ({ file: at.file!, line: at.line! }));
  return { count: known.length, places };
}
