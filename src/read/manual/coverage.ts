// Describes how much of a manual is translated, and which translations are out of date.
import { ENGLISH } from "../files/language.js";
import type { SourceName } from "../files/names.js";
import type { StaleField } from "./fields.js";
import type { Inventory } from "./inventory.js";
import { type TranslationState, translationState } from "./translation-state.js";

export interface Coverage {
  language: string;
  /** The number of English documents. */
  documents: number;
  /** The number of English documents that have a translation. */
  translated: number;
  /** The number of translations that are outdated. */
  outdated: number;
}

export function coverageOf(
  inventory: Inventory,
  languages: string[],
  stateOf = (source: SourceName): TranslationState => translationState(inventory.manual, source),
): Coverage[] {
  const originals = inventory.documents().filter((id) => inventory.sourceFor(id, ENGLISH));
  const rows = languages.map((language) => ({
    language,
    documents: originals.length,
    translated: 0,
    outdated: 0,
  }));
  for (const id of originals) {
    for (const row of rows.filter(({ language }) => inventory.languagesOf(id).includes(language))) {
      row.translated++;
      if (stateOf({ id, lang: row.language }).state === "outdated") row.outdated++;
    }
  }
  return rows;
}

/** Formats the share in `lang`, as "42%" or "<1%". It is rounded down, so that 100% means all. */
export function percentTranslated({ translated, documents }: Coverage, lang: string): string {
  const percent = documents === 0 ? 0 : Math.floor((100 * translated) / documents);
  const format = (value: number): string =>
    (value / 100).toLocaleString([lang, ENGLISH], { style: "percent" });
  return percent === 0 && translated > 0 ? `<${format(1)}` : format(percent);
}

/** Names one document's translation. */
export interface Translation {
  language: string;
  /** The document id, such as `mod/core`. */
  id: string;
  file: string;
  /** The line that marks the translation as up to date, if the English revision is known. */
  comment?: string;
}

/** Describes a translation that is behind its English original. */
export interface Outdated extends Translation {
  /** Whether its revision or metafile shows it to be outdated. If not, only `fields` are stale. */
  marked: boolean;
  /** The Subversion revision of the English source that was translated, such as `r1565335`. */
  revision?: string;
  /**
   * How the English source has changed since `revision`, if that was looked up. With `markup`, it
   * has changed but prints the same. With `unknown`, the history does not reach that revision.
   */
  english?: "changed" | "markup" | "unchanged" | "unknown";
  /** A command that prints the changes to the English, unless it is known that there are none. */
  command?: string;
  /** The fields of directives, such as a default, that differ in substance from the English. */
  fields: (StaleField & { directive: string })[];
}
