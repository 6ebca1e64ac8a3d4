import { readdirSync, realpathSync, statSync } from "node:fs";
import type { Diagnostic } from "../base/diagnostic.js";
import { digestOf, sha256 } from "../base/digest.js";
import { readEntry, writeEntry } from "../cache/cache.js";
import type { SourceTree } from "../documents/source-tree.js";
import { MANIFEST_FILE } from "../read/files/names.js";
import { checkoutAbove, pathKind } from "../read/files/root.js";
import { isInside } from "../read/source/sandbox.js";
import type { Run } from "../run/run.js";
import { checksumOf } from "./checksum.js";
import type { ReleaseScope } from "./scope.js";
import type { ReleaseFolder } from "./folder.js";
import { CHECKSUMS_FILE, variantsIn } from "./manifest.js";
import { checksumList } from "./publish.js";

/** Warnings about a run's options or output files, which a run with no work does not repeat. */
const UNREPEATED_CODES: Diagnostic["code"][] = ["conformance", "changed-file", "unknown-option"];

/** The record as it is stored in the cache. */
interface LastRun {
  /** The checksum of the manifest that the run left. */
  manifest: string | undefined;
  /** Each file or folder that the run read or looked for, with the result of `stateOf`. */
  inputs: [file: string, state: string][];
  diagnostics: Diagnostic[];
}

/**
 * A record of what the last release was made from. If none of that has changed, there is nothing to
 * do. It is a cached optimisation: without it, a run only takes longer to find out the same.
 */
export class ReleaseRecord {
  private readonly key: unknown;
  private readonly run: Run;
  private readonly root: string;

  constructor(
    private readonly folder: ReleaseFolder,
    { run, manual }: SourceTree,
    { languages, isPartial }: ReleaseScope,
  ) {
    // Inputs are recorded by their real paths, so they look unchanged when a symbolic link to the
    // manual is pointed elsewhere. The key therefore holds the manual's real path.
    const { root } = manual.files;
    const choices = [isPartial && languages, run.design.logo, process.env.SOURCE_DATE_EPOCH];
    this.run = run;
    this.root = root;
    this.key = [folder.path, root, checkoutAbove(root), choices];
  }

  /**
   * Returns the last run's warnings if no input or published file has changed, else `undefined`.
   */
  repeatedWarnings(): Diagnostic[] | undefined {
    const { folder, run, key } = this;
    const bytes = run.cache && readEntry(run.cache, key);
    const last = bytes && (JSON.parse(bytes.toString()) as LastRun);
    if (!last || !folder.previousManifest) return undefined;
    if (last.manifest !== checksumOf(folder.pathOf(MANIFEST_FILE))) return undefined;
    const files = [...variantsIn(folder.previousManifest), ...folder.previousManifest.otherFiles];
    const checksums = { file: CHECKSUMS_FILE, sha256: sha256(checksumList(files)) };
    const isSame =
      last.inputs.every(([file, state]) => stateOf(file) === state) &&
      [...files, checksums].every((file) => folder.hasFileWithChecksum(file));
    return isSame ? last.diagnostics : undefined;
  }

  /** Records this run and its input files, unless it failed or an input changed while it ran. */
  save(files: string[]): void {
    const { folder, run, key } = this;
    // If a file changed during the run, there is no telling which version the run read.
    const predatesRun = (file: string): boolean =>
      pathKind(file) === undefined || Math.floor(statSync(file).ctimeMs) <= run.log.startTime;
    // The release folder may lie inside the manual. Changes in that folder are this run's own.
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

/**
 * Returns a string that changes when an input does: a digest of a folder's visible entries, a
 * file's real path and checksum, or "" if the path does not exist.
 */
function stateOf(file: string): string {
  const kind = pathKind(file);
  if (kind === "folder") {
    const entries = readdirSync(file, { withFileTypes: true }).filter(
      ({ name }) => !name.startsWith("."),
    );
    return digestOf(entries.map((entry) => entry.name + (entry.isDirectory() ? "/" : "")).sort());
  }
  if (kind !== "file") return "";
  const realPath = realpathSync.native(file);
  return `${realPath} ${checksumOf(realPath)}`;
}
