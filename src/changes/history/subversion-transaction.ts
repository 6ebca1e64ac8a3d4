// Reads a Subversion transaction, which is a commit that the server has not yet accepted. Only the
// program svnlook can see one, a file at a time. So a folder is exported as the latest revision has
// it, and the transaction's changes are applied to that copy.
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { errorCode, InputError } from "../../base/diagnostic.js";
import { firstStderrLine, isPathNotFound, svn, svnlook } from "../../read/files/version-control.js";

/** A path in the repository at a revision. No path here has a slash at either end. */
interface Origin {
  file: string;
  revision: string;
}

interface PathChange {
  /** "A" for added, "D" for deleted, "U" for updated, or "_" if only its properties changed. */
  action: string;
  file: string;
  isFolder: boolean;
  copiedFrom: Origin | undefined;
}

/** Matches an entry of `svnlook changed --copy-info`. A copy has a second line, with its origin. */
const CHANGE_ENTRY = /^([ADU_]).. (.*?)(\/?)$(?:\n {4}\(from (.*?)\/?:r(\d+)\)$)?/gm;
/** How Subversion stores a symbolic link: as a file with this prefix before the link's target. */
const LINK_PREFIX = "link ";

/** One transaction of the repository in the folder `repository`, by the name that a hook gets. */
export class SubversionTransaction {
  private readonly changes: PathChange[];
  private readonly latestRevision: string;

  constructor(
    private readonly repository: string,
    private readonly name: string,
  ) {
    const listing = String(this.orInputError(() => this.look("changed", "--copy-info")) ?? "");
    this.changes = [...listing.replaceAll("\r", "").matchAll(CHANGE_ENTRY)].map(
      ([, action, file, slash, from, revision]) => ({
        action: action!,
        file: file!,
        isFolder: slash === "/",
        copiedFrom: revision === undefined ? undefined : { file: from!, revision },
      }),
    );
    this.latestRevision = svnlook(["youngest", repository]).toString().trim();
  }

  /**
   * Lists the folders that have a change somewhere inside them, with "" for the top. A plain copy
   * of a folder, as for a branch or a tag, changes nothing inside it.
   */
  editedFolders(): string[] {
    const folders = this.changes.flatMap(({ action, file }) => {
      const steps = action === "_" ? [] : file.split("/");
      return steps.map((_, count) => steps.slice(0, count).join("/"));
    });
    return [...new Set(folders)];
  }

  /** Checks whether a file or folder exists once the transaction is committed. */
  has(file: string): boolean {
    return this.orInputError(() => this.look("proplist", `/${file}`)) !== undefined;
  }

  deletes(file: string): boolean {
    return this.changes.some((change) => change.action === "D" && change.file === file);
  }

  /** Writes a folder as it is before and after the transaction, under `copies`. */
  export(folder: string, copies: string): { before: string | undefined; after: string } {
    const [before, after] = [path.join(copies, "before"), path.join(copies, "after")];
    const origin = this.originOf(folder);
    if (origin) this.exportRevision(origin, before);
    const existed = existsSync(before);
    if (existed) cpSync(before, after, { recursive: true, verbatimSymlinks: true });
    else mkdirSync(after);
    for (const change of this.changes) {
      const name = nameBelow(folder, change.file);
      if (name) this.apply(change, path.join(after, name));
    }
    return { before: existed ? before : undefined, after };
  }

  /** Returns where a folder comes from: itself, the source of a copy, or nowhere if it is new. */
  private originOf(folder: string): Origin | undefined {
    const added = this.changes.findLast(
      ({ action, file }) => action === "A" && nameBelow(file, folder) !== undefined,
    );
    if (!added) return { file: folder, revision: this.latestRevision };
    const { copiedFrom: from } = added;
    return from && { ...from, file: path.posix.join(from.file, nameBelow(added.file, folder)!) };
  }

  private apply({ action, file, isFolder, copiedFrom }: PathChange, target: string): void {
    if (action === "_") return;
    rmSync(target, { recursive: true, force: true });
    if (action === "D") return;
    if (isFolder) return copiedFrom ? this.exportRevision(copiedFrom, target) : mkdirSync(target);
    const bytes = this.look("cat", `/${file}`);
    const isLink =
      bytes.toString("latin1", 0, LINK_PREFIX.length) === LINK_PREFIX &&
      this.look("proplist", `/${file}`).includes("svn:special");
    if (isLink) symlinkSync(bytes.subarray(LINK_PREFIX.length), target);
    else writeFileSync(target, bytes);
  }

  /** Exports a folder with its bytes as they are stored, which is how svnlook gives a file too. */
  private exportRevision({ file, revision }: Origin, target: string): void {
    const url = pathToFileURL(path.resolve(this.repository, file)).href;
    const asStored = ["--ignore-keywords", "--ignore-externals", "--native-eol", "LF"];
    // svn reads what follows the last "@" of either path as a revision.
    const args = ["export", "--quiet", ...asStored, "--", `${url}@${revision}`, `${target}@`];
    this.orInputError(() => svn(".", args));
  }

  private look(command: string, ...args: string[]): Buffer {
    return svnlook([command, `--transaction=${this.name}`, path.resolve(this.repository), ...args]);
  }

  /** Runs a command, and returns `undefined` if its path does not exist. Other failures throw. */
  private orInputError(command: () => Buffer): Buffer | undefined {
    try {
      return command();
    } catch (thrown) {
      if (isPathNotFound(thrown)) return undefined;
      const cause =
        errorCode(thrown) === "ENOENT"
          ? "svn and svnlook are not both on the PATH"
          : firstStderrLine(thrown);
      throw new InputError("since", `cannot read the transaction "${this.name}": ${cause}`);
    }
  }
}

/** Returns a path relative to a folder: "" for the folder itself, and `undefined` outside it. */
function nameBelow(folder: string, file: string): string | undefined {
  if (folder === "" || file === folder) return file.slice(folder.length);
  return file.startsWith(`${folder}/`) ? file.slice(folder.length + 1) : undefined;
}
