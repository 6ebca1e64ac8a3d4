// Finds the document that a command-line argument means, and the manual that it belongs to.
import { readdirSync, realpathSync } from "node:fs";
import path from "node:path";
import { type Diagnostic, InputError, UsageError, warning } from "../base/diagnostic.js";
import { chooseLanguage, ENGLISH } from "../read/files/language.js";
import {
  MODULE_FOLDER,
  parseSourceName,
  sourceFile,
  type SourceName,
} from "../read/files/names.js";
import {
  checkoutAbove,
  findRoot,
  pathKind,
  throwIfUnreachable,
  rootAbove,
} from "../read/files/root.js";
import { parseHtmlName } from "../read/html/names.js";
import { isInside, nameWithin } from "../read/source/sandbox.js";
import type { SourceTree } from "./source-tree.js";

/** A document's file. `file` is relative to the folder `root`. */
interface DocumentFile {
  root: string;
  file: string;
  source: SourceName;
}

/** A lone file is one that is not a source of any manual. */
export interface LoneFile extends DocumentFile {
  tree?: undefined;
  /** The manual whose labels and version the file borrows, if there is one. */
  parentManual: SourceTree | undefined;
}

/** A document that was found: a lone file, or a source of the manual `tree`. */
export type Located = LoneFile | (DocumentFile & { tree: SourceTree });

interface LocateOptions {
  /** The options `--root` and `--lang`. */
  root: string | undefined;
  lang: string | undefined;
  /** Opens the manual at a root. */
  treeAt: (root: string) => SourceTree;
  /** Finds a root for a folder that has no sitemap at or above it. */
  rootOfLone?: (folder: string) => string | undefined;
}

/** Finds what an argument means: a file at that path, or else a document in the manual. */
export function locate(argument: string, options: LocateOptions): Located {
  const absolute = path.resolve(argument);
  const kind = pathKind(absolute);
  if (kind === "folder") {
    throw new InputError("not-a-document", 'this is a folder; give an XML file, or use "book"', {
      file: absolute,
    });
  }
  if (kind === undefined) return inLanguage(findInRoot(argument, options), options.lang);

  // Resolve symbolic links in the folder only: a file that links out of the root must be refused.
  const folder = realpathSync.native(path.dirname(absolute));
  const file = path.basename(absolute);
  const root =
    options.root === undefined
      ? (rootAbove(folder) ?? options.rootOfLone?.(folder))
      : findRoot(options.root);
  const tree = root === undefined ? undefined : options.treeAt(root);
  if (tree && isInside(tree.manual.files.root, folder)) {
    const source = sourceIn(tree, nameWithin(tree.manual.files.root, path.join(folder, file)));
    if (source) return inLanguage(inTree(tree, source), options.lang);
  }
  // The file is in no manual. If it is HTML with its XML source beside it, the XML is used.
  const html = parseHtmlName(file);
  const xml = html && path.join(folder, sourceFile(html.id, html.lang ?? ENGLISH));
  if (xml && pathKind(xml)) return locate(xml, options);
  const source = parseLoneXmlName(file) ?? {
    id: html?.id ?? path.parse(file).name,
    lang: html?.lang ?? ENGLISH,
  };
  // A lone file in a git checkout may use any file of the checkout, such as ../images/x.png.
  const top = tree ? folder : (checkoutAbove(folder) ?? folder);
  const name = nameWithin(top, path.join(folder, file));
  return inLanguage({ root: top, file: name, source, parentManual: tree }, options.lang);
}

function inTree(tree: SourceTree, source: SourceName): Located {
  return { tree, root: tree.root, file: tree.inventory.fileOf(source), source };
}

/**
 * Returns the source to print for a file in a manual. That is another file if `file` is generated
 * from XML, only lists a page's languages (a type map), or is an untranslated copy.
 */
