import { ENGLISH } from "../../read/manual/language.js";
import type { ModuleFacts } from "../../read/manual/modules.js";
import { documentsIn, type OutlinePart } from "../../read/manual/outline.js";
import type { ReadyPart, SourceOrder } from "../tasks/tasks.js";
import type { SourceTree } from "./source-tree.js";

export interface DocumentsOrder {
  lang: string;
  only?: readonly string[];
  onlyChanged?: boolean;
  /** Whether English stands in for a translation that is broken. */
  keepGoing?: boolean;
}

export interface SetDocuments {
  parts: Map<string, ReadyPart>;
  catalog: ModuleFacts[];
  isComplete: boolean;
}

/** Modules, then the long indexes that need them, then the rest, so all workers end together. */
export async function setDocuments(
  outline: OutlinePart[],
  tree: SourceTree,
  { lang, only, onlyChanged, keepGoing }: DocumentsOrder,
): Promise<SetDocuments> {
  const { inventory } = tree;
  const ids = outline.flatMap(documentsIn);
  const book: SourceOrder["book"] = only || onlyChanged ? ids.toSorted() : "whole";
  const html = inventory.htmlIds(lang);
  const modules = new Set(outline.flatMap((part) => part.modules));
  const parts = new Map<string, ReadyPart>();
  const set = async (id: string, catalog?: ModuleFacts[]): Promise<void> => {
    const inLanguage = (own: string): Promise<ReadyPart | undefined> =>
      tree.part({ id, lang: own }, { book, html, catalog });
    const source = inventory.sourceFor(id, lang)!;
    let part = await inLanguage(source.lang);
    const canFallBack = keepGoing && source.lang !== ENGLISH && inventory.sourceFor(id, ENGLISH);
    if (!part && canFallBack) part = await inLanguage(ENGLISH);
    if (part) parts.set(id, part);
  };

  const indexes = ids.filter((id) => inventory.kindOf(id) === "index");
  const others = ids.filter((id) => !modules.has(id) && !indexes.includes(id));
  const { jobs } = tree.run.pool;
  const setAll = (queue: string[], catalog?: ModuleFacts[]): Promise<void> =>
    inLanes(queue, jobs + 1, (id) => set(id, indexes.includes(id) ? catalog : undefined));

  tree.run.announce(ids.length);
  await setAll([...modules]);
  const catalog = [...modules].flatMap((id) => parts.get(id)?.module ?? []);
  await setAll([...indexes, ...others], catalog);
  return { parts, catalog, isComplete: parts.size === ids.length };
}

/** Works through a queue so many at a time. What waits is only a name, however long the book. */
export async function inLanes(
  queue: string[],
  lanes: number,
  work: (id: string) => Promise<void>,
): Promise<void> {
  const waiting = queue.values();
  const lane = async (): Promise<void> => {
    for (const id of waiting) await work(id);
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}
