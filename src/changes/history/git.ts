import { existsSync, mkdirSync, mkdtempSync } from "node:fs";
import path from "node:path";
import { errorCode, InputError } from "../../base/diagnostic.js";
import { complaintIn } from "../../read/files/version-control.js";
import { GitCheckout } from "./git-checkout.js";
import { type FileAt, type History, revisionError } from "./history.js";

interface MirroredCommit {
  revision: number;
  commit: string;
}

/** A manual in git, which may be a mirror of Subversion. */
export class GitHistory implements History {
  private mirrored: MirroredCommit[] | undefined;

  /** Errors stand at `root`. */
  constructor(
    private readonly root: string,
    private readonly workspace: string,
    private readonly checkout = new GitCheckout(root),
  ) {}

  /**
   * For a hook's repository, which has no working tree here, so it is given an empty one. The manual
   * is in the first of some `candidateFolders` that a revision has, or else at the top.
   */
  static inRepository(
    repository: string,
    {
      root,
      candidateFolders,
      revision,
    }: { root: string; candidateFolders: string[]; revision: string },
    workspace: string,
  ): { history: GitHistory; manualFolder: string } {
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

  /** Writes the manual as git's index has it. */
  exportStaged(): string | undefined {
    return this.export((top) => this.checkout.stagedTree(`${top}.staged`), "its index");
  }

  /** A new repository has none. */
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

  private objectOf({ revision, file }: FileAt): string | undefined {
    const args = ["--literal-pathspecs", "ls-tree", this.commitOf(revision), "--", file];
    return /^\d+ \w+ (\w+)/.exec(this.checkout.text(args))?.[1];
  }

  private export(treeFor: (top: string) => string, what: string): string | undefined {
    const top = mkdtempSync(path.join(this.workspace, "version-"));
    const folder = this.orInputError(what, () => this.checkout.export(treeFor(top), top));
    return existsSync(folder) ? folder : undefined;
  }

  private orInputError<T>(what: string, work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      const message = `git cannot give the files of ${what}: ${complaintIn(thrown)}`;
      throw new InputError("since", message, { file: this.root });
    }
  }

  /** Only the name that this returns is ever given to git again. */
  private commitOf(revision: string): string {
    const commit = this.findCommit(revision);
    if (commit) return commit;
    const cause = /^r\d+$/.test(revision)
      ? "no commit here has a git-svn-id at or below it; a shallow clone needs git fetch --unshallow"
      : "no revision that git knows here";
    throw revisionError(revision, cause, this.root);
  }

  private findCommit(revision: string): string | undefined {
    if (/^[-^]/.test(revision)) return undefined;
    const object = this.resolve(revision);
    if (object) return this.resolve(`${object}^{commit}`);
    if (!/^r\d+$/.test(revision)) return undefined;
    // The number may be that of another branch's commit, so the newest at or below it is meant.
    this.mirrored ??= this.mirroredCommits();
    return this.mirrored.find((entry) => entry.revision <= Number(revision.slice(1)))?.commit;
  }

  private resolve(name: string): string | undefined {
    try {
      return this.checkout.text(["rev-parse", "--verify", "--quiet", "--end-of-options", name]);
    } catch (thrown) {
      if (errorCode(thrown) === "ENOENT") {
        throw revisionError(name, "git, which a revision needs, is not installed", this.root);
      }
      const complaint = complaintIn(thrown);
      if (complaint) {
        throw revisionError(name, `no revision that git knows here: ${complaint}`, this.root);
      }
      return undefined;
    }
  }

  /** The newest first. */
  private mirroredCommits(): MirroredCommit[] {
    if (!this.hasCommits()) return [];
    const log = this.checkout.text([
      "log",
      "--no-show-signature",
      "--format=%x00%H%n%B",
      "HEAD",
      "--",
    ]);
    const commits = log.split("\0").flatMap((entry) => {
      const revision = Number([...entry.matchAll(/^git-svn-id: \S+@(\d+) /gm)].at(-1)?.[1]);
      return revision ? { revision, commit: entry.slice(0, entry.indexOf("\n")) } : [];
    });
    return commits.sort((a, b) => b.revision - a.revision);
  }
}
