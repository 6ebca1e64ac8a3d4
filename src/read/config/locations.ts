// Maps the paths in a configuration to files on this machine. The configuration may be a copy from
// another machine, so /etc/httpd/conf.d/ssl.conf may then mean ~/backup/conf.d/ssl.conf.
import { existsSync, lstatSync, readlinkSync, realpathSync } from "node:fs";
import path from "node:path";
import { isInside } from "../source/sandbox.js";

/** The default `ServerRoot` of common builds, which a configuration need not state. */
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
/** The longest chain of symbolic links to follow, so that a loop of links ends. */
const MAX_SYMLINKS = 40;

export class Locations {
  /** The folder of the main file. */
  private readonly folder: string;
  /** The `ServerRoot`. It is `undefined` until a line sets it, and stays so for a copy. */
  private root: string | undefined;
  /** The roots that the files may have been copied from. Empty if they are no copy. */
  private originalRoots: string[];

  constructor(private readonly mainFile: string) {
    this.folder = path.dirname(mainFile);
    const isInPlace = USUAL_ROOTS.some((root) => existsSync(root) && this.isMainFileUnder(root));
    this.originalRoots = isInPlace ? [] : USUAL_ROOTS.filter((root) => this.isCopyOf(root));
  }

  /** Acts on a `ServerRoot` line, which also settles whether the files are a copy. */
  setServerRoot(configPath: string): void {
    const root = isAbsolute(configPath) ? normalizePath(configPath) : this.resolve(configPath);
    const isCopy = this.isCopyOf(root);
    this.root = isCopy ? undefined : root;
    this.originalRoots = isCopy ? [root, ...this.originalRoots] : [];
  }

  /** Returns the file on this machine that a path in the configuration means. */
  resolve(configPath: string): string {
    const name = normalizePath(configPath);
    if (!isAbsolute(name)) {
      return this.root ? path.join(this.root, name) : this.resolveNearMainFile(name);
    }
    const lower = `${name.toLowerCase()}/`;
    const origin = this.originalRoots.find((root) => lower.startsWith(`${root.toLowerCase()}/`));
    if (origin !== undefined) return this.resolveNearMainFile(name.slice(origin.length + 1));
    // A copy that kept the folders above its root, such as /backup/etc/apache2, has the other files
    // there too: /etc/ssl then means /backup/etc/ssl.
    const keptRoot = this.originalRoots.find((root) => `${this.folder}/`.includes(`${root}/`));
    return keptRoot
      ? this.folder.slice(0, `${this.folder}/`.lastIndexOf(`${keptRoot}/`)) + name
      : name;
  }

  /** In a copy, follows symbolic links so that an absolute target means the copy's file. */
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

  /**
   * Returns whether the files may be a copy of those under `root`: either that folder does not
   * exist here, or it holds another server's main file of the same name.
   */
  private isCopyOf(root: string): boolean {
    if (!existsSync(root)) return true;
    const name = path.basename(this.mainFile);
    const hasMainFile = ["", ...INNER_FOLDERS].some((inner) =>
      existsSync(path.join(root, inner, name)),
    );
    return hasMainFile && !this.isMainFileUnder(root);
  }

  private isMainFileUnder(root: string): boolean {
    return (
      existsSync(this.folder) &&
      isInside(realpathSync.native(root), realpathSync.native(this.folder))
    );
  }

  /** Resolves a name from the main file's folder or, for `conf/httpd.conf`, the folder above. */
  private resolveNearMainFile(name: string): string {
    const { folder } = this;
    const [first = "", ...rest] = name.split("/");
    const isInner = [...INNER_FOLDERS, first].includes(path.basename(folder));
    if (existsSync(path.join(folder, first))) return path.join(folder, name);
    if (isInner && existsSync(path.join(folder, "..", first))) return path.join(folder, "..", name);
    // If only the folder conf/ was copied, and renamed, `conf/x` lies beside the main file.
    return path.join(folder, first === "conf" ? rest.join("/") : name);
  }
}

/** Normalises a path, with `/` for a Windows drive path's `\` and no trailing slash. */
function normalizePath(configPath: string): string {
  const name = /^[a-z]:/i.test(configPath) ? configPath.replaceAll("\\", "/") : configPath;
  return path.posix.normalize(name).replace(/(?<=.)\/$/, "");
}

/** Accepts both `/etc` and `C:\Apache`, since a copy may come from either kind of system. */
function isAbsolute(name: string): boolean {
  return path.win32.isAbsolute(name);
}
