// Makes the PDFs of a release, and leaves alone those that would come out the same.
import { rmSync } from "node:fs";
import { digestOf } from "../../base/digest.js";
import type { MergePlan } from "../../model/merge-plan.js";
import type { ModuleFacts } from "../../read/manual/modules.js";
import { bookFile, pdfFile } from "../../read/manual/names.js";
import type { ReleaseFolder } from "../../release/folder.js";
import { type Variant, variantsIn } from "../../release/manifest.js";
import { type Published, publishedIn } from "../../release/publish.js";
import { summaryName } from "../../typeset/draw/summary-file.js";
import type { Output } from "../types.js";
import { setBook } from "./set-book.js";
import { inLanes } from "./set-documents.js";
import { setPage } from "./set-page.js";
import type { SourceTree } from "./source-tree.js";

export class ReleaseBuilder {
  /** The PDFs that were merged in this run. */
  readonly outputs: Output[] = [];
  private readonly earlier: Map<string, Variant>;
  private readonly made = new Map<string, Published>();

  constructor(
    private readonly tree: SourceTree,
    private readonly folder: ReleaseFolder,
    private readonly keepGoing: boolean,
  ) {
    this.earlier = new Map(variantsIn(folder.previous).map((variant) => [variant.file, variant]));
  }

  async makeLanguage(lang: string): Promise<void> {
    const { tree, keepGoing } = this;
    const { inventory, run, root } = tree;
    const book = await run.log.attempt(root, () => setBook(tree, { lang, keepGoing }));

    const catalog = book?.plan ? book.catalog : undefined;
    const ids = inventory.documents().filter((id) => inventory.languagesOf(id).includes(lang));
    // Without the whole catalogue an index would have gaps.
    const printable = ids.filter((id) => catalog ?? inventory.kindOf(id) !== "index");
    await Promise.all([
      book?.plan &&
        this.makePdf(
          { id: undefined, file: bookFile(lang), outdated: false },
          book.plan,
          book.digests,
        ),
      book?.checkReferences?.(),
      inLanes(printable, run.pool.jobs + 2, (id) =>
        run.log.attempt(root, () => this.makePage(id, lang, catalog ?? [])),
      ),
    ]);
  }

  /** What this run made, and what stays from the last: all else that still has a source. */
  contents(): Published[] {
    const { inventory } = this.tree;
    const kept = publishedIn(this.folder.previous).filter(({ id, variant }) => {
      const languages = id === undefined ? inventory.languages() : inventory.languagesOf(id);
      return (
        !this.made.has(variant.file) &&
        languages.includes(variant.language) &&
        this.folder.holds(variant)
      );
    });
    return [...this.made.values(), ...kept];
  }

  private async makePage(id: string, lang: string, catalog: ModuleFacts[]): Promise<void> {
    const set = await setPage(this.tree, { id, lang }, () => catalog);
    if (!set) return;
    const { part, plan } = set;
    await this.makePdf({ id, file: pdfFile({ id, lang }), outdated: part.outdated }, plan, [
      part.digest,
    ]);
    for (const file of [part.file, summaryName(part.file)]) rmSync(file);
  }

  private async makePdf(
    { id, file, outdated }: { id: string | undefined; file: string; outdated: boolean },
    plan: MergePlan,
    digests: string[],
  ): Promise<void> {
    const { folder } = this;
    const { run } = this.tree;
    const fingerprint = fingerprintOf(plan, digests, run.salt);
    const earlier = this.earlier.get(file);
    if (earlier?.fingerprint === fingerprint && folder.holds(earlier)) {
      this.made.set(file, { id, variant: earlier });
      return;
    }
    const output = folder.newTemporary();
    const shownAs = folder.pathOf(file);
    const merged = await run.call(
      "merge",
      { plan, output, shownAs },
      { root: ".", progress: { phase: "bind", file } },
    );
    if (!merged) return;

    const { title, lang } = plan;
    const { pages, bytes, sha256, conformance } = merged;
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
    this.outputs.push({ file: shownAs, title, lang, pages, bytes, conformance });
  }
}

/** All that decides a PDF's bytes, except the date and the revision: they are no reason to rewrite it. */
function fingerprintOf(plan: MergePlan, digests: string[], salt: string): string {
  const sections = plan.sections.map((section) => ({ ...section, file: undefined }));
  const date = process.env.SOURCE_DATE_EPOCH ? plan.date : undefined;
  return digestOf([salt, { ...plan, sections, date, logo: plan.logo?.id }, digests]).slice(0, 32);
}
