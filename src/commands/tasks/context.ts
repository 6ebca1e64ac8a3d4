import { remember } from "../../base/collections.js";
import { Manual } from "../../read/manual/manual.js";
import { FontLibrary } from "../../typeset/text/font-library.js";
import type { WorkerSettings } from "./tasks.js";

/** What one thread keeps from task to task. */
export interface TaskContext extends WorkerSettings {
  fonts: FontLibrary;
  manualAt(root: string): Manual;
  earlierAt(root: string): Manual;
  /** The files that were asked for since the last call, if the run is watched. */
  takeInputs(): string[];
}

export function createTaskContext(settings: WorkerSettings): TaskContext {
  const inputs: string[] = [];
  const noteInput = settings.isWatched ? (file: string) => void inputs.push(file) : undefined;
  const manuals = new Map<string, Manual>();
  return {
    ...settings,
    fonts: new FontLibrary(settings.design.fonts),
    manualAt: (root) => remember(manuals, root, () => new Manual(root, noteInput)),
    earlierAt: (root) =>
      remember(manuals, `earlier ${root}`, () =>
        Object.assign(new Manual(root, noteInput), { isEarlier: true }),
      ),
    takeInputs: () => inputs.splice(0),
  };
}
