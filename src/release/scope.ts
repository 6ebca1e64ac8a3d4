// Decides which languages and documents one run of `release` is responsible for.
import { chooseLanguages, ENGLISH, englishFirst } from "../read/files/language.js";
import { sourceFile } from "../read/files/names.js";
import type { Coverage } from "../read/manual/coverage.js";
import type { Inventory } from "../read/manual/inventory.js";
import type { Manual } from "../read/manual/manual.js";
import { type Manifest, type PublishedPdf, variantsIn } from "./manifest.js";

/** The languages and documents that one run of `release` is responsible for. */
export class ReleaseScope {
  /** The languages to make. */
  readonly languages: string[];
  /** Whether the caller named the languages, so that all others must be left alone. */
  readonly isPartial: boolean;
  readonly hasSitemap: boolean;
  readonly root: string;
  /** The manual's folder, with symbolic links resolved. */
  readonly realRoot: string;
  private readonly inventory: Inventory;
  private readonly documents: Set<string>;

  constructor(
    { root, manual, inventory }: { root: string; manual: Manual; inventory: Inventory },
    langs: string[] | undefined,
  ) {
    this.languages = chooseLanguages(langs, inventory.languages());
    this.isPartial = langs !== undefined;
    this.hasSitemap = manual.hasSitemap();
    this.root = root;
    this.realRoot = manual.files.root;
    this.inventory = inventory;
    this.documents = new Set(inventory.documents());
  }

  /**
   * Whether this run may touch a language's files. A run that is not partial covers every language,
   * so it also withdraws a language whose sources have gone.
   */
  covers(lang: string): boolean {
    return !this.isPartial || this.languages.includes(lang);
  }

  /**
   * Whether a document id lies in a folder that holds no documents, as `_off/de/bind` does. Older
   * versions of this tool published such PDFs. Any run withdraws them, and suspects no fault.
   */
  isSkipped(id: string | undefined): boolean {
    return (
      id !== undefined &&
      this.inventory.manual.sources.isSkipped(sourceFile(id, ENGLISH)) &&
      !this.documents.has(id)
    );
  }

  /** Whether the manual still has a PDF's source or, for a book (which has no id), its language. */
  hasSource({ id, variant: { language } }: PublishedPdf): boolean {
    if (id === undefined) return this.inventory.languages().includes(language);
    return this.documents.has(id) && this.inventory.languagesOf(id).includes(language);
  }

  /** Returns the ids of the documents that get a separate PDF in a language. */
  documentsWithPdf(lang: string): string[] {
    return [...this.documents].filter((id) => this.inventory.languagesOf(id).includes(lang));
  }

  /** Returns the ids of the documents in a language's book, whether translated or in English. */
  documentsInBook(lang: string): string[] {
    return [...this.documents].filter((id) => this.inventory.sourceFor(id, lang));
  }
}

/**
 * Returns the translation figures for the new manifest. A language that this run leaves alone keeps
 * its previous figures, which match its PDFs.
 */
export function coverageAfter(
  previous: Manifest | undefined,
  current: Coverage[],
  scope: ReleaseScope,
): Coverage[] {
  const published = new Set(variantsIn(previous).map(({ language }) => language));
  const kept = (previous?.languages ?? []).filter(
    ({ language }) => published.has(language) && !scope.covers(language),
  );
  const rows = new Map([...current, ...kept].map((row) => [row.language, row]));
  return [...rows.values()].sort((a, b) => englishFirst(a.language, b.language));
}
