// Checks that a manual has every place in the lists of subjects, in each list's own language. The
// tool itself passes over a missing place, since it also prints other versions of the manual.
import { readdirSync } from "node:fs";
import path from "node:path";
import { getOrInsert } from "../src/base/collections.js";
import { readSubjectLists } from "../src/general-index/subject-list.js";
import { convertDocument } from "../src/read/content/convert.js";
import { Inventory } from "../src/read/manual/inventory.js";
import { Manual } from "../src/read/manual/manual.js";

const [root] = process.argv.slice(2);
if (root === undefined) throw new Error("usage: npm run check-index -- MANUAL");
const manual = new Manual(root);
const inventory = new Inventory(manual);

/** Returns a document's anchors in a language's book, or `undefined` if it is gone. */
function anchorsOf(id: string, lang: string): string[] | undefined {
  const source = inventory.sourceFor(id, lang);
  if (!source) return undefined;
  const file = inventory.fileOf(source);
  return convertDocument({ manual, file, ...source, catalog: [], report: () => {} }).anchors;
}

const files = readdirSync(path.join(import.meta.dirname, "..", "data", "index"));
for (const { lang, edits } of readSubjectLists(files.map((file) => path.parse(file).name))) {
  const anchors = new Map<string, string[] | undefined>();
  const places = new Set(edits.flatMap((edit) => edit.places ?? []));
  const missing = [...places].filter((place) => {
    const [id = "", anchor] = place.split(":");
    const known = getOrInsert(anchors, id, () => anchorsOf(id, lang));
    return !known || (anchor !== undefined && !known.includes(anchor));
  });
  for (const place of missing) console.error(`data/index/${lang}.json: the manual has no ${place}`);
  console.log(`${lang}: ${places.size - missing.length} of ${places.size} places found`);
  if (missing.length > 0) process.exitCode = 1;
}
