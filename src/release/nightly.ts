// Makes the PDFs of a release, and leaves alone those that would come out the same.
import { rmSync } from "node:fs";
import { digestOf } from "../base/digest.js";
import { setBook } from "../build/set-book.js";
import { setPage } from "../build/set-page.js";
import type { Shelf } from "../build/shelf.js";
import type { Output } from "../build/types.js";
import { ENGLISH } from "../manual/language.js";
import type { ModuleFacts } from "../manual/modules.js";
import { bookFile, pdfFile } from "../manual/names.js";
import type { Binding } from "../model/binding.js";
import type { ReleaseFolder } from "./folder.js";
import { type Variant, variantsIn } from "./manifest.js";
import type { Published } from "./publish.js";

export class Nightly {
  /** The PDFs that were bound in this run. */
  readonly outputs: Output[] = [];
  private readonly earlier: Map<string, Variant>;
  /** The languages whose book could be set, with English in place of what was broken. */
  private readonly complete = new Set<string>();
  private readonly made = new Map<string, Published>();

  constructor(
    private readonly shelf: Shelf,
    private readonly folder: ReleaseFolder,
    private readonly keepGoing: boolean,
  ) {
    this.earlier = new Map(variantsIn(folder.previous).map((variant) => [variant.file, variant]));
  }

  async makeLanguage(lang: string): Promise<void> {
    const { shelf, keepGoing } = this;
    const { inventory, run, root } = shelf;
    const book = await run.findings.attempt(root, () => setBook(shelf, { lang, keepGoing }));
    if (book?.binding) this.complete.add(lang);
    const catalog = book?.binding ? book.catalog : undefined;
    const ids = inventory.documents().filter((id) => inventory.languagesOf(id).includes(lang));
    // Without the whole catalogue an index would have gaps.
    const printable = ids.filter((id) => catalog ?? inventory.kindOf(id) !== "index");
    await Promise.all([
      book?.binding &&
        this.makePdf(
          { id: undefined, file: bookFile(lang), outdated: false },
          book.binding,
          book.digests,
        ),
      ...printable.map((id) =>
        run.findings.attempt(root, () => this.makePage(id, lang, catalog ?? [])),
      ),
    ]);
  }

  /**
   * What this run made, and what stays from the last: other languages, and books and English
   * pages that failed. A translation that failed is withdrawn, so that English is served instead.
   */
  contents(): Published[] {
    const { inventory } = this.shelf;
    const { previous } = this.folder;
    const before: Published[] = [
      ...(previous?.book.variants ?? []).map((variant) => ({ id: undefined, variant })),
      ...(previous?.documents ?? []).flatMap(({ id, variants }) =>
        variants.map((variant) => ({ id, variant })),
      ),
    ];
    const kept = before.filter(({ id, variant }) => {
      const { language, file } = variant;
      const hasSource = (
        id === undefined ? inventory.languages() : inventory.languagesOf(id)
      ).includes(language);
      const isWithdrawn = id !== undefined && language !== ENGLISH && this.complete.has(language);
      return !this.made.has(file) && hasSource && !isWithdrawn && this.folder.holds(variant);
    });
    return [...this.made.values(), ...kept];
  }

  private async makePage(id: string, lang: string, catalog: ModuleFacts[]): Promise<void> {
    const set = await setPage(this.shelf, { id, lang }, () => catalog);
    if (!set) return;
    const { part, binding } = set;
    await this.makePdf({ id, file: pdfFile({ id, lang }), outdated: part.outdated }, binding, [
      part.digest,
    ]);
    rmSync(part.file);
  }

  private async makePdf(
    { id, file, outdated }: { id: string | undefined; file: string; outdated: boolean },
    binding: Binding,
    digests: string[],
  ): Promise<void> {
    const { folder } = this;
    const { run } = this.shelf;
    const fingerprint = fingerprintOf(binding, digests, run.salt);
    const earlier = this.earlier.get(file);
    if (earlier?.fingerprint === fingerprint && folder.holds(earlier)) {
      this.made.set(file, { id, variant: earlier });
      return;
    }
    const output = folder.newTemporary();
    const shownAs = folder.pathOf(file);
    const bound = await run.call(
      "bind",
      { binding, output, shownAs },
      { root: ".", progress: { phase: "bind", file } },
    );
    if (!bound) return;

    const { title, lang } = binding;
    const { pages, bytes, sha256 } = bound;
    const variant = {
      language: lang,
      file,
      size: bytes,
      sha256,
      title,
      pages,
      outdated,
      fingerprint,
    };
    folder.stage(variant, output);
    this.made.set(file, { id, variant });
    this.outputs.push({ file: shownAs, title, lang, pages, bytes });
  }
}

/** All that decides a PDF's bytes, except today's date: that alone is no reason to rewrite it. */
function fingerprintOf(binding: Binding, digests: string[], salt: string): string {
  const sections = binding.sections.map((section) => ({ ...section, file: undefined }));
  const date = process.env.SOURCE_DATE_EPOCH ? binding.date : undefined;
  return digestOf([salt, { ...binding, sections, date }, digests]).slice(0, 32);
}
