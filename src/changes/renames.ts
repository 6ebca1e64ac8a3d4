// Detects renamed documents, by comparing the removed documents with the added ones.
import type { Inventory } from "../read/manual/inventory.js";
import type { Manual } from "../read/manual/manual.js";

/** Half of the text must have stayed, as in git's detection of renames. */
const MIN_SIMILARITY = 0.5;

/** The features by which a document is recognised under another name. */
interface Fingerprint {
  wordPairs: Set<string>;
  directives: Set<string>;
}

/** Maps each renamed document's id to its earlier id. The most similar are paired first. */
export function findRenames(earlier: Inventory, today: Inventory): Map<string, string> {
  const [gone, arrived] = [onlyIn(earlier, today), onlyIn(today, earlier)];
  const renames = new Map<string, string>();
  if (gone.length === 0 || arrived.length === 0) return renames;

  const before = gone.map((from) => ({ from, fingerprint: fingerprintOf(from, earlier) }));
  const pairs = arrived.flatMap((id) => {
    const now = fingerprintOf(id, today);
    return before
      .map(({ from, fingerprint }) => ({ id, from, similarity: similarityOf(fingerprint, now) }))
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

/** Lists the documents that only `one` has, without unrelated ("foreign") XML or support files. */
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

/** Returns a file's pairs of adjacent words, without tags and comments, which all files share. */
function wordPairsIn(file: string, { reader }: Manual): Set<string> {
  const text = reader.markupOf(file).replace(/<!--[^]*?(?:-->|$)|<[^<>]*>/g, " ");
  const words = text.split(/[\0-\x20]+/).filter(Boolean);
  return new Set(words.slice(1).map((word, at) => `${words[at]} ${word}`));
}

/**
 * Scores two documents by their shared text, from 0 to 1. A module that has taken over at least
 * half of another's directives is that module, however it is worded, so that share is added on top.
 */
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
