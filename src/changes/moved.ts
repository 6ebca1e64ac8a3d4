// Finds the earlier self of a directive that another module used to document.
import { getOrInsert } from "../base/collections.js";
import { InputError } from "../base/diagnostic.js";
import type { Block, Document } from "../model/document.js";
import type { Converted } from "../read/content/convert.js";
import { ENGLISH } from "../read/files/language.js";
import { directiveOwners } from "../read/manual/directive-owners.js";
import type { Manual } from "../read/manual/manual.js";
import type { DirectiveState } from "./list.js";
import { directiveIn } from "./mark.js";

export type ReadEarlier = (file: string, lang: string) => Converted;

/** The earlier blocks of those among `arrived` that have moved, by their anchors. */
export function movedDirectives(
  addedDirectives: DirectiveState[],
  today: Manual,
  earlier: Manual,
  lang: string,
  read: ReadEarlier,
): Map<string, Block[]> {
  const documents = new Map<string, Document | undefined>();
  const moved = new Map<string, Block[]>();
  for (const { name, anchor } of addedDirectives) {
    const key = name.toLowerCase();
    // A module that still has the name has a directive of its own.
    const hasLostIt = (id: string): boolean =>
      !today.reader.directivesIn(today.sources.fileOf({ id, lang: ENGLISH }) ?? id).includes(key);
    const id = directiveOwners(earlier).get(key)?.find(hasLostIt);
    const file = id && earlier.sources.fileOf({ id, lang });
    const document = file && getOrInsert(documents, file, () => tryRead(file, lang, read));
    const blocks = document && directiveIn(document, anchor);
    if (blocks) moved.set(anchor, blocks);
  }
  return moved;
}

function tryRead(file: string, lang: string, read: ReadEarlier): Document | undefined {
  try {
    return read(file, lang).document;
  } catch (thrown) {
    if (thrown instanceof InputError) return undefined; // Its own comparison reports it.
    throw thrown;
  }
}
