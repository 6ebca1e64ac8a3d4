import { existsSync, rmSync } from "node:fs";
import { warning } from "../base/diagnostic.js";
import { digestOf } from "../base/digest.js";
import type { BookPart } from "../book/chapters.js";
import { chooseContents } from "../book/selection/choose-contents.js";
import { typesetBook } from "../book/typeset-book.js";
import { typesetDocument } from "../documents/typeset-document.js";
import type { SourceTree } from "../documents/source-tree.js";
import type { MergePlan } from "../model/merge-plan.js";
import { plainText } from "../model/spans.js";
import { bookFile, pdfFile } from "../read/files/names.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { revisionOf } from "../read/manual/revision.js";
import type { Output } from "../run/types.js";
import type { ReleaseScope } from "./scope.js";
import type { ReleaseFolder } from "./folder.js";
import {
  type ListedPart,
  type PublishedPdf,
  publishedIn,
  type Variant,
  variantsIn,
} from "./manifest.js";
import { countByFolder } from "./removals.js";

/**
 * Makes the PDFs of a release, and stages them: they wait in a temporary folder to be published. A
 * PDF that would come out the same as in the last release is left alone.
 */
export class ReleaseBuilder {
  /** The PDFs that were merged in this run. */
  readonly outputs: Output[] = [];
  /** The last release's PDFs, by file name. */
  private readonly previousVariants: Map<string, Variant>;
  private readonly runDigest: string;
  /** The PDFs that this run has made or found to be up to date, by file name. */
  private readonly currentPdfs = new Map<string, PublishedPdf>();

  constructor(
    private readonly tree: SourceTree,
    private readonly folder: ReleaseFolder,
    private readonly scope: ReleaseScope,
    private readonly keepGoing: boolean,
  ) {
    this.runDigest = tree.run.digest();
    this.previousVariants = new Map(
      variantsIn(folder.previousManifest).map((variant) => [variant.file, variant]),
    );
  }

  /** Makes the book of one language, and a PDF of each document that exists in that language. */
  async makeLanguage(lang: string): Promise<void> {
    const { tree, keepGoing } = this;
    const { inventory, run, root } = tree;
    const book = await run.log.attempt(root, async () => {
      const contents = await chooseContents(tree, { lang, keepGoing });
      return typesetBook(tree, contents, { volumeNames: [bookFile(lang)] });
    });

    const catalog = book?.catalog;
    const ids = this.scope.documentsWithPdf(lang);
    // Pages such as the directive index are made from the book's catalog of modules and their
    // directives. If the book failed, those pages would have gaps, so they are skipped.
    const printable = ids.filter((id) => catalog || inventory.kindOf(id) !== "index");
    await Promise.all([
      book && this.makeBook(lang, book.plans[0]!, book.bookParts),
      book?.checkReferences(),
      run.map(printable, (id) =>
        run.log.attempt(root, () => this.makeDocumentPdf(id, lang, catalog ?? [])),
      ),
    ]);
  }

  /**
   * Returns every PDF that the new manifest should list: this run's PDFs, and those that stay from
   * the last release because they are in another language or could not be made.
   */
  pdfsToPublish(): PublishedPdf[] {
    const { folder, scope } = this;
    const kept = publishedIn(folder.previousManifest).filter((pdf) => {
      const { file, language } = pdf.variant;
      const isWanted = scope.covers(language) ? scope.hasSource(pdf) : !scope.isSkipped(pdf.id);
      return isWanted && !this.currentPdfs.has(file) && existsSync(folder.pathOf(file));
    });
    // A damaged file stays in the manifest, since a release replaces only the files listed there.
    for (const { variant } of kept.filter((pdf) => !folder.hasFileWithChecksum(pdf.variant))) {
      const message = `changed since it was published; the next run that can make it for "${variant.language}" replaces it`;
      this.tree.run.log.reporterFor(folder.path)(
        warning("changed-file", message, { file: variant.file }),
      );
    }
    return [...this.currentPdfs.values(), ...kept];
  }

