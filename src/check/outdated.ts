// Describes an outdated translation, so that its translator knows what to do next.
import path from "node:path";
import type { SourceTree } from "../documents/source-tree.js";
import { ENGLISH } from "../read/files/language.js";
import type { SourceName } from "../read/files/names.js";
import type { Outdated } from "../read/manual/coverage.js";
import type { ModuleFacts } from "../read/manual/modules.js";

/**
 * Matches the comment "English Revision: 1565335" in a translation. Older translations give a CVS
 * number such as 1.5, which is not matched, since no git mirror can look it up.
 */
const REVISION = /English\s+Revision\s*:\s*(\d+)(?![.\d])/;

/**
 * Returns a list of one item if a source is an outdated translation, or else an empty list. It is
 * outdated if the manual marks it so, or if a directive's default, syntax or other field is stale,
 * which means that it differs from the English.
 */
export function outdatedOf(
  source: SourceName,
  module: ModuleFacts | undefined,
  { manual, inventory, root }: SourceTree,
): Outdated[] {
  const { id, lang } = source;
  const marked = manual.isOutdated(source);
  const fields = (module?.directives ?? []).flatMap(({ label, stale }) =>
    stale.map((field) => ({ directive: label, ...field })),
  );
  if (lang === ENGLISH || !inventory.sourceFor(id, ENGLISH) || (!marked && fields.length === 0)) {
    return [];
  }

  const file = inventory.fileOf(source);
  const number = REVISION.exec(manual.files.firstBytes(file))?.[1];
  const original = path.relative(".", path.join(root, inventory.fileOf({ id, lang: ENGLISH })));
  const since = number && {
    revision: `r${number}`,
    command: `manual-pdf page ${shellQuote(original)} --since r${number} --redline --only-changed=sections`,
  };
  return [{ language: lang, id, file: path.resolve(root, file), marked, ...since, fields }];
}

function shellQuote(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
