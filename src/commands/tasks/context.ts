import { statSync } from "node:fs";
import { remember } from "../../base/collections.js";
import type { Design } from "../../model/design.js";
import { Manual } from "../../read/manual/manual.js";
import { familiesIn } from "../../template/template-file.js";
import { FontLibrary } from "../../typeset/text/font-library.js";
import { loadHarfBuzz } from "../../typeset/text/harfbuzz.js";
import type { WorkerSettings } from "./tasks.js";

/** What one thread keeps from task to task. */
export interface TaskContext extends WorkerSettings {
  fonts: FontLibrary;
  manualAt(root: string): Manual;
  earlierAt(root: string): Manual;
  /** The files that were asked for since the last call, if the run is watched. */
  takeInputs(): string[];
}

export async function createTaskContext(settings: WorkerSettings): Promise<TaskContext> {
  await loadHarfBuzz();
  const inputs: string[] = [];
  const noteInput = settings.isWatched ? (file: string) => void inputs.push(file) : undefined;
  const manuals = new Map<string, Manual>();
  return {
    ...settings,
    fonts: libraryFor(settings.design),
    manualAt: (root) => remember(manuals, root, () => new Manual(root, noteInput)),
    earlierAt: (root) =>
      remember(manuals, `earlier ${root}`, () =>
        Object.assign(new Manual(root, noteInput), { isEarlier: true }),
      ),
    takeInputs: () => inputs.splice(0),
  };
}

let last: { stamp: string; library: FontLibrary } | undefined;

/** `--watch` prints on one thread again and again, and keeps its fonts while their files stay. */
function libraryFor(design: Design): FontLibrary {
  const files = familiesIn(design).flatMap(([, family]) => Object.values(family) as string[]);
  const stamp = JSON.stringify([design.fonts, files.map((file) => statSync(file).ctimeMs)]);
  if (last?.stamp !== stamp) last = { stamp, library: new FontLibrary(design.fonts) };
  return last.library;
}