function sourceIn({ manual, inventory, report }: SourceTree, file: string): SourceName | undefined {
  const name = manual.sources.nameOf(file);
  // The file is on disk, so if the manual denies that it exists, reading it throws the reason.
  if (name && !manual.files.exists(file)) manual.files.read(file, 0);
  const source = name && inventory.sourceFor(name.id, name.lang);
  if (source && source.lang !== name.lang) {
    report(noTranslationWarning(name.lang, source, inventory.fileOf(source)));
  }
  return source;
}

function noTranslationWarning(wanted: string, { lang }: SourceName, file: string): Diagnostic {
  const message = `there is no translation into "${wanted}"; printed in "${lang}"`;
  return warning("no-translation", message, { file });
}

/** Finds a document by its id or file name, or by the end of either, such as `mod_ssl`. */
function findInRoot(argument: string, options: LocateOptions): Located {
  throwIfUnreachable(path.resolve(argument));
  const root = findRoot(options.root);
  const notFoundError = (message: string): InputError =>
    new InputError("cannot-read", message, { file: path.resolve(argument) });
  if (root === undefined) throw notFoundError("no such file");

  const tree = options.treeAt(root);
  const name = argument.replaceAll(path.sep, "/").replace(/^\.\//, "");
  const html = parseHtmlName(name);
  const wanted = parseSourceName(name, (other) => tree.manual.files.exists(other)) ?? {
    id: html?.id ?? name,
    lang: html?.lang ?? ENGLISH,
  };
  const ids = tree.inventory
    .ids()
    .filter((id) => tree.inventory.languagesOf(id).includes(wanted.lang));
  const exact = [wanted.id, `${MODULE_FOLDER}/${wanted.id}`].find((id) => ids.includes(id));
  const matches = exact === undefined ? ids.filter((id) => id.endsWith(`/${wanted.id}`)) : [exact];
  if (matches.length === 0) throw notFoundError("no such file, here or in the manual");
  if (matches.length > 1) {
    const files = matches.map((id) => tree.inventory.fileOf({ id, lang: wanted.lang }));
    throw new UsageError(`"${argument}" could be ${files.join(" or ")}`);
  }
  return inTree(tree, { id: matches[0]!, lang: wanted.lang });
}

/** Switches to the requested translation. A manual's document falls back to English. */
function inLanguage(located: Located, requestedLang: string | undefined): Located {
  if (requestedLang === undefined) return located;
  const { id } = located.source;
  if (located.tree) {
    const { inventory, report } = located.tree;
    const lang = chooseLanguage(requestedLang, inventory.languages());
    const source = inventory.sourceFor(id, lang) ?? located.source;
    if (source.lang !== lang) report(noTranslationWarning(lang, source, inventory.fileOf(source)));
    return inTree(located.tree, source);
  }
  const subfolder = path.posix.dirname(located.file);
  const parseName = parseHtmlName(located.file) ? parseHtmlName : parseLoneXmlName;
  const files = filesByLanguage(path.join(located.root, subfolder), id, parseName);
  files.set(located.source.lang, path.posix.basename(located.file));
  const lang = chooseLanguage(requestedLang, [...files.keys()]);
  return { ...located, file: path.posix.join(subfolder, files.get(lang)!), source: { id, lang } };
}

/** Lists a lone file's languages in XML: `x.xml` and `x.xml.de` in `folder` give `en` and `de`. */
export function loneLanguages(folder: string, id: string): string[] {
  return [...filesByLanguage(folder, id, parseLoneXmlName).keys()];
}

function parseLoneXmlName(file: string): SourceName | undefined {
  return parseSourceName(file, () => false);
}

/** Maps each language of a document in `folder` to its file, such as `de` to `x.html.de`. */
function filesByLanguage(
  folder: string,
  id: string,
  parseName: (file: string) => { id: string; lang?: string } | undefined,
): Map<string, string> {
  const files = new Map<string, string>();
  // In this order `x.html.en` replaces `x.html`, which is then only the list of its languages.
  for (const file of readdirSync(folder).sort()) {
    const name = parseName(file);
    if (name?.id === id) files.set(name.lang ?? ENGLISH, file);
  }
  return files;
}
