// Finds the root of a manual: the top folder, from which its documents are named.
import { readdirSync, statSync } from "node:fs";
import path from "node:path";
import { causeOf, errorCode, InputError } from "../../base/diagnostic.js";
import { isGenerated, parseHtmlName } from "../html/names.js";
import { Sandbox } from "../source/sandbox.js";
import { sniffRootName } from "../xml/parse.js";
import { DOCUMENT_ROOTS } from "./kinds.js";
import { isLanguage } from "./language.js";
import { MODULE_FOLDER } from "./names.js";
import { Sources } from "./sources.js";

export const SITEMAP_FILE = "sitemap.xml";
/** Where a repository may keep its manual. */
export const MANUAL_FOLDERS = ["docs/manual", "docs", "doc", "manual"];

/** Returns what is at a path, or `undefined` if it is missing or cannot be reached. */
export function pathKind(file: string): "file" | "folder" | undefined {
  try {
    return statSync(file).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

/** Throws if the system denies access to a path, so that it is not reported as missing. */
export function throwIfUnreachable(file: string): void {
  try {
    statSync(file);
  } catch (thrown) {
    if (["ENOENT", "ENOTDIR"].includes(errorCode(thrown) ?? "")) return;
    throw new InputError("cannot-read", causeOf(thrown), { file });
  }
}

/** Returns whether a folder has a sitemap, in XML or as a page that httpd's build generated. */
function hasSitemap(folder: string): boolean {
  if (pathKind(path.join(folder, SITEMAP_FILE)) === "file") return true;
  const pages = ["sitemap.html.en", "sitemap.html.en.utf8", "sitemap.html", "en/sitemap.html"];
  return pages.some(
    (name) =>
      pathKind(path.join(folder, name)) === "file" &&
      isGenerated(new Sandbox(folder).firstBytes(name)),
  );
}

/** Returns `de` for the folder `manual/de`, if that manual has a folder for each language. */
export function languageOfFolder(folder: string): string | undefined {
  const name = path.basename(path.resolve(folder));
  const isAmongOthers =
    pathKind(folder) === "folder" &&
    new Sources(new Sandbox(path.resolve(folder, ".."))).hasLanguageFolders;
  return isAmongOthers && isLanguage(name) ? name : undefined;
}

/** Returns `manual` for a language's folder such as `manual/de`, and any other folder as it is. */
export function skipLanguageFolder(folder: string): string {
  return languageOfFolder(folder) ? path.resolve(folder, "..") : folder;
}

/** Returns the nearest manual's root at or above `start`. */
export function rootAbove(start: string): string | undefined {
  for (let folder = path.resolve(start); ; folder = path.dirname(folder)) {
    if (languageOfFolder(folder) || hasSitemap(folder)) return skipLanguageFolder(folder);
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** Returns the root that the user named, or else the root that the working directory implies. */
export function findRoot(rootOption: string | undefined): string | undefined {
  if (rootOption === undefined) {
    const inCheckout = path.resolve("docs", "manual");
    return rootAbove(".") ?? (hasSitemap(inCheckout) ? inCheckout : repositoryRoot());
  }
  const root = path.resolve(rootOption);
  if (pathKind(root) === "folder") return skipLanguageFolder(root);
  throwIfUnreachable(root);
  throw new InputError("no-manual", "the root must be a folder, and this is none", { file: root });
}

/** Looks near the working directory for a third-party module's documents, which lack a sitemap. */
function repositoryRoot(): string | undefined {
  const here = path.basename(path.resolve(".")) === MODULE_FOLDER ? ".." : ".";
  return [here, ...MANUAL_FOLDERS]
    .map((folder) => path.resolve(folder))
    .find((folder) => ["", MODULE_FOLDER].some((inner) => holdsDocument(path.join(folder, inner))));
}

function holdsDocument(folder: string): boolean {
  if (pathKind(folder) !== "folder") return false;
  const files = new Sandbox(folder);
  return readdirSync(folder).some((name) => isDocument(files, name));
}

function isDocument(files: Sandbox, name: string): boolean {
  return name.endsWith(".xml") && DOCUMENT_ROOTS.includes(sniffRootName(files, name) ?? "");
}

/** Finds the root as `findRoot` does, but throws unless it holds a manual. */
export function requireRoot(rootOption: string | undefined): string {
  const root = findRoot(rootOption);
  if (root === undefined) {
    const message = `found no ${SITEMAP_FILE} and no documents here, above here or in docs/manual; name the root with --root`;
    throw new InputError("no-manual", message);
  }
  throwIfUnreachable(path.join(root, SITEMAP_FILE));
  if (isManual(root)) return root;
  const inner = ["docs/manual", "manual"].map((name) => path.join(root, name)).find(hasSitemap);
  const hint = inner ? `; did you mean ${inner}?` : "";
  const message = `this folder has no ${SITEMAP_FILE}, and no documents of its own${hint}`;
  throw new InputError("no-manual", message, { file: root });
}

/** Returns whether a folder is a manual's root. A folder with a sitemap further down is not. */
export function isManual(folder: string): boolean {
  if (hasSitemap(folder)) return true;
  const files = new Sandbox(folder);
  const sources = new Sources(files);
  const names = sources.candidates();
  const isSitemap = (name: string): boolean =>
    (name.endsWith(`/${SITEMAP_FILE}`) && sniffRootName(files, name) === "sitemap") ||
    (name.includes("/sitemap.html") && isGenerated(files.firstBytes(name)));
  const isPage = (name: string): boolean => Boolean(parseHtmlName(name) && sources.nameOf(name));
  return (
    sources.hasLanguageFolders ||
    (!names.some(isSitemap) && names.some((name) => isDocument(files, name) || isPage(name)))
  );
}

/** Returns the top of the git checkout that a folder lies in. */
export function checkoutAbove(start: string): string | undefined {
  for (let folder = start; ; folder = path.dirname(folder)) {
    if (pathKind(path.join(folder, ".git"))) return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** Returns `langs`, or else the language whose folder is the root. `undefined` means all. */
export function requestedLanguages(options: {
  root?: string;
  langs?: string[];
}): string[] | undefined {
  const { root, langs } = options;
  const folderLanguage = root && languageOfFolder(root);
  return langs ?? (folderLanguage ? [folderLanguage] : undefined);
}
