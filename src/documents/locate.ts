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
  kindAt,
  throwIfUnreachable,
  rootAbove,
} from "../read/files/root.js";
import { parseHtmlName } from "../read/html/names.js";
import { isInside, nameWithin } from "../read/source/sandbox.js";
import type { SourceTree } from "./source-tree.js";

/** `file` is the name of a document within `root`. */
interface DocumentFile {
  root: string;
  file: string;
  source: SourceName;
}

/** A file that is no source of a manual, though it may borrow the labels of one. */
export interface LoneFile extends DocumentFile {
  tree?: undefined;
  home: SourceTree | undefined;
}

export type Located = LoneFile | (DocumentFile & { tree: SourceTree });

interface LocateOptions {
  root: string | undefined;
  lang: string | undefined;
  treeAt: (root: string) => SourceTree;
  /** The root of a folder that no sitemap lies above. */
  rootOfLone?: (folder: string) => string | undefined;
}

/** Finds what a name on the command line means: a file here, or else a document in the root. */
export function locate(argument: string, options: LocateOptions): Located {
  const absolute = path.resolve(argument);
  const kind = kindAt(absolute);
  if (kind === "folder") {
    throw new InputError("not-a-document", 'this is a folder; give an XML file, or use "book"', {
      file: absolute,
    });
  }
  if (kind === undefined) return inLanguage(findInRoot(argument, options), options.lang);

  // The folder's real path, but the file's own name, so that a link out of the root is refused.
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
  const html = parseHtmlName(file);
  const xml = html && path.join(folder, sourceFile(html.id, html.lang ?? ENGLISH));
  if (xml && kindAt(xml)) return locate(xml, options);
  const source = parseSourceName(file, () => false) ?? {
    id: html?.id ?? path.parse(file).name,
    lang: html?.lang ?? ENGLISH,
  };
  // In a checkout it may use any file of that, such as ../images/x.png.
  const top = tree ? folder : (checkoutAbove(folder) ?? folder);
  const name = nameWithin(top, path.join(folder, file));
  return inLanguage({ root: top, file: name, source, home: tree }, options.lang);
}

function inTree(tree: SourceTree, source: SourceName): Located {
  return { tree, root: tree.root, file: tree.inventory.fileOf(source), source };
}

/** For a page that is generated from XML, is a type map or is not translated: what stands for it. */
function sourceIn({ manual, inventory, report }: SourceTree, file: string): SourceName | undefined {
  const name = manual.sources.nameOf(file);
  if (name && !manual.files.exists(file)) manual.files.read(file, 0); // Says why it cannot be read.
  const source = name && inventory.sourceFor(name.id, name.lang);
  if (source && source.lang !== name.lang) {
    report(noTranslationWarning(name.lang, source, inventory.fileOf(source)));
  }
  return source;
}

function noTranslationWarning(wanted: string, { lang }: SourceName, file: string): Diagnostic {
  return warning(
    "no-translation",
    `there is no translation into "${wanted}"; printed in "${lang}"`,
    { file },
  );
}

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

/** Picks a translation. As in a book, English stands in where there is none. */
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
  const lang = chooseLanguage(requestedLang, loneLanguages(path.join(located.root, subfolder), id));
  return {
    ...located,
    file: path.posix.join(subfolder, sourceFile(id, lang)),
    source: { id, lang },
  };
}

/** The languages in which a lone file has siblings, itself included. */
export function loneLanguages(folder: string, id: string): string[] {
  const names = readdirSync(folder)
    .sort()
    .map((file) => parseSourceName(file, () => false));
  return names.flatMap((name) => (name?.id === id ? name.lang : []));
}
