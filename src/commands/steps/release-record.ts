// What the last release was made from. If none of that has changed, there is nothing to do.
// The record lies in the cache, so without it a run only takes longer to find out the same.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { type Diagnostic, NO_CLAIM } from "../../base/diagnostic.js";
import { digestOf, sha256 } from "../../base/digest.js";
import { readSealed, writeSealed } from "../../cache/cache.js";
import { kindAt } from "../../read/manual/root.js";
import { checksumOf } from "../../release/checksum.js";
import type { ReleaseFolder } from "../../release/folder.js";
import { CHECKSUMS_FILE, MANIFEST_FILE, variantsIn } from "../../release/manifest.js";
import { checksumList } from "../../release/publish.js";
import type { Run } from "../run/run.js";

interface LastRun {
  /** The checksum of the manifest that it left. */
  manifest: string | undefined;
  inputs: [file: string, state: string][];
  diagnostics: Diagnostic[];
}

export class ReleaseRecord {
  private readonly key: string;
  private readonly started = Date.now();

  /** `order` is all that was asked for, apart from the design. */
  constructor(
    private readonly folder: ReleaseFolder,
    private readonly run: Run,
    order: unknown,
  ) {
    this.key = digestOf([
      run.salt,
      run.design.logo,
      folder.path,
      order,
      process.env.SOURCE_DATE_EPOCH,
    ]);
  }

  /** The warnings of the last run, if this one would only repeat it. */
  repeatedWarnings(): Diagnostic[] | undefined {
    const { folder, run, key } = this;
    const bytes =
      run.cacheFolder === undefined ? undefined : readSealed(run.cacheFolder, `${key}.json`);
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

  save(): void {
    const { folder, run, key } = this;
    const files = [...(run.inputs ?? [])];
    // A file that changed during the run may have been read before or after.
    const isSettled = (file: string): boolean =>
      kindAt(file) === undefined || statSync(file).ctimeMs <= this.started;
    if (run.cacheFolder === undefined || run.log.failed || !files.every(isSettled)) return;
    const last: LastRun = {
      manifest: checksumOf(folder.pathOf(MANIFEST_FILE)),
      inputs: files.map((file) => [file, stateOf(file)]),
      diagnostics: run.log
        .result()
        .diagnostics.filter(({ code }) => code !== NO_CLAIM && code !== "changed-file"),
    };
    writeSealed(run.cacheFolder, `${key}.json`, Buffer.from(JSON.stringify(last)));
  }
}

function stateOf(file: string): string {
  const kind = kindAt(file);
  if (kind === "folder") {
    return digestOf(
      readdirSync(file)
        .filter((name) => !name.startsWith("."))
        .sort(),
    );
  }
  return kind === "file" ? `${realpathSync(file)} ${checksumOf(realpathSync(file))}` : "";
}
