// Which guides concern only modules that a server does not have.
import path from "node:path";
import { remember } from "../base/collections.js";
import { HTTPD } from "../read/files/httpd.js";
import { ENGLISH } from "../read/files/language.js";
import { HOME, isInModuleFolder } from "../read/files/names.js";
import type { Inventory } from "../read/manual/inventory.js";
import { isPartOfCore, moduleName } from "./loaded-modules.js";

/** A guide that names modules less often than this mentions them in passing. */
const FEWEST_MENTIONS = 5;
const MOST_WORDS_FOR_EACH = 250;
/** Of its mentions of modules, so few may be of the server's own. */
const LARGEST_OWN_SHARE = 0.1;

/** `held` has the ids of the server's modules. */
export function otherGuides(inventory: Inventory, held: ReadonlySet<string>): Set<string> {
  const modules = new Map(inventory.modules().map((id) => [moduleName(id), id]));
  const guides = inventory
    .documents()
    .filter((id) => inventory.kindOf(id) === "page" && !isInModuleFolder(id));
  const verdicts = new Map<string, boolean>();

  const isOther = (id: string): boolean => {
    const folder = path.posix.dirname(id);
    const file = inventory.fileOf({ id, lang: ENGLISH });
    // Such as rewrite/ and ssl/.
    const owner = modules.get(`mod_${path.posix.basename(folder)}`);
    if (owner !== undefined) return !held.has(owner);
    if (id === HOME || HTTPD.aboutThePast.test(`${id}.xml`)) return false;
    if (path.posix.basename(id) === HOME) {
      const siblings = guides.filter(
        (other) => other !== id && path.posix.dirname(other) === folder,
      );
      if (siblings.length > 0) return siblings.every(verdictOn);
    }

    const { names, words } = inventory.manual.reader.modulesMentionedIn(file);
    const mentioned = names.flatMap((name) => modules.get(name) ?? []);
    const others = mentioned.filter((module) => !held.has(module)).length;
    const own = mentioned.filter((module) => held.has(module) && !isPartOfCore(module)).length;
    const isSubject = others >= FEWEST_MENTIONS || others * MOST_WORDS_FOR_EACH >= words;
    return (
      isSubject && others > mentioned.length / 2 && own <= mentioned.length * LARGEST_OWN_SHARE
    );
  };
  const verdictOn = (id: string): boolean => remember(verdicts, id, () => isOther(id));
  return new Set(guides.filter(verdictOn));
}
