// A part as it stands in one book: its objects under their final ids, ready to be written out.
import { digestOf } from "../base/digest.js";
import type { Target } from "../model/document.js";
import type { Shortfall } from "../model/merge-plan.js";
import type { GlyphTable, ChapterDetail } from "../model/chapter-pdf.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import { cachedFragment, type NotedFragment } from "./cached-fragment.js";
import { contextFor, type MergeEnvironment } from "./context.js";
import type { NumberedPdf } from "./page-map.js";
import type { TagRoots } from "./tag-tree.js";

/** What the end of the file needs to know of a part. */
export interface ChapterNotes {
  glyphs: GlyphTable;
  /** Characters in its margins that no font had. */
  missing: number[];
  shortfalls: Shortfall[];
  xobjects: Record<string, string>;
  tags: TagRoots;
  /** The places in other sections that it leads to, and a digest of where they were. */
  targets: Target[];
  targetsDigest: string;
}

export function chapterFragment(
  pdf: NumberedPdf,
  environment: MergeEnvironment,
): Promise<NotedFragment<ChapterNotes>> {
  return cachedFragment(environment.cache, {
    key: keyOf(pdf, environment),
    isCurrent: ({ targets, targetsDigest }) =>
      digestOfPositions(targets, environment) === targetsDigest,
    make: () => makeFragment(pdf, environment),
  });
}

/** What is left out is either in the part's digest, or printed on none of its pages. */
function keyOf(pdf: NumberedPdf, { plan, pages }: MergeEnvironment): unknown {
  const { role, opens, document, partTitle, kicker, digest, firstPage, range, newImages } = pdf;
  const { kind, lang, website, websiteLanguage, labels, logo } = plan;
  return [
    [role, opens, document, partTitle, kicker, digest, firstPage, range.first, newImages],
    [kind, lang, website, websiteLanguage, labels, logo?.id, pages.pageCount, pages.firstBodyPage],
    [pages.firstPageNumber, pages.lastPageNumber],
  ];
}

function digestOfPositions(targets: Target[], { pages }: MergeEnvironment): string {
  return digestOf(targets.map((target) => pages.locate(target)));
}

async function makeFragment(
  pdf: NumberedPdf,
  environment: MergeEnvironment,
): Promise<NotedFragment<ChapterNotes>> {
  const { addChapterPages } = await import("./chapter-pages.js");
  const context = contextFor(pdf.range, environment);
  const chapterPdf = ChapterFile.read(pdf.file);
  const detail = chapterPdf.detail();
  const tags = await addChapterPages(pdf, chapterPdf.pdf(), detail, context);
  const { writer, glyphs, shortfalls, xobjects } = context;
  const targets = targetsIn(detail).filter(({ document }) => document !== pdf.document);
  const notes = {
    glyphs: glyphs.table(),
    missing: [...glyphs.missing],
    shortfalls,
    xobjects,
    tags,
    targets,
    targetsDigest: digestOfPositions(targets, environment),
  };
  return { ...writer.take(), notes };
}

/** Each once. */
function targetsIn({ pages }: ChapterDetail): Target[] {
  const targets = new Map<string, Target>();
  for (const { links, slots } of pages) {
    for (const to of [...links.map((link) => link.to), ...slots.map((slot) => slot.target)]) {
      if (to && "document" in to) targets.set(`${to.page} ${to.document}#${to.anchor}`, to);
    }
  }
  return [...targets.values()];
}