  private makeBook(lang: string, plan: MergePlan, bookParts: BookPart[]): Promise<void> {
    const details = {
      language: lang,
      file: bookFile(lang),
      outdated: false,
      folders: countByFolder(this.scope.documentsInBook(lang)),
      parts: listedParts(bookParts, lang),
    };
    const imprint = {
      date: this.tree.run.date.toISOString().slice(0, 10),
      revision: revisionOf(this.tree.manual.files.root),
    };
    return this.makePdf(undefined, details, plan, imprint);
  }

  private async makeDocumentPdf(id: string, lang: string, catalog: ModuleFacts[]): Promise<void> {
    const { chapterPdf, plan } = await typesetDocument(this.tree, { id, lang }, { catalog });
    const details = { language: lang, file: pdfFile({ id, lang }), outdated: chapterPdf.outdated };
    const directives = catalog
      .find(({ document }) => document === id)
      ?.directives.map(({ name }) => name);
    const searchTerms = directives && { directives: [...new Set(directives)] };
    await this.makePdf(id, { ...details, ...searchTerms }, plan);
    rmSync(chapterPdf.file);
  }

  /**
   * Merges the typeset chapters that `plan` lists into a PDF, unless the last release has that PDF.
   * A book has no `id`. `imprint` is the date and revision that a book prints, kept if unchanged.
   */
  private async makePdf(
    id: PublishedPdf["id"],
    details: Pick<Variant, "language" | "file" | "outdated" | "directives" | "folders" | "parts">,
    plan: MergePlan,
    imprint: Pick<Variant, "date" | "revision"> = {},
  ): Promise<void> {
    const { folder } = this;
    const { run } = this.tree;
    const { language, file, outdated, directives, folders, parts } = details;
    const fingerprint = fingerprintOf(plan, this.runDigest);
    const previous = this.previousVariants.get(file);
    if (previous?.fingerprint === fingerprint && folder.hasFileWithChecksum(previous)) {
      this.currentPdfs.set(file, { id, variant: { ...previous, ...details } });
      return;
    }
    const output = folder.newTemporaryPath();
    const shownAs = folder.pathOf(file);
    // With its fragments (merged chapters) cached, a book's next merge redoes only what changed.
    const task = { plan, output, shownAs, keepsFragments: plan.kind === "book" };
    const merged = await run.call("merge", task, { phase: "bind", file });
    if (!merged) return;

    const { title, lang } = plan;
    const { pages, bytes, sha256, conformance } = merged;
    const facts = { language, file, size: bytes, sha256, title, pages };
    const variant = { ...facts, outdated, fingerprint, directives, folders, ...imprint, parts };
    folder.stage(variant, output);
    this.currentPdfs.set(file, { id, variant });
    this.outputs.push({ file: shownAs, title, lang, pages, bytes, conformance });
  }
}

/** Returns a book's table of contents in the form that the manifest has. */
function listedParts(bookParts: BookPart[], lang: string): ListedPart[] {
  return bookParts.map(({ title, chapters }) => ({
    title: title.text,
    documents: chapters
      .filter(({ document }) => document !== undefined)
      .map(({ document, title, description }) => ({
        id: document!,
        title: title.text,
        language: title.lang === lang ? undefined : title.lang,
        description: description && plainText(description),
      })),
  }));
}

/**
 * Returns a digest of all that decides a PDF's bytes, except temporary paths, the date and the
 * revision, which are no reason to rewrite it. A date fixed by `SOURCE_DATE_EPOCH` does count.
 */
function fingerprintOf(plan: MergePlan, runDigest: string): string {
  const pdfs = plan.pdfs.map((pdf) => ({ ...pdf, file: undefined }));
  const date = process.env.SOURCE_DATE_EPOCH ? plan.date : undefined;
  return digestOf([runDigest, { ...plan, pdfs, date, logo: plan.logo?.id }]).slice(0, 32);
}
