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
    readonly root: string,
    private readonly workspace: string,
    readonly checkout = new GitCheckout(root),
  ) {}

  /**
   * Opens one folder of a repository without using a working tree, which a server's hook does not
   * have. An empty folder serves as one. `folder` is a path from the top, or "" for the top itself.
   */
  static inRepository(
    repository: string,
    folder: string,
    root: string,
    workspace: string,
  ): GitHistory {
    const top = mkdtempSync(path.join(workspace, "tree-"));
    const env = { GIT_DIR: path.resolve(repository), GIT_WORK_TREE: top };
    mkdirSync(path.join(top, folder), { recursive: true });
    return new GitHistory(root, workspace, new GitCheckout(path.join(top, folder), env));
  }

  exportManual(revision: string): string | undefined {
    return this.exportTree(this.commitOf(revision), `the revision "${revision}"`);
  }

  /** Works like `exportManual`, but takes the id of a commit or a tree. Errors call it `what`. */
  exportTree(id: string, what = id): string | undefined {
    const top = mkdtempSync(path.join(this.workspace, "version-"));
    const folder = this.orInputError(what, () => this.checkout.export(id, top));
    return existsSync(folder) ? folder : undefined;
  }

  /** Returns the id of the tree that git's index holds. */
  stagedTree(): string {
    const copy = path.join(mkdtempSync(path.join(this.workspace, "staged-")), "index");
    return this.orInputError("its index", () => this.checkout.stagedTree(copy));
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
  commitOf(revision: string): string {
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
    this.mirrored ??= this.resolve("HEAD") ? mirroredCommits(this.checkout) : [];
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
