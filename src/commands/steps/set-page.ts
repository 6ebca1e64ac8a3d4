// From one source to the plan for merging its own PDF.
import { mergeLabels } from "../../book/labels.js";
import type { Manual } from "../../read/manual/manual.js";
import type { ModuleFacts } from "../../read/manual/modules.js";
import { sourceFile, type SourceName } from "../../read/manual/names.js";
import type { MergePlan } from "../../model/merge-plan.js";
import type { Run } from "../run/run.js";
import type { SourceTree } from "./source-tree.js";
import type { ReadyPart } from "../tasks/tasks.js";

export interface SetPage {
  plan: MergePlan;
  part: ReadyPart;
}

/** `catalog` is asked for the modules if the document turns out to be an index. */
export async function setPage(
  tree: SourceTree,
  source: SourceName,
  catalog: () => ModuleFacts[] | Promise<ModuleFacts[]>,
): Promise<SetPage | undefined> {
  const { inventory } = tree;
  const part = await tree.part({
    file: sourceFile(source.id, source.lang),
    ...source,
    translations: inventory.languagesOf(source.id).filter((lang) => lang !== source.lang),
    catalog: inventory.kindOf(source.id) === "index" ? await catalog() : undefined,
  });
  return part && { plan: pagePlan(part, tree.manual, tree.run), part };
}

export function pagePlan(
  { title, lang, file, id }: ReadyPart,
  manual: Manual,
  run: Run,
): MergePlan {
  return {
    kind: "page",
    title,
    lang,
    sections: [{ role: "document", file, document: id }],
    website: run.baseUrl ?? manual.website(),
    labels: mergeLabels(manual, lang),
    date: run.date.getTime(),
  };
}
