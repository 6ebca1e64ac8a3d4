import path from "node:path";
import { remember } from "../../base/collections.js";
import { isSiteFurniture, parseHtmlName } from "../html/names.js";
import { sniffRootName } from "../xml/parse.js";
import { ENGLISH, englishFirst, isLanguage } from "./language.js";
import type { Manual } from "./manual.js";
import { MODULE_LIST, moduleId, parseSourceName, sourceFile, type SourceName } from "./names.js";

const INDEX_ROOTS = ["moduleindex", "directiveindex", "quickreference", "overrideindex"];
export const DOCUMENT_ROOTS = [
  "manualpage",
  "modulesynopsis",
  "faq",
  "sitemap",
  "indexpage",
  ...INDEX_ROOTS,
];
/** Files that serve documents without being one. */
const SUPPORT_ROOTS = ["modulefilelist", "categories", "metafile", "language"];

/** `foreign` is XML of some other vocabulary, such as a build file or an included fragment. */
export type DocumentKind = "module" | "index" | "page" | "foreign" | "support";

/** Which documents a tree has, and in which languages. The files on disk decide. */
export class Inventory {
  private readonly variants = new Map<string, string[]>();
  /** By the name that its XML would have. */
  private readonly htmlFiles = new Map<string, string>();
  private readonly kinds = new Map<string, DocumentKind>();

  constructor(readonly manual: Manual) {
    const { files } = manual;
    const listed = files.list();
    for (const file of listed) {
      const name = parseSourceName(file, (other) => files.exists(other));
      if (!name || name.id === MODULE_LIST || file.startsWith("style/")) continue;
      remember(this.variants, name.id, (): string[] => []).push(name.lang);
    }
    // In a module's repository, HTML is far more likely a test's data than a chapter.
    if (manual.hasSitemap()) this.addHtml(listed);
  }

  private addHtml(listed: string[]): void {
    const inXml = new Set(this.variants.keys());
    for (const file of listed) {
      const name = parseHtmlName(file);
      if (!name || inXml.has(name.id) || isSiteFurniture(file) || file.startsWith("style/")) {
        continue;
      }
      const { id, lang = ENGLISH } = name;
      if (!isLanguage(lang) || sniffRootName(this.manual.files, file) === undefined) continue;
      // Of `X.html` and `X.html.en` the second is the document.
      const languages = remember(this.variants, id, (): string[] => []);
      if (!languages.includes(lang)) languages.push(lang);
      languages.sort(englishFirst);
      this.htmlFiles.set(sourceFile(id, lang), file);
      this.kinds.set(id, "page");
    }
  }

  /** The documents that exist only as HTML, in a language or in English. */
  htmlIds(lang: string): string[] {
    return this.ids().filter((id) =>
      [lang, ENGLISH].some((own) => this.htmlFiles.has(sourceFile(id, own))),
    );
  }

  /** In a module's repository: each of its own documents, by the names that links know it by. */
  ownDocuments(): Record<string, string> | undefined {
    if (this.manual.hasSitemap()) return undefined;
    const ids = this.documents();
    const modules = ids.filter((id) => this.kindOf(id) === "module");
    return Object.fromEntries([
      ...modules.map((id): [string, string] => [moduleId(path.posix.basename(id)), id]),
      ...ids.map((id): [string, string] => [id, id]),
    ]);
  }

  /** English first, then the translations by code. */
  languages(): string[] {
    return [...new Set([ENGLISH, ...[...this.variants.values()].flat()])].sort(englishFirst);
  }

  languagesOf(id: string): string[] {
    return this.variants.get(id) ?? [];
  }

  ids(): string[] {
    return [...this.variants.keys()];
  }

  /** The ids of the documents proper. */
  documents(): string[] {
    return this.ids().filter((id) => !["foreign", "support"].includes(this.kindOf(id)));
  }

  /** The source that stands for a document in a language: its translation, else the English. */
  sourceFor(id: string, lang: string): SourceName | undefined {
    const chosen = [lang, ENGLISH].find((candidate) => this.languagesOf(id).includes(candidate));
    return chosen === undefined ? undefined : { id, lang: chosen };
  }

  fileOf({ id, lang }: SourceName): string {
    return this.htmlFiles.get(sourceFile(id, lang)) ?? sourceFile(id, lang);
  }

  kindOf(id: string): DocumentKind {
    return remember(this.kinds, id, () => {
      const file = sourceFile(id, this.languagesOf(id)[0] ?? ENGLISH);
      return kindOfRoot(sniffRootName(this.manual.files, file));
    });
  }
}

function kindOfRoot(name: string | undefined): DocumentKind {
  if (name === undefined) return "page"; // Reading it will say what is wrong with it.
  if (name === "modulesynopsis") return "module";
  if (INDEX_ROOTS.includes(name)) return "index";
  if (SUPPORT_ROOTS.includes(name)) return "support";
  return DOCUMENT_ROOTS.includes(name) ? "page" : "foreign";
}

export function isSupportRoot(name: string): boolean {
  return SUPPORT_ROOTS.includes(name);
}
