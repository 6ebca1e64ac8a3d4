import { compareText, remember } from "../../base/collections.js";
import { sniffRootName } from "../xml/parse.js";
import { ENGLISH } from "./language.js";
import type { Manual } from "./manual.js";
import { MODULE_LIST, parseSourceName, sourceFile, type SourceName } from "./names.js";

const INDEX_ROOTS = ["moduleindex", "directiveindex", "quickreference", "overrideindex"];
const DOCUMENT_ROOTS = [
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
  private readonly kinds = new Map<string, DocumentKind>();

  constructor(private readonly manual: Manual) {
    const { files } = manual;
    for (const file of files.list()) {
      const name = parseSourceName(file, (other) => files.exists(other));
      if (!name || name.id === MODULE_LIST || file.startsWith("style/")) continue;
      remember(this.variants, name.id, (): string[] => []).push(name.lang);
    }
  }

  /** English first, then the translations by code. */
  languages(): string[] {
    const translations = new Set([...this.variants.values()].flat());
    translations.delete(ENGLISH);
    return [ENGLISH, ...[...translations].sort(compareText)];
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
    return sourceFile(id, lang);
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
