// Finds the guides (documents other than modules and indexes) that a server's book can leave out.
import path from "node:path";
import { groupBy } from "../base/collections.js";
import { isAlwaysCompiledIn, isOftenCompiledIn, stemOf } from "../read/config/module-names.js";
import { HTTPD } from "../read/files/httpd.js";
import { ENGLISH } from "../read/files/language.js";
import { FRONT_PAGE, isInModuleFolder } from "../read/files/names.js";
import type { Inventory } from "../read/manual/inventory.js";
import { isPartOfCore, moduleName } from "./loaded-modules.js";

/**
 * A guide is about a family of modules only if it mentions the family this often, or at least once
 * in `MAX_WORDS_PER_MENTION` words. A lower minimum, or more words, leaves out more guides.
 */
const MIN_MENTIONS = 5;
const MAX_WORDS_PER_MENTION = 250;

/**
 * Returns the ids of the guides that concern only modules which the server lacks. A guide stays in
 * the book if there is doubt. `serverModules` holds document ids.
 */
export function irrelevantGuides(
  inventory: Inventory,
  serverModules: ReadonlySet<string>,
): Set<string> {
  const manualNames = new Set(inventory.modules().map(moduleName));
  const serverNames = new Set([...serverModules].map(moduleName));
  const isMissing = (name: string): boolean =>
    !serverNames.has(name) && !isAlwaysCompiledIn(name) && !isOftenCompiledIn(name);

  const isIrrelevant = (id: string): boolean => {
    // A guide in a folder such as rewrite/ or ssl/ is about the module of that name.
    const folderModule = `mod_${path.posix.basename(path.posix.dirname(id))}`;
    if (manualNames.has(folderModule)) return isMissing(folderModule);
    if (serverNames.has(`mod_${path.posix.basename(id)}`) || isGeneral(id)) return false;
    const file = inventory.fileOf({ id, lang: ENGLISH });
    const { names, words } = inventory.manual.reader.modulesMentionedIn(file);
    const modules = names.filter((mention) => manualNames.has(mention));
    return dominantFamily(modules, words)?.every(isMissing) ?? false;
  };

  const guides = inventory
    .documents()
    .filter((id) => inventory.kindOf(id) === "page" && !isInModuleFolder(id));
  return new Set(guides.filter(isIrrelevant));
}

/** Returns whether a guide is for every server, whichever modules it mentions. */
function isGeneral(id: string): boolean {
  return (
    path.posix.basename(id) === FRONT_PAGE ||
    id === HTTPD.glossary ||
    HTTPD.historicalFiles.test(`${id}.xml`)
  );
}

/**
 * Returns the mentions of the family of modules that a guide is mainly about, or `undefined`. A
 * family shares its first word, as `mod_cache` and `mod_cache_disk` do. `mentions` has a module's
 * name once for each time that the guide refers to that module.
 */
function dominantFamily(mentions: string[], wordCount: number): string[] | undefined {
  const optional = mentions.filter((name) => !isPartOfCore(name));
  const families = [...groupBy(optional, (name) => stemOf(name).split("_")[0]!).values()];
  return families.find(
    ({ length }) =>
      length > optional.length / 2 &&
      length > mentions.length / 3 &&
      (length >= MIN_MENTIONS || length * MAX_WORDS_PER_MENTION >= wordCount),
  );
}
