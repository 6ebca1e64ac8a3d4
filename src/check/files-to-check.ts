// Decides which of the files and folders that `check` is given are worth checking.
import path from "node:path";
import { getOrInsert } from "../base/collections.js";
import { findRoot, pathKind, rootAbove } from "../read/files/root.js";
import { isBuildOutput, isSupportFile } from "../read/files/skipped.js";
import { Sources } from "../read/files/sources.js";
import { isGenerated, isTypeMap, parseHtmlName } from "../read/html/names.js";
import { isInside, nameWithin, Sandbox } from "../read/source/sandbox.js";

/** Matches XML and HTML files, with or without a further suffix, as in `core.xml.fr`. */
const MARKUP = /\.(xml|html?)(\.[\w.-]+)?$/i;
/** The files that are skipped inside a folder, but checked if the user names them. */
const ONLY_IF_NAMED = /(^|\/)style\/|\.(bak|orig|rej)$/;

/**
 * Replaces each folder with the files in it, and drops all but hand-written XML and HTML.
 * A name that is not a file is kept, since it may name a document in the manual.
 */
export function filesToCheck(paths: string[], root: string | undefined): string[] {
  const manualsByFolder = new Map<string, Manuals>();
  // Whether the file lies where a manual around it has no documents, as in its build output.
  const belongsToBuild = (file: string): boolean => {
    const folder = path.dirname(path.resolve(file));
    const manuals = getOrInsert(manualsByFolder, folder, () => manualsAround(folder, root));
    return manuals.some(({ top, sources }) => {
      const name = nameWithin(top, file);
      // Support files, such as translated labels, are not documents but are worth validating.
      return sources.isSkipped(name) && !isSupportFile(name);
    });
  };
  const isSource = (file: string): boolean =>
    MARKUP.test(file) && !isBuiltFromXml(file) && !belongsToBuild(file);
  const files = [...new Set(paths.flatMap(filesIn))];
  return files.filter((file) => pathKind(file) !== "file" || isSource(file));
}

function filesIn(fileOrFolder: string): string[] {
  if (pathKind(fileOrFolder) !== "folder") return [fileOrFolder];
  const names = new Sandbox(fileOrFolder)
    .list(isBuildOutput)
    .filter((name) => !ONLY_IF_NAMED.test(name));
  return names.map((name) => path.join(fileOrFolder, name));
}

type Manuals = { top: string; sources: Sources }[];

/**
 * Finds the manuals that a folder lies in. There may be several, since httpd's build leaves a copy
 * in `_off/de` that looks like a manual of its own. If the user names a root, no other counts.
 */
function manualsAround(folder: string, root: string | undefined): Manuals {
  const tops = [findRoot(root), ...(root === undefined ? rootsAbove(folder) : [])];
  return tops.flatMap((top) =>
    top !== undefined && isInside(top, folder)
      ? { top, sources: new Sources(new Sandbox(top)) }
      : [],
  );
}

function rootsAbove(folder: string): string[] {
  const nearest = rootAbove(folder);
  if (nearest === undefined) return [];
  const parent = path.dirname(nearest);
  return parent === nearest ? [nearest] : [nearest, ...rootsAbove(parent)];
}

/** Checks for a generated page or a type map (its list of languages) beside its XML source. */
function isBuiltFromXml(file: string): boolean {
  const [folder, name] = [path.dirname(file), path.basename(file)];
  const id = parseHtmlName(name)?.id;
  if (id === undefined || !pathKind(path.join(folder, `${id}.xml`))) return false;
  const start = new Sandbox(folder).firstBytes(name);
  return isGenerated(start) || isTypeMap(start);
}
