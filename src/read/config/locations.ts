// Where on this machine a path of a configuration leads. The files may be a copy of another's.
import { existsSync, lstatSync, readlinkSync, realpathSync } from "node:fs";
import path from "node:path";
import { isInside } from "../source/sandbox.js";

/** What builds have as their `ServerRoot`, which a configuration then need not state. */
const USUAL_ROOTS = [
  "/etc/apache2",
  "/etc/httpd",
  "/usr/local/apache2",
  "/usr/local/apache",
  "/usr/local/etc/apache24",
  "/usr/local/etc/httpd",
  "/opt/homebrew/etc/httpd",
];
/** Folders of a server's root that may hold its main file. */
const INNER_FOLDERS = ["conf", "etc"];
const MAX_SYMLINKS = 40;

export class Locations {
  private readonly folder: string;
  /** The `ServerRoot`, if the files are in their place. */
  private root: string | undefined;
  /** The roots that the files may have been copied from. */
  private originalRoots: string[];

  constructor(private readonly mainFile: string) {
    this.folder = path.dirname(mainFile);
    const isInPlace = USUAL_ROOTS.some((root) => existsSync(root) && this.liesIn(root));
    this.originalRoots = isInPlace ? [] : USUAL_ROOTS.filter((root) => this.isCopyOf(root));
  }

  setServerRoot(configPath: string): void {
    const root = isAbsolute(configPath) ? normalizePath(configPath) : this.resolve(configPath);
    const isCopy = this.isCopyOf(root);
    this.root = isCopy ? undefined : root;
    this.originalRoots = isCopy ? [root, ...this.originalRoots] : [];
  }

  resolve(configPath: string): string {
    const name = normalizePath(configPath);
    if (!isAbsolute(name))
      return this.root ? path.join(this.root, name) : this.resolveNearMainFile(name);
    const lower = `${name.toLowerCase()}/`;
    const origin = this.originalRoots.find((root) => lower.startsWith(`${root.toLowerCase()}/`));
    if (origin !== undefined) return this.resolveNearMainFile(name.slice(origin.length + 1));
    // A copy that has kept the folders above its root has the other files there too.
    const keptRoot = this.originalRoots.find((root) => `${this.folder}/`.includes(`${root}/`));
    return keptRoot
      ? this.folder.slice(0, `${this.folder}/`.lastIndexOf(`${keptRoot}/`)) + name
      : name;
  }

  /** In a copy, a link with an absolute target means the file of the copy. */
  followSymlinks(file: string): string {
    let target = file;
    for (let count = 0; count < MAX_SYMLINKS && this.originalRoots.length > 0; count++) {
      if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) break;
      const linkTarget = readlinkSync(target);
      target = path.isAbsolute(linkTarget)
        ? this.resolve(linkTarget)
        : path.resolve(realpathSync.native(path.dirname(target)), linkTarget);
    }
    return target;
  }

  /** A root that is not here, or that has a main file of its own, is another server's. */
  private isCopyOf(root: string): boolean {
    if (!existsSync(root)) return true;
    const name = path.basename(this.mainFile);
    const hasMainFile = ["", ...INNER_FOLDERS].some((inner) =>
      existsSync(path.join(root, inner, name)),
    );
    return hasMainFile && !this.liesIn(root);
  }

  private liesIn(root: string): boolean {
    return (
      existsSync(this.folder) &&
      isInside(realpathSync.native(root), realpathSync.native(this.folder))
    );
  }

  /** The root is the main file's folder or, for `conf/httpd.conf`, the one above. */
  private resolveNearMainFile(name: string): string {
    const { folder } = this;
    const [first = "", ...rest] = name.split("/");
    const isInner = [...INNER_FOLDERS, first].includes(path.basename(folder));
    if (existsSync(path.join(folder, first))) return path.join(folder, name);
    if (isInner && existsSync(path.join(folder, "..", first))) return path.join(folder, "..", name);
    // Only the folder "conf" was copied, and under another name.
    return path.join(folder, first === "conf" ? rest.join("/") : name);
  }
}

function normalizePath(configPath: string): string {
  const name = /^[a-z]:/i.test(configPath) ? configPath.replaceAll("\\", "/") : configPath;
  return path.posix.normalize(name).replace(/(?<=.)\/$/, "");
}

function isAbsolute(name: string): boolean {
  return path.win32.isAbsolute(name);
}
