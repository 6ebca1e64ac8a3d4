// Gets files out of git, without changing the checkout or its index.
import { copyFileSync, existsSync, rmSync } from "node:fs";
import path from "node:path";
import { git } from "../../read/files/version-control.js";

const SUBMODULE_MODE = "160000";
/** Options for git that turn off the checkout's index features, for a temporary index. */
const PLAIN_INDEX_OPTIONS = ["sparseCheckout", "splitIndex", "fsmonitor"].flatMap((key) => [
  "-c",
  `core.${key}=false`,
]);

/** Runs git commands in one folder of a working tree. */
export class GitCheckout {
  constructor(
    readonly folder: string,
    private readonly env: Record<string, string> = {},
  ) {}

  bytes(args: string[], input?: string | Buffer): Buffer {
    return git(this.folder, args, { input, env: this.env });
  }

  /** Runs git and returns its output as text, without the last newline. */
  text(args: string[], input?: string): string {
    return this.bytes(args, input).toString().replace(/\n$/, "");
  }

  /** Works like `text`, but returns `undefined` if git fails, which is how it says "no". */
  tryText(args: string[]): string | undefined {
    try {
      return this.text(args);
    } catch {
      return undefined;
    }
  }

  /**
   * Writes the folder's files as a checkout of a commit or a tree would, with filters and
   * submodules. The copy's working tree starts at `top`. Returns the folder's path under `top`.
   */
  export(commit: string, top: string): string {
    const index = `${top}.index`;
    const run = this.runnerWithIndex(index);
    run(["read-tree", commit]);
    // Latin-1 keeps every byte of a name, which need not be UTF-8.
    const entries = run(["ls-files", "--stage", "-z"])
      .toString("latin1")
      .split("\0")
      .filter(Boolean)
      .map((line) => {
        // A line is "<mode> <object id> <stage>\t<path>".
        const [, mode, object, name] = /^(\d+) (\w+) \d\t([^]+)$/.exec(line)!;
        return { isSubmodule: mode === SUBMODULE_MODE, object: object!, name: name! };
      });
    this.fetchMissing([`${commit}:./`]); // "<commit>:./" names the tree of this folder.
    const names = entries.map(({ name }) => `${name}\0`).join("");
    run(["checkout-index", "-z", "--stdin", `--prefix=${top}/`], Buffer.from(names, "latin1"));
    rmSync(index);

    const folder = path.join(top, this.text(["rev-parse", "--show-prefix"]));
    for (const { object, name: bytes } of entries.filter(({ isSubmodule }) => isSubmodule)) {
      const name = Buffer.from(bytes, "latin1").toString();
      const submodule = path.join(this.folder, name);
      if (!existsSync(path.join(submodule, ".git"))) continue;
      new GitCheckout(submodule).export(object, path.join(folder, name));
    }
    return folder;
  }

  /**
   * Returns the id of the tree that a commit would have now. `git write-tree` also writes to the
   * index, so the index is first copied to the path `copy`.
   */
  stagedTree(copy: string): string {
    const defaultIndex = path.resolve(this.folder, this.text(["rev-parse", "--git-path", "index"]));
    const index = this.indexOfHook() ?? defaultIndex;
    if (existsSync(index)) copyFileSync(index, copy);
    return this.runnerWithIndex(copy)(["write-tree", "--missing-ok"]).toString().trim();
  }

  /**
   * Fetches in one request the objects of `trees` that a partial clone lacks, or only the `wanted`
   * objects among them. Otherwise git would fetch each file separately, when it first needs it.
   */
  fetchMissing(trees: string[], wanted?: () => string[]): void {
    try {
      // Only a partial clone has a "promisor" remote. In any other, this command fails.
      const config = this.text(["config", "--get-regexp", "^remote\\..*\\.promisor$", "true"]);
      const remote = /^remote\.(.+)\.promisor /.exec(config)![1]!;
      const missing = this.missingIn(trees);
      const objects = wanted?.().filter((id) => missing.has(id)) ?? [...missing];
      if (objects.length === 0) return;
      const minimalFlags = ["--no-tags", "--no-write-fetch-head", "--recurse-submodules=no"];
      const fetch = ["fetch", ...minimalFlags, "--filter=blob:none", "--stdin", "--", remote];
      this.text(["-c", "fetch.negotiationAlgorithm=noop", ...fetch], `${objects.join("\n")}\n`);
    } catch {
      // Either this is a full clone, or git will report the failure when a file is needed.
    }
  }

  private missingIn(trees: string[]): Set<string> {
    const ids = this.text(["rev-parse", ...trees]);
    const listed = this.text(["rev-list", "--objects", "--missing=print", "--stdin"], `${ids}\n`);
    // git prints a missing object as "?<id>".
    return new Set(
      listed.split("\n").flatMap((line) => (line.startsWith("?") ? line.slice(1) : [])),
    );
  }

  /**
   * Returns the temporary index that git passes to a hook, as during `git commit -a`. Returns
   * `undefined` if there is none, or if it belongs to another repository, as in a submodule.
   */
  private indexOfHook(): string | undefined {
    const hookIndex = process.env.GIT_INDEX_FILE;
    const gitDirArgs = ["rev-parse", "--absolute-git-dir"];
    const isOurs = hookIndex && git(".", gitDirArgs).equals(this.bytes(gitDirArgs));
    return isOurs
      ? path.resolve(this.text(["rev-parse", "--show-toplevel"]), hookIndex)
      : undefined;
  }

  /** Returns a function that runs git with another index file, and with no hooks. */
  private runnerWithIndex(index: string): (args: string[], input?: Buffer) => Buffer {
    const checkout = new GitCheckout(this.folder, { ...this.env, GIT_INDEX_FILE: index });
    return (args, input) =>
      checkout.bytes(
        [...PLAIN_INDEX_OPTIONS, "-c", `core.hooksPath=${index}.none`, ...args],
        input,
      );
  }
}
