// Which of the documents that are gone have only been given another name.
import { LIMITS } from "../base/limits.js";
import type { Inventory } from "../read/manual/inventory.js";
import type { Manual } from "../read/manual/manual.js";

/** As for git, half of the text must have stayed. */
const LEAST_LIKENESS = 0.5;

interface Content {
  phrases: Set<string>;
  directives: Set<string>;
}

/** For each document that has been renamed, its earlier id. The most alike are paired first. */
export function findRenames(earlier: Inventory, today: Inventory): Map<string, string> {
  const [gone, arrived] = [onlyIn(earlier, today), onlyIn(today, earlier)];
  const renames = new Map<string, string>();
  if (gone.length === 0 || arrived.length === 0) return renames;

  const before = gone.map((from) => ({ from, content: contentOf(from, earlier) }));
  const pairs = arrived.flatMap((id) => {
    const now = contentOf(id, today);
    return before
      .map(({ from, content }) => ({ id, from, likeness: likenessOf(content, now) }))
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

function contentOf(id: string, inventory: Inventory): Content {
  const file = inventory.fileOf({ id, lang: inventory.languagesOf(id)[0]! });
  const { manual } = inventory;
  return {
    phrases: phrasesIn(file, manual),
    directives: new Set(manual.reader.directivesIn(file)),
  };
}

/** Each pair of neighbouring words. Markup and comments are much the same in every document. */
function phrasesIn(file: string, { files }: Manual): Set<string> {
  let markup: string;
  try {
    markup = files.read(file, LIMITS.xmlBytes).toString("latin1");
  } catch {
    return new Set(); // It is reported when it is read for its text.
  }
  const text = markup.replace(/<!--[^]*?(?:-->|$)|<[^<>]*>/g, " ");
  const words = text.split(/[\0-\x20]+/).filter(Boolean);
  return new Set(words.slice(1).map((word, at) => `${words[at]} ${word}`));
}

/** A module that has taken over most of another's directives is that module, however it is worded. */
function likenessOf(one: Content, other: Content): number {
  const all = one.phrases.size + other.phrases.size;
  const ofText = (2 * countShared(one.phrases, other.phrases)) / Math.max(1, all);
  const fewer = Math.min(one.directives.size, other.directives.size);
  const ofDirectives = countShared(one.directives, other.directives) / Math.max(1, fewer);
  return ofDirectives >= LEAST_LIKENESS ? ofDirectives + ofText : ofText;
}

function countShared(one: Set<string>, other: Set<string>): number {
  let count = 0;
  for (const item of one) if (other.has(item)) count++;
  return count;
}
