// From one source to the plan for merging its own PDF.
import { mergeLabels } from "../../book/labels.js";
import type { Span } from "../../model/document.js";
import type { MergePlan } from "../../model/merge-plan.js";
import { noticeSpans, rightsOf } from "../../read/manual/copyright.js";
import type { Manual } from "../../read/manual/manual.js";
import type { ModuleFacts } from "../../read/manual/modules.js";
import type { SourceName } from "../../read/manual/names.js";
import type { Run } from "../run/run.js";
import type { ReadyPart } from "../tasks/tasks.js";
import { headLogo } from "./logos.js";
import type { SourceTree } from "./source-tree.js";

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
  const notice = noticeSpans(tree.manual, tree.run.design.notice, source.lang);
  const part = await tree.part(source, {
    notice,
    translations: inventory.languagesOf(source.id).filter((lang) => lang !== source.lang),
    catalog: inventory.kindOf(source.id) === "index" ? await catalog() : undefined,
  });
  return (
    part && {
      plan: await pagePlan(part, tree.manual, tree.title(source.lang), notice, tree.run),
      part,
    }
  );
}

export async function pagePlan(
  { title, lang, file, id }: ReadyPart,
  manual: Manual,
  manualTitle: string,
  notice: Span[],
  run: Run,
): Promise<MergePlan> {
  return {
    kind: "page",
    title,
    lang,
    sections: [{ role: "document", file, document: id }],
    website: run.baseUrl ?? manual.website(),
    labels: mergeLabels(manual, manualTitle, lang),
    logo: await headLogo(run),
    rights: rightsOf(notice),
    date: run.date.getTime(),
  };
}
