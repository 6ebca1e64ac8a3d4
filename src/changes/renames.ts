// Which of the documents that are gone have only been given another name.
import { LIMITS } from "../base/limits.js";
import type { Inventory } from "../read/manual/inventory.js";
import type { Manual } from "../read/manual/manual.js";

/** As for git, half of the text must have stayed. */
const MIN_SIMILARITY = 0.5;

interface Fingerprint {
  wordPairs: Set<string>;
  directives: Set<string>;
}

/** For each document that has been renamed, its earlier id. The most alike are paired first. */
export function findRenames(earlier: Inventory, today: Inventory): Map<string, string> {
  const [gone, arrived] = [onlyIn(earlier, today), onlyIn(today, earlier)];
  const renames = new Map<string, string>();
  if (gone.length === 0 || arrived.length === 0) return renames;

  const before = gone.map((from) => ({ from, fingerprint: fingerprintOf(from, earlier) }));
  const pairs = arrived.flatMap((id) => {
    const now = fingerprintOf(id, today);
    return before
      .map(({ from, fingerprint }) => ({
        id,
        from,
        similarity: similarityOf(fingerprint, now),
      }))
      .filter(({ similarity }) => similarity >= MIN_SIMILARITY);
  });
  const taken = new Set<string>();
  for (const { id, from } of pairs.sort((a, b) => b.similarity - a.similarity)) {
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

function fingerprintOf(id: string, inventory: Inventory): Fingerprint {
  const file = inventory.fileOf({ id, lang: inventory.languagesOf(id)[0]! });
  const { manual } = inventory;
  return {
    wordPairs: wordPairsIn(file, manual),
    directives: new Set(manual.reader.directivesIn(file)),
  };
}

/** Each pair of neighbouring words. Markup and comments are much the same in every document. */
function wordPairsIn(file: string, { files }: Manual): Set<string> {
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
function similarityOf(one: Fingerprint, other: Fingerprint): number {
  const all = one.wordPairs.size + other.wordPairs.size;
  const ofText = (2 * countShared(one.wordPairs, other.wordPairs)) / Math.max(1, all);
  const fewer = Math.min(one.directives.size, other.directives.size);
  const ofDirectives = countShared(one.directives, other.directives) / Math.max(1, fewer);
  return ofDirectives >= MIN_SIMILARITY ? ofDirectives + ofText : ofText;
}

function countShared(one: Set<string>, other: Set<string>): number {
  let count = 0;
  for (const item of one) if (other.has(item)) count++;
  return count;
}
