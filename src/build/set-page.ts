// From one source to the order for binding its own PDF.
import { bindingLabels } from "../book/labels.js";
import type { Manual } from "../manual/manual.js";
import type { ModuleFacts } from "../manual/modules.js";
import { sourceFile, type SourceName } from "../manual/names.js";
import type { Binding } from "../model/binding.js";
import type { Run } from "./run.js";
import type { Shelf } from "./shelf.js";
import type { ReadyPart } from "./tasks.js";

export interface SetPage {
  binding: Binding;
  part: ReadyPart;
}

/** `catalog` is asked for the modules if the document turns out to be an index. */
export async function setPage(
  shelf: Shelf,
  source: SourceName,
  catalog: () => ModuleFacts[] | Promise<ModuleFacts[]>,
): Promise<SetPage | undefined> {
  const { inventory } = shelf;
  const part = await shelf.part({
    file: sourceFile(source.id, source.lang),
    ...source,
    translations: inventory.languagesOf(source.id).filter((lang) => lang !== source.lang),
    catalog: inventory.kindOf(source.id) === "index" ? await catalog() : undefined,
  });
  return part && { binding: pageBinding(part, shelf.manual, shelf.run), part };
}

export function pageBinding(
  { title, lang, file, id }: ReadyPart,
  manual: Manual,
  run: Run,
): Binding {
  return {
    kind: "page",
    title,
    lang,
    sections: [{ role: "document", file, document: id }],
    website: run.baseUrl ?? manual.website(),
    labels: bindingLabels(manual, lang),
    date: run.date.getTime(),
  };
}
