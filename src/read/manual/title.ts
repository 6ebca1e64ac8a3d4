import path from "node:path";
import { FRONT_PAGE } from "../files/names.js";
import type { Inventory } from "./inventory.js";
import type { Manual } from "./manual.js";
import { TITLE_MESSAGE } from "./messages.js";

/** A repository with more modules than this is named after its folder instead. */
const MAX_MODULES_IN_TITLE = 3;

/** Returns a manual's title. A third-party repository is named after its modules or folder. */
export function manualTitle(manual: Manual, inventory: Inventory, lang: string): string {
  const hasFrontPage = manual.sources.isHtml(FRONT_PAGE);
  if (manual.hasSitemap() || (hasFrontPage && manual.englishMessage(TITLE_MESSAGE))) {
    return manual.messages(lang).text(TITLE_MESSAGE);
  }
  const modules = inventory.modules();
  if (modules.length > 0 && modules.length <= MAX_MODULES_IN_TITLE) {
    return modules.map((id) => path.posix.basename(id)).join(", ");
  }
  // Skip the folders with generic names: "mod_x/docs/manual" gives "mod_x".
  const folders = manual.files.root.split(path.sep);
  return folders.findLast((name) => !/^(docs?|manual|mod|xml)$/i.test(name)) ?? "";
}
