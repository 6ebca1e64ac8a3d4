// Which of the documents that are gone have only been given another name.
import { LIMITS } from "../base/limits.js";
import type { Inventory } from "../read/manual/inventory.js";

/** As for git, half of the text must have stayed. */
const LEAST_LIKENESS = 0.5;

/** For each document that has been renamed, its earlier id. The most alike are paired first. */
export function findRenames(earlier: Inventory, today: Inventory): Map<string, string> {
  const [gone, arrived] = [onlyIn(earlier, today), onlyIn(today, earlier)];
  const renames = new Map<string, string>();
  if (gone.length === 0 || arrived.length === 0) return renames;

  const before = gone.map((from) => ({ from, phrases: phrasesOf(from, earlier) }));
  const pairs = arrived.flatMap((id) => {
    const now = phrasesOf(id, today);
    return before
      .map(({ from, phrases }) => ({ id, from, likeness: likenessOf(phrases, now) }))
      .filter(({ likeness }) => likeness >= LEAST_LIKENESS);
  });
  const taken = new Set<string>();
  for (const { id, from } of pairs.sort((a, b) => b.likeness - a.likeness)) {
    if (renames.has(id) || taken.has(from)) continue;
    renames.set(id, from);
    taken.add(from);
  }
  return renames;
}

function onlyIn(one: Inventory, other: Inventory): string[] {
  const ids = one.ids().filter((id) => other.languagesOf(id).length === 0);
  return ids.filter((id) => !["foreign", "support"].includes(one.kindOf(id)));
}

/** Each pair of neighbouring words. Markup and comments are much the same in every document. */
function phrasesOf(id: string, inventory: Inventory): Set<string> {
  const file = inventory.fileOf({ id, lang: inventory.languagesOf(id)[0]! });
  let markup: string;
  try {
    markup = inventory.manual.files.read(file, LIMITS.xmlBytes).toString("latin1");
  } catch {
    return new Set(); // It is reported when it is read for its text.
  }
  const text = markup.replace(/<!--[^]*?(?:-->|$)|<[^<>]*>/g, " ");
  const words = text.split(/[\0-\x20]+/).filter(Boolean);
  return new Set(words.slice(1).map((word, at) => `${words[at]} ${word}`));
}

function likenessOf(one: Set<string>, other: Set<string>): number {
  let shared = 0;
  for (const phrase of one) if (other.has(phrase)) shared++;
  return (2 * shared) / Math.max(1, one.size + other.size);
}
