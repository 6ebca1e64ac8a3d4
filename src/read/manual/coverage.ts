import { ENGLISH } from "../files/language.js";
import type { StaleField } from "./fields.js";
import type { Inventory } from "./inventory.js";
import type { Manual } from "./manual.js";

/** How much of the manual one language has. */
export interface Coverage {
  language: string;
  /** The English documents. */
  documents: number;
  /** How many of them are translated. */
  translated: number;
  /** How many of those translations the metafiles call outdated. */
  outdated: number;
}

export function coverageOf(manual: Manual, inventory: Inventory, languages: string[]): Coverage[] {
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
      if (row.language !== ENGLISH && manual.isOutdated({ id, lang: row.language })) row.outdated++;
    }
  }
  return rows;
}

/**
 * Writes the translated share of a manual as a percentage, in the manner of a language. It is
 * rounded down, so that 100% means all. A share that would round to nothing is written "<1%".
 */
export function percentTranslated({ translated, documents }: Coverage, lang: string): string {
  const percent = documents === 0 ? 0 : Math.floor((100 * translated) / documents);
  const format = (value: number): string =>
    (value / 100).toLocaleString([lang, ENGLISH], { style: "percent" });
  return percent === 0 && translated > 0 ? `<${format(1)}` : format(percent);
}

/** A translation that is behind its original. */
export interface Outdated {
  language: string;
  /** Such as `mod/core`. */
  id: string;
  file: string;
  /** Whether the manual itself marks it as outdated. If not, it is listed for its fields. */
  marked: boolean;
  /** The Subversion revision of the English that it was made from, such as `r1565335`. */
  revision?: string;
  /**
   * What has become of the English since then, if that was looked up. With `markup`, its source
   * has changed but prints the same. With `unknown`, the history does not reach that revision.
   */
  english?: "changed" | "markup" | "unchanged" | "unknown";
  /** Prints what has changed in the English, unless it is known that nothing has. */
  command?: string;
  fields: (StaleField & { directive: string })[];
}
