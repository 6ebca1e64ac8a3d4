// Which guides concern only modules that a server does not have. In doubt, a guide stays.
import path from "node:path";
import { groupBy } from "../base/collections.js";
import { isAlwaysCompiledIn, isOftenCompiledIn, stemOf } from "../read/config/module-names.js";
import { HTTPD } from "../read/files/httpd.js";
import { ENGLISH } from "../read/files/language.js";
import { HOME, isInModuleFolder } from "../read/files/names.js";
import type { Inventory } from "../read/manual/inventory.js";
import { isPartOfCore, moduleName } from "./loaded-modules.js";

/** A guide that names a family less often than both of these mentions it in passing. */
const MIN_MENTIONS = 5;
const MAX_WORDS_PER_MENTION = 250;

/** `held` has the ids of the server's modules. */
export function irrelevantGuides(
  inventory: Inventory,
  serverModules: ReadonlySet<string>,
): Set<string> {
  const manualNames = new Set(inventory.modules().map(moduleName));
  const serverNames = new Set([...serverModules].map(moduleName));
  const isMissing = (name: string): boolean =>
    !serverNames.has(name) && !isAlwaysCompiledIn(name) && !isOftenCompiledIn(name);

  const isIrrelevant = (id: string): boolean => {
    // Such as rewrite/ and ssl/.
    const folderModule = `mod_${path.posix.basename(path.posix.dirname(id))}`;
    if (manualNames.has(folderModule)) return isMissing(folderModule);
    const name = path.posix.basename(id);
    if (serverNames.has(`mod_${name}`) || isGeneral(id)) return false;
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

function isGeneral(id: string): boolean {
  return (
    path.posix.basename(id) === HOME ||
    id === HTTPD.glossary ||
    HTTPD.aboutThePast.test(`${id}.xml`)
  );
}

/** The mentions of the one family, such as `mod_cache` and `mod_cache_disk`, that a guide is about. */
function dominantFamily(mentions: string[], words: number): string[] | undefined {
  const optional = mentions.filter((name) => !isPartOfCore(name));
  const families = [...groupBy(optional, (name) => stemOf(name).split("_")[0]!).values()];
  return families.find(
    ({ length }) =>
      length > optional.length / 2 &&
      length > mentions.length / 3 &&
      (length >= MIN_MENTIONS || length * MAX_WORDS_PER_MENTION >= words),
  );
}
