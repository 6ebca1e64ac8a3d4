import path from "node:path";
import { getOrInsert } from "../../base/collections.js";
import { type DocumentKind, kindOfRoot } from "../files/kinds.js";
import { ENGLISH, englishFirst } from "../files/language.js";
import { listSources } from "../files/listing.js";
import { moduleId, sourceFile, type SourceName } from "../files/names.js";
import type { Manual } from "./manual.js";

/** An inventory lists a manual's documents and their languages, going by the files on disk. */
export class Inventory {
  /** The files that look like documents, but are not printed, each with the reason. */
  readonly leftOut: [file: string, reason: string][];
  /** The source files, by document id and then by language. */
  private readonly files = new Map<string, Map<string, string>>();
  private readonly kinds = new Map<string, DocumentKind>();

  constructor(readonly manual: Manual) {
    const { printed, leftOut } = listSources(manual.files, manual.sources);
    this.leftOut = leftOut;
    for (const { id, lang, file } of printed) {
      getOrInsert(this.files, id, () => new Map<string, string>()).set(lang, file);
    }
  }

  /**
   * Maps the names that links may use in a third-party repository to ids: `docs/mod_x` can also be
   * linked as `mod/mod_x`. Returns `undefined` for a full manual, which has a sitemap.
   */
  repositoryDocuments(): Record<string, string> | undefined {
    if (this.manual.hasSitemap()) return undefined;
    const ids = this.documents();
    const modules = this.modules();
    return Object.fromEntries([
      ...modules.map((id): [string, string] => [moduleId(path.posix.basename(id)), id]),
      ...ids.map((id): [string, string] => [id, id]),
    ]);
  }

  /** Lists the manual's languages: English first, then the translations by their codes. */
  languages(): string[] {
    const languages = this.ids().flatMap((id) => this.languagesOf(id));
    return [...new Set([ENGLISH, ...languages])].sort(englishFirst);
  }

  languagesOf(id: string): string[] {
    return [...(this.files.get(id)?.keys() ?? [])].sort(englishFirst);
  }

  ids(): string[] {
    return [...this.files.keys()];
  }

  /** Lists the ids of the real documents. `ids` also has support files and unrelated XML. */
  documents(): string[] {
    return this.ids().filter((id) => !["foreign", "support"].includes(this.kindOf(id)));
  }

  /** Lists the ids of the modules, in whatever folder they are. */
  modules(): string[] {
    return this.ids().filter((id) => this.kindOf(id) === "module");
  }

  /** Returns the source to print for a language: the translation, or else the English. */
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
