import path from "node:path";
import { getOrInsert } from "../../base/collections.js";
import { type DocumentKind, kindOfRoot } from "../files/kinds.js";
import { ENGLISH, englishFirst } from "../files/language.js";
import { listSources } from "../files/listing.js";
import { moduleId, sourceFile, type SourceName } from "../files/names.js";
import type { Manual } from "./manual.js";

/** Which documents a tree has, and in which languages. The files on disk decide. */
export class Inventory {
  /** The files that look like documents, but are not printed, each with the reason. */
  readonly leftOut: [file: string, reason: string][];
  /** By id, then by language. */
  private readonly files = new Map<string, Map<string, string>>();
  private readonly kinds = new Map<string, DocumentKind>();

  constructor(readonly manual: Manual) {
    const { printed, leftOut } = listSources(manual.files, manual.sources);
    this.leftOut = leftOut;
    for (const { id, lang, file } of printed) {
      getOrInsert(this.files, id, () => new Map<string, string>()).set(lang, file);
    }
  }

  /** In a module's repository: each of its own documents, by the names that links know it by. */
  ownDocuments(): Record<string, string> | undefined {
    if (this.manual.hasSitemap()) return undefined;
    const ids = this.documents();
    const modules = this.modules();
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

  /** In whatever folder. */
  modules(): string[] {
    return this.ids().filter((id) => this.kindOf(id) === "module");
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
    return getOrInsert(this.kinds, id, () => {
      const file = this.fileOf({ id, lang: this.languagesOf(id)[0] ?? ENGLISH });
      return kindOfRoot(this.manual.reader.rootNameOf(file));
    });
  }
}
