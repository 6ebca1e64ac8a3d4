import { getOrInsert } from "../../base/collections.js";
import { ENGLISH } from "../files/language.js";
import { Inventory } from "./inventory.js";
import type { Manual } from "./manual.js";

/**
 * Maps each directive's name, in lower case, to the ids of the modules that document it. It only
 * skims the English sources, so that a question about one file need not parse the whole manual.
 */
export function directiveOwners(manual: Manual): Map<string, string[]> {
  return manual.files.once("directive owners", () => {
    const inventory = new Inventory(manual);
    const owners = new Map<string, string[]>();
    for (const id of inventory.modules()) {
      for (const name of manual.reader.directivesIn(inventory.fileOf({ id, lang: ENGLISH }))) {
        getOrInsert(owners, name, (): string[] => []).push(id);
      }
    }
    return owners;
  });
}
