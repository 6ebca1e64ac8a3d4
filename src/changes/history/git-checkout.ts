// Getting files out of git, with no change to the checkout or its index.
import { copyFileSync, existsSync, rmSync } from "node:fs";
import path from "node:path";
import { git } from "../../read/files/version-control.js";

const SUBMODULE_MODE = "160000";
/** The checkout's own ways with its index do not hold for the one that is made here. */
const PLAIN_INDEX_OPTIONS = ["sparseCheckout", "splitIndex", "fsmonitor"].flatMap((key) => [
  "-c",
  `core.${key}=false`,
]);

/** A folder in a working tree of git. */
export class GitCheckout {
  constructor(
    readonly folder: string,
    private readonly env: Record<string, string> = {},
  ) {}

  bytes(args: string[], input?: string): Buffer {
    return git(this.folder, args, { input, env: this.env });
  }

  text(args: string[], input?: string): string {
    return this.bytes(args, input).toString().replace(/\n$/, "");
  }

  /**
   * Writes the folder's files as a checkout of a commit or a tree would, filters and submodules
   * included. Returns their place, which is below `top`.
   */
  export(commit: string, top: string): string {
    const index = `${top}.index`;
    const run = this.withIndex(index);
    run(["read-tree", commit]);
    const entries = run(["ls-files", "--stage", "-z"])
      .split("\0")
      .filter(Boolean)
      .map((line) => {
        const [, mode, object, name] = /^(\d+) (\w+) \d\t([^]+)$/.exec(line)!;
        return { isSubmodule: mode === SUBMODULE_MODE, object: object!, name: name! };
      });
    this.fetchMissing([`${commit}:./`]);
    const names = entries.map(({ name }) => `${name}\0`).join("");
    run(["checkout-index", "-z", "--stdin", `--prefix=${top}/`], names);
    rmSync(index);

    const folder = path.join(top, this.text(["rev-parse", "--show-prefix"]));
    for (const { object, name } of entries.filter(({ isSubmodule }) => isSubmodule)) {
      const submodule = path.join(this.folder, name);
      if (!existsSync(path.join(submodule, ".git"))) continue;
      new GitCheckout(submodule).export(object, path.join(folder, name));
    }
    return folder;
  }

  /** The tree that a commit would get now. It is made from `copy`, since git also writes to an index. */
  stagedTree(copy: string): string {
    const defaultIndex = path.resolve(this.folder, this.text(["rev-parse", "--git-path", "index"]));
    const index = this.indexOfHook() ?? defaultIndex;
    if (existsSync(index)) copyFileSync(index, copy);
    return this.withIndex(copy)(["write-tree", "--missing-ok"]);
  }

  /**
   * A partial clone would fetch each file when it first needs it. This fetches together those of
   * some trees that it lacks, or only the `wanted` objects among them.
   */
  fetchMissing(trees: string[], wanted?: () => string[]): void {
    try {
      const promisorConfig = this.text([
        "config",
        "--get-regexp",
        "^remote\\..*\\.promisor$",
        "true",
      ]);
      const remote = /^remote\.(.+)\.promisor /.exec(promisorConfig)![1]!;
      const missing = this.missingIn(trees);
      const objects = wanted?.().filter((id) => missing.has(id)) ?? [...missing];
      if (objects.length === 0) return;
      const minimalFlags = ["--no-tags", "--no-write-fetch-head", "--recurse-submodules=no"];
      const fetch = ["fetch", ...minimalFlags, "--filter=blob:none", "--stdin", "--", remote];
      this.text(["-c", "fetch.negotiationAlgorithm=noop", ...fetch], `${objects.join("\n")}\n`);
    } catch {
      // It is a whole clone, or else git says what is wrong when a file is needed.
    }
  }

  private missingIn(trees: string[]): Set<string> {
    const ids = this.text(["rev-parse", ...trees]);
    const listed = this.text(["rev-list", "--objects", "--missing=print", "--stdin"], `${ids}\n`);
    return new Set(
      listed.split("\n").flatMap((line) => (line.startsWith("?") ? line.slice(1) : [])),
    );
  }

  /** `git commit -a` gives its hooks an index of their own. It is ours unless this is a submodule. */
  private indexOfHook(): string | undefined {
    const hookIndex = process.env.GIT_INDEX_FILE;
    const gitDirArgs = ["rev-parse", "--absolute-git-dir"];
    const isOurs = hookIndex && git(".", gitDirArgs).equals(this.bytes(gitDirArgs));
    return isOurs
      ? path.resolve(this.text(["rev-parse", "--show-toplevel"]), hookIndex)
      : undefined;
  }

  private withIndex(index: string): (args: string[], input?: string) => string {
    const checkout = new GitCheckout(this.folder, { ...this.env, GIT_INDEX_FILE: index });
    return (args, input) =>
      checkout.text([...PLAIN_INDEX_OPTIONS, "-c", `core.hooksPath=${index}.none`, ...args], input);
  }
}
