import path from "node:path";
import { remember } from "../../base/collections.js";
import { isGenerated, isTypeMap, parseHtmlName } from "../html/names.js";
import { ENGLISH, englishFirst } from "./language.js";
import type { Manual } from "./manual.js";
import { HOME, moduleId, sourceFile, type SourceName } from "./names.js";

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
  /** The files that look like documents, but are not printed, each with the reason. */
  readonly leftOut: [file: string, reason: string][] = [];
  /** By id, then by language. */
  private readonly files = new Map<string, Map<string, string>>();
  private readonly kinds = new Map<string, DocumentKind>();

  constructor(readonly manual: Manual) {
    const { files, sources } = manual;
    const named = files.list().flatMap((file) => {
      const name = sources.nameOf(file);
      return name ? { ...name, file, isHtml: parseHtmlName(file) !== undefined } : [];
    });
    for (const { id, lang, file } of named.filter(({ isHtml }) => !isHtml)) {
      this.add(id, lang, file);
    }

    // In a module's repository, HTML away from its documents is more likely a test's data.
    const isRepository = !manual.hasSitemap() && !sources.has(HOME, ENGLISH);
    const homes = new Set(isRepository ? this.documents().map((id) => path.posix.dirname(id)) : []);
    for (const { id, lang, file } of named.filter(({ isHtml }) => isHtml)) {
      const chosen = sources.fileOf({ id, lang });
      if (chosen === file && (homes.size === 0 || homes.has(path.posix.dirname(id)))) {
        this.add(id, lang, file);
      } else if (chosen === file) {
        this.leftOut.push([
          file,
          "it lies away from the documents, and there is no sitemap or front page",
        ]);
      } else if (
        !chosen &&
        !sources.hasFolders &&
        !isGenerated(files.start(file)) &&
        !isTypeMap(files.start(file))
      ) {
        this.leftOut.push([file, "the translation of a module that is in XML must be XML too"]);
      }
    }
  }

  private add(id: string, lang: string, file: string): void {
    remember(this.files, id, () => new Map<string, string>()).set(lang, file);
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
    return [...new Set([ENGLISH, ...this.ids().flatMap((id) => this.languagesOf(id))])].sort(
      englishFirst,
    );
  }

  languagesOf(id: string): string[] {
    return [...(this.files.get(id)?.keys() ?? [])].sort(englishFirst);
  }

  ids(): string[] {
    return [...this.files.keys()];
  }

  /** The ids of the documents proper. */
  documents(): string[] {
    return this.ids().filter((id) => !["foreign", "support"].includes(this.kindOf(id)));
  }

  /** The source that stands for a document in a language: its translation, else the English. */
  sourceFor(id: string, lang: string): SourceName | undefined {
    const chosen = [lang, ENGLISH].find((candidate) => this.files.get(id)?.has(candidate));
    return chosen === undefined ? undefined : { id, lang: chosen };
  }

  fileOf({ id, lang }: SourceName): string {
    return this.files.get(id)?.get(lang) ?? sourceFile(id, lang);
  }

  kindOf(id: string): DocumentKind {
    return remember(this.kinds, id, () => {
      const file = this.fileOf({ id, lang: this.languagesOf(id)[0] ?? ENGLISH });
      return kindOfRoot(this.manual.rootNameOf(file));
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
