import { inLanes } from "../base/collections.js";
import { ENGLISH } from "../read/manual/language.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { documentsIn, type OutlinePart } from "../read/manual/outline.js";
import type { ReadyPart } from "../tasks/stored-part.js";
import type { SourceTree } from "../documents/source-tree.js";

interface DocumentsOrder {
  lang: string;
  isPartial: boolean;
  /** Whether English stands in for a translation that is broken. */
  keepGoing?: boolean;
}

interface SetDocuments {
  parts: Map<string, ReadyPart>;
  catalog: ModuleFacts[];
}

/** Gives nothing if any fails. Modules go first, so that the long indexes are not left to the end. */
export async function setDocuments(
  outline: OutlinePart[],
  tree: SourceTree,
  { lang, isPartial, keepGoing }: DocumentsOrder,
): Promise<SetDocuments | undefined> {
  const { inventory } = tree;
  const ids = outline.flatMap(documentsIn);
  const book = isPartial ? ids.toSorted() : "whole";
  const modules = new Set(outline.flatMap((part) => part.modules));
  const parts = new Map<string, ReadyPart>();
  const set = async (id: string, catalog?: ModuleFacts[]): Promise<void> => {
    const inLanguage = (own: string): Promise<ReadyPart | undefined> =>
      tree.part({ id, lang: own }, { book, catalog });
    const source = inventory.sourceFor(id, lang)!;
    let part = await inLanguage(source.lang);
    const canFallBack = keepGoing && source.lang !== ENGLISH && inventory.sourceFor(id, ENGLISH);
    if (!part && canFallBack) part = await inLanguage(ENGLISH);
    if (part) parts.set(id, part);
  };

  const indexes = ids.filter((id) => inventory.kindOf(id) === "index");
  const others = ids.filter((id) => !modules.has(id) && !indexes.includes(id));
  const catalogOf = (): ModuleFacts[] => [...modules].flatMap((id) => parts.get(id)?.module ?? []);
  const queue = [...modules, ...others];
  let modulesLeft = modules.size;
  // The long indexes need every module, and go next as soon as the last is set.
  const setIndexes = (): Promise<unknown> => Promise.all(indexes.map((id) => set(id, catalogOf())));
  const setAndFollow = async (id: string): Promise<void> => {
    await set(id);
    if (modules.has(id) && --modulesLeft === 0) await setIndexes();
  };

  tree.run.log.announce(ids.length);
  if (modules.size === 0) await setIndexes();
  await inLanes(queue, tree.run.jobs + 2, setAndFollow);
  return parts.size === ids.length ? { parts, catalog: catalogOf() } : undefined;
}
