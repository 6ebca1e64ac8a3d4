// Maps the paths in a configuration to files on this machine. The configuration may be a copy from
// another machine, so /etc/httpd/conf.d/ssl.conf may then mean ~/backup/conf.d/ssl.conf.
import { existsSync, lstatSync, readlinkSync, realpathSync } from "node:fs";
import path from "node:path";
import { isInside } from "../source/sandbox.js";

/** The folders where common builds keep their configuration, which it need not state. */
const USUAL_FOLDERS = [
  "/etc/apache2",
  "/etc/httpd",
  "/private/etc/apache2",
  "/usr/local/apache2",
  "/usr/local/apache",
  "/usr/local/etc/apache22",
  "/usr/local/etc/apache24",
  "/usr/local/etc/httpd",
  "/opt/homebrew/etc/httpd",
];
const USUAL_MAIN_FILES = ["httpd.conf", "apache2.conf"];
/** Folders of a server's root that may hold its main file. */
const INNER_FOLDERS = ["conf", "etc"];
/** The longest chain of symbolic links to follow, so that a loop of links ends. */
const MAX_SYMLINKS = 40;

/** A place where the file that a path names may be. */
export interface Candidate {
  file: string;
  /** Whether it lies near the main file, rather than where httpd would look on this machine. */
  isInCopy: boolean;
}

export class Locations {
  /** The folder of the main file. */
  private readonly folder: string;
  /** The `ServerRoot`, once a line has set it. */
  private root: string | undefined;
  /** The folders that the files may have been copied from, deepest first. */
  private origins: string[];

  constructor(private readonly mainFile: string) {
    this.folder = path.dirname(mainFile);
    this.origins = USUAL_FOLDERS.some((usual) => this.holdsMainFile(usual)) ? [] : USUAL_FOLDERS;
  }

  /** Acts on a `ServerRoot` line. */
  setServerRoot(configPath: string): void {
    const name = normalizePath(configPath);
    const root = isAbsolute(name) ? name : this.existing(name);
    // A root as wide as FreeBSD's /usr/local may hold a copy as well as the server's own folder.
    const origins = this.holdsMainFile(root)
      ? this.origins.filter((origin) => isUnder(root, origin))
      : [root, ...this.origins];
    this.root = root;
    this.origins = origins.toSorted((a, b) => b.length - a.length);
  }

  /** Returns the files here that a path in the configuration may mean, likeliest first. */
  candidatesFor(configPath: string): Candidate[] {
    const name = normalizePath(configPath);
    if (!isAbsolute(name) && this.root === undefined) {
      return [{ file: this.nearMainFile(name), isInCopy: true }];
    }
    const file = isAbsolute(name)
      ? name
      : normalizePath(`${this.root!.replace(/\/$/, "")}/${name}`);
    const asWritten = { file: path.normalize(file), isInCopy: false };
    const inCopy = (each: string): Candidate => ({ file: each, isInCopy: true });
    const origins = this.origins.filter((origin) => isUnder(origin, file));
    if (origins.length === 0) return [...this.inCopiedTree(file).map(inCopy), asWritten];

    const copies = origins.map((origin) =>
      inCopy(this.nearMainFile(file.slice(origin.length + 1))),
    );
    // A folder with a main file of its own belongs to another server. If that file has our file's
    // name, ours is its copy. If not, ours may still be meant to share that server's files.
    const hasAnyOf = (names: string[]): boolean =>
      origins.some((origin) => names.some((each) => hasMainFile(origin, each)));
    if (hasAnyOf([path.basename(this.mainFile)])) return copies;
    return hasAnyOf(USUAL_MAIN_FILES) ? [...copies, asWritten] : [asWritten, ...copies];
  }

  /** In a copy, follows symbolic links so that an absolute target means the copy's file. */
  followSymlinks(file: string): string {
    let target = file;
    for (let count = 0; count < MAX_SYMLINKS && this.origins.length > 0; count++) {
      if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) break;
      const linkTarget = readlinkSync(target);
      target = path.isAbsolute(linkTarget)
        ? this.existing(linkTarget)
        : path.resolve(realpathSync.native(path.dirname(target)), linkTarget);
    }
    return target;
  }

  /** Returns the likeliest file for a path that exists, or else the likeliest of all. */
  private existing(configPath: string): string {
    const files = this.candidatesFor(configPath).map(({ file }) => file);
    return files.find((file) => existsSync(file)) ?? files[0]!;
  }

  /**
   * Returns where a file would be in a copy that kept the folders above its own. In a copy at
   * /backup/etc/apache2, the path /etc/ssl means /backup/etc/ssl.
   */
  private inCopiedTree(file: string): string[] {
    const folder = `${this.folder.replaceAll(path.sep, "/")}/`;
    const origin = this.origins.find((each) => folder.includes(`${each}/`));
    return origin ? [path.join(folder.slice(0, folder.lastIndexOf(`${origin}/`)), file)] : [];
  }

  private holdsMainFile(folder: string): boolean {
    return (
      existsSync(folder) &&
      existsSync(this.folder) &&
      isInside(realpathSync.native(folder), realpathSync.native(this.folder))
    );
  }

  /** Resolves a name from the main file's folder or, for `conf/httpd.conf`, the folder above. */
  private nearMainFile(name: string): string {
    const { folder } = this;
    const [first = "", ...rest] = name.split("/");
    const isInner = [...INNER_FOLDERS, first].includes(path.basename(folder));
    if (existsSync(path.join(folder, first))) return path.join(folder, name);
    if (isInner && existsSync(path.join(folder, "..", first))) return path.join(folder, "..", name);
    // If only the folder conf/ or etc/apache24/ was copied, its files lie beside the main file.
    if (first === "conf") return path.join(folder, ...rest);
    return path.join(folder, name.replace(/^etc\/(apache|httpd)\d*\//, ""));
  }
}

function hasMainFile(root: string, name: string): boolean {
  return ["", ...INNER_FOLDERS].some((inner) => existsSync(path.join(root, inner, name)));
}

/** Returns whether a path of the configuration is `folder` or lies in it, in any letter case. */
function isUnder(folder: string, name: string): boolean {
  return `${name}/`.toLowerCase().startsWith(`${folder.replace(/\/$/, "")}/`.toLowerCase());
}

/** Normalises a path, with `/` for the `\` of Windows and no trailing slash. */
function normalizePath(configPath: string): string {
  const isForWindows = process.platform === "win32" || /^[a-z]:/i.test(configPath);
  const name = isForWindows ? configPath.replaceAll("\\", "/") : configPath;
  // A network path such as //server/share keeps both of its first slashes.
  const prefix = isForWindows && /^\/\/[^/]/.test(name) ? "/" : "";
  return prefix + path.posix.normalize(name).replace(/(?<=.)\/$/, "");
}

/** Accepts both `/etc` and `C:\Apache`, since a copy may come from either kind of system. */
function isAbsolute(name: string): boolean {
  return path.win32.isAbsolute(name);
}
