// The task that reads what a document says about directives, to check a server's configuration.
import { getOrMakeJson } from "../cache/cache.js";
import { type DocumentFacts, documentFactsOf } from "../changes/list.js";
import type { Remark } from "../read/content/remarks.js";
import type { Inputs } from "../read/source/sandbox.js";
import type { TaskContext } from "./context.js";
import { convertOptionsFor, type SourceTask } from "./read.js";

/** A document's name and directives, and its paragraphs on what may be renamed or deprecated. */
export interface Statements extends DocumentFacts {
  remarks: Remark[];
}

/** Returns a document's statements, from the cache if possible. Its warnings are dropped. */
export async function readStatements(task: SourceTask, context: TaskContext): Promise<Statements> {
  const { files } = context.manualAt(task.root);
  const { value } = await getOrMakeJson<{ value: Statements; inputs: Inputs }>(context.cache, {
    key: () => ["statements", { ...task, root: undefined }, files.digestOf(task.file)],
    isCurrent: ({ inputs }) => files.isUnchanged(inputs),
    async make() {
      const { convertDocument } = await import("../read/content/convert.js");
      const { remarksIn } = await import("../read/content/remarks.js");
      return files.trace((): Statements => {
        const options = { ...convertOptionsFor(task, context), report: () => {} };
        const { document, module } = convertDocument(options);
        return { ...documentFactsOf(document.title, module), remarks: remarksIn(document) };
      });
    },
  });
  return value;
}
