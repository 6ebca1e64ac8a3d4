// Turns a chapter PDF into a fragment of one book: its objects under their final ids, as bytes.
import { digestOf } from "../base/digest.js";
import type { Target } from "../model/document.js";
import type { Shortfall } from "../model/merge-plan.js";
import type { GlyphTable, ChapterDetail } from "../model/chapter-pdf.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import { cachedFragment, type NotedFragment } from "./cached-fragment.js";
import { contextFor, type MergeEnvironment } from "./context.js";
import type { NumberedPdf } from "./page-map.js";
import type { TagRoots } from "./tag-tree.js";

/** The notes are cached with a fragment, and hold what the rest of the merge must know of it. */
export interface ChapterNotes {
  glyphs: GlyphTable;
  /** The code points that no font has, in the text that the merge added to its pages. */
  missing: number[];
  shortfalls: Shortfall[];
  /** A PDF reference to each image that the fragment holds, by its resource name. */
  xobjects: Record<string, string>;
  tags: TagRoots;
  /** The targets in other documents that the chapter links to. */
  targets: Target[];
  /** A digest of the positions that those targets had when the fragment was made. */
  targetsDigest: string;
}

/** Returns a chapter's fragment. A cached fragment is used only if no link target has moved. */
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

/**
 * Returns a fragment's cache key. A field of `pdf` or `plan` may be left out only if `pdf.digest`
 * covers it, as for the title, or if none of the chapter's pages prints it.
 */
function keyOf(pdf: NumberedPdf, { plan, pages }: MergeEnvironment): unknown {
  const { role, document, partTitle, kicker, digest, firstPage, range, newImages } = pdf;
  const { kind, lang, website, websiteLanguage, labels, logo } = plan;
  return [
    [role, document, partTitle, kicker, digest, firstPage, range.first, newImages],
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
    missing: [...glyphs.missingCharacters],
    shortfalls,
    xobjects,
    tags,
    targets,
    targetsDigest: digestOfPositions(targets, environment),
  };
  return { ...writer.take(), notes };
}

/** Returns the distinct targets of a chapter's links and slots (gaps left for page numbers). */
function targetsIn({ pages }: ChapterDetail): Target[] {
  const targets = new Map<string, Target>();
  for (const { links, slots } of pages) {
    for (const to of [...links.map((link) => link.to), ...slots.map((slot) => slot.target)]) {
      if (to && "document" in to) targets.set(`${to.page} ${to.document}#${to.anchor}`, to);
    }
  }
  return [...targets.values()];
}
