import { existsSync, mkdirSync, mkdtempSync } from "node:fs";
import path from "node:path";
import { errorCode, InputError } from "../../base/diagnostic.js";
import { firstStderrLine } from "../../read/files/version-control.js";
import { GitCheckout } from "./git-checkout.js";
import { type MirroredCommit, mirroredCommits } from "./git-mirror.js";
import { type FileAt, type History, revisionError } from "./history.js";

/** The history of a manual in git, which may be a mirror of Subversion. */
export class GitHistory implements History {
  private mirrored: MirroredCommit[] | undefined;

  /** `root` is the path that errors name. Revisions are exported to folders in `workspace`. */
  constructor(
    private readonly root: string,
    private readonly workspace: string,
    private readonly checkout = new GitCheckout(root),
  ) {}

  /**
   * Opens the repository in which a server's git hook runs. A hook has no working tree there, so an
   * empty folder serves as one. The manual is in the first of `candidateFolders` that the revision
   * has, or else at the top, and `manualFolder` says which.
   */
  static inRepository(
    repository: string,
    manual: { root: string; candidateFolders: string[]; revision: string },
    workspace: string,
  ): { history: GitHistory; manualFolder: string } {
    const { root, candidateFolders, revision } = manual;
    const top = mkdtempSync(path.join(workspace, "tree-"));
    const env = { GIT_DIR: path.resolve(repository), GIT_WORK_TREE: top };
    const topHistory = new GitHistory(root, workspace, new GitCheckout(top, env));
    const manualFolder =
      candidateFolders.find((file) => topHistory.objectOf({ revision, file: `${file}/` })) ?? "";
    mkdirSync(path.join(top, manualFolder), { recursive: true });
    const checkout = new GitCheckout(path.join(top, manualFolder), env);
    return { history: new GitHistory(root, workspace, checkout), manualFolder };
  }

  exportManual(revision: string): string | undefined {
    const commit = this.commitOf(revision);
    return this.export(() => commit, `the revision "${revision}"`);
  }

  /** Writes the manual as git's index has it, and returns the folder, as `exportManual` does. */
  exportStaged(): string | undefined {
    return this.export((top) => this.checkout.stagedTree(`${top}.staged`), "its index");
  }

  /** Checks whether HEAD names a commit, which in a new repository it does not. */
  hasCommits(): boolean {
    return this.resolve("HEAD") !== undefined;
  }

  prepare(files: FileAt[]): void {
    const resolvable = files.filter(({ revision }) => this.findCommit(revision));
    const trees = [...new Set(resolvable.map(({ revision }) => `${this.commitOf(revision)}:./`))];
    this.checkout.fetchMissing(trees, () =>
      resolvable.flatMap((entry) => this.objectOf(entry) ?? []),
    );
  }

  read(wanted: FileAt): Buffer | undefined {
    if (!this.objectOf(wanted)) return undefined;
    const name = `${this.commitOf(wanted.revision)}:./${wanted.file}`;
    return this.orInputError(`the revision "${wanted.revision}"`, () =>
      this.checkout.bytes(["cat-file", "--filters", name]),
    );
  }

  /** Returns the id of a file's git object, or `undefined` if the revision lacks the file. */
  private objectOf({ revision, file }: FileAt): string | undefined {
    const args = ["--literal-pathspecs", "ls-tree", this.commitOf(revision), "--", file];
    return /^\d+ \w+ (\w+)/.exec(this.checkout.text(args))?.[1];
  }

  /** Exports the commit or tree that `treeFor` names to a new folder, `top`. */
  private export(treeFor: (top: string) => string, what: string): string | undefined {
    const top = mkdtempSync(path.join(this.workspace, "version-"));
    const folder = this.orInputError(what, () => this.checkout.export(treeFor(top), top));
    return existsSync(folder) ? folder : undefined;
  }

  /** Runs `work`, and turns a failure into an `InputError` that says `what` git could not give. */
  private orInputError<T>(what: string, work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      const message = `git cannot give the files of ${what}: ${firstStderrLine(thrown)}`;
      throw new InputError("since", message, { file: this.root });
    }
  }

  /**
   * Returns the commit id of a revision, or throws. Later git commands are given only this id,
   * never the name that the user wrote.
   */
  private commitOf(revision: string): string {
    const commit = this.findCommit(revision);
    if (commit) return commit;
    const cause = /^r\d+$/.test(revision)
      ? "no commit here has a git-svn-id at or below it; a shallow clone needs git fetch --unshallow"
      : "no revision that git knows here";
    throw revisionError(revision, cause, this.root);
  }

  /** Returns the commit id of a git revision, or of a Subversion revision such as `r1234`. */
  private findCommit(revision: string): string | undefined {
    // git would read a leading "-" as an option, and a leading "^" as a negation.
    if (/^[-^]/.test(revision)) return undefined;
    const object = this.resolve(revision);
    if (object) return this.resolve(`${object}^{commit}`);
    if (!/^r\d+$/.test(revision)) return undefined;
    // Subversion numbers all branches together, so take our newest commit at or below the number.
    this.mirrored ??= this.hasCommits() ? mirroredCommits(this.checkout) : [];
    return this.mirrored.find((entry) => entry.revision <= Number(revision.slice(1)))?.commit;
  }

  /** Returns the object id of a name, or `undefined` if git does not know the name. */
  private resolve(name: string): string | undefined {
    try {
      return this.checkout.text(["rev-parse", "--verify", "--quiet", "--end-of-options", name]);
    } catch (thrown) {
      if (errorCode(thrown) === "ENOENT") {
        throw revisionError(name, "git, which a revision needs, is not installed", this.root);
      }
      const complaint = firstStderrLine(thrown);
      if (complaint) {
        throw revisionError(name, `no revision that git knows here: ${complaint}`, this.root);
      }
      return undefined;
    }
  }
}
