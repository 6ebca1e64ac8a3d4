// What the last release was made from. If none of that has changed, there is nothing to do.
// The record lies in the cache, so without it a run only takes longer to find out the same.
import { readdirSync, realpathSync, statSync } from "node:fs";
import type { Diagnostic } from "../base/diagnostic.js";
import { digestOf, sha256 } from "../base/digest.js";
import { readEntry, writeEntry } from "../cache/cache.js";
import type { SourceTree } from "../documents/source-tree.js";
import { MANIFEST_FILE } from "../read/files/names.js";
import { checkoutAbove, kindAt } from "../read/files/root.js";
import { isInside } from "../read/source/sandbox.js";
import type { Run } from "../run/run.js";
import { checksumOf } from "./checksum.js";
import type { ReleaseScope } from "./scope.js";
import type { ReleaseFolder } from "./folder.js";
import { CHECKSUMS_FILE, variantsIn } from "./manifest.js";
import { checksumList } from "./publish.js";

/** Warnings about a call or the files that it wrote, which the next does not repeat. */
const UNREPEATED_CODES: Diagnostic["code"][] = ["conformance", "changed-file", "unknown-option"];

interface LastRun {
  /** The checksum of the manifest that it left. */
  manifest: string | undefined;
  inputs: [file: string, state: string][];
  diagnostics: Diagnostic[];
}

export class ReleaseRecord {
  private readonly key: unknown;
  private readonly run: Run;
  private readonly root: string;

  constructor(
    private readonly folder: ReleaseFolder,
    { run, manual }: SourceTree,
    { languages, isPartial }: ReleaseScope,
  ) {
    // Inputs are noted under the real root, so a link to it that has moved shows only here.
    const { root } = manual.files;
    const choices = [isPartial && languages, run.design.logo, process.env.SOURCE_DATE_EPOCH];
    this.run = run;
    this.root = root;
    this.key = [folder.path, root, checkoutAbove(root), choices];
  }

  /** The warnings of the last run, if this one would only repeat it. */
  repeatedWarnings(): Diagnostic[] | undefined {
    const { folder, run, key } = this;
    const bytes = run.cache && readEntry(run.cache, key);
    const last = bytes && (JSON.parse(bytes.toString()) as LastRun);
    if (!last || !folder.previous || last.manifest !== checksumOf(folder.pathOf(MANIFEST_FILE))) {
      return undefined;
    }
    const files = [...variantsIn(folder.previous), ...folder.previous.otherFiles];
    const isSame =
      last.inputs.every(([file, state]) => stateOf(file) === state) &&
      [...files, { file: CHECKSUMS_FILE, sha256: sha256(checksumList(files)) }].every((file) =>
        folder.holds(file),
      );
    return isSame ? last.diagnostics : undefined;
  }

  save(files: string[]): void {
    const { folder, run, key } = this;
    // A file that changed during the run may have been read before or after.
    const predatesRun = (file: string): boolean =>
      kindAt(file) === undefined || Math.floor(statSync(file).ctimeMs) <= run.log.startTime;
    // If the release lies inside the manual's folder, this run has made those changes itself.
    const isReleaseOutput = (file: string): boolean =>
      isInside(folder.path, file) && !isInside(folder.path, this.root);
    if (!run.cache || run.log.failed) return;
    if (!files.every((file) => isReleaseOutput(file) || predatesRun(file))) return;
    const last: LastRun = {
      manifest: checksumOf(folder.pathOf(MANIFEST_FILE)),
      inputs: files.map((file) => [file, stateOf(file)]),
      diagnostics: run.log
        .result()
        .diagnostics.filter(({ code }) => !UNREPEATED_CODES.includes(code)),
    };
    writeEntry(run.cache, key, Buffer.from(JSON.stringify(last)));
  }
}

function stateOf(file: string): string {
  const kind = kindAt(file);
  if (kind === "folder") {
    const entries = readdirSync(file, { withFileTypes: true }).filter(
      ({ name }) => !name.startsWith("."),
    );
    return digestOf(entries.map((entry) => entry.name + (entry.isDirectory() ? "/" : "")).sort());
  }
  return kind === "file"
    ? `${realpathSync.native(file)} ${checksumOf(realpathSync.native(file))}`
    : "";
}
