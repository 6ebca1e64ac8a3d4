// Finds the earlier text of directives that have moved here from another module.
import { getOrInsert } from "../base/collections.js";
import { InputError } from "../base/diagnostic.js";
import type { Block, Document } from "../model/document.js";
import type { ConvertedDocument } from "../read/content/convert.js";
import { ENGLISH } from "../read/files/language.js";
import { directiveOwners } from "../read/manual/directive-owners.js";
import type { Manual } from "../read/manual/manual.js";
import type { DirectiveState } from "./list.js";
import { directiveIn } from "./mark.js";

/** Converts one file of the earlier manual. */
export type ReadEarlier = (file: string, lang: string) => ConvertedDocument;

/** Returns the earlier text of each added directive that came from another module, by anchor. */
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
    // Modules may share a directive's name, so only a module that has lost it can be the origin.
    const hasLostName = (id: string): boolean =>
      !today.reader.directivesIn(today.sources.fileOf({ id, lang: ENGLISH }) ?? id).includes(key);
    const id = directiveOwners(earlier).get(key)?.find(hasLostName);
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
    // The fault is reported when that module itself is compared.
    if (thrown instanceof InputError) return undefined;
    throw thrown;
  }
}
