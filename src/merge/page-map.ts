// Works out where every input PDF, page and link target falls in the merged file. An input is a
// chapter PDF, which the tool has typeset, or a user PDF: the user's own cover or appendix.
import { romanNumeral } from "../base/strings.js";
import type { PagePosition, Target } from "../model/document.js";
import { type MergePlan, firstPagesOf, type PlannedPdf } from "../model/merge-plan.js";
import type { Bookmark, ChapterSummary } from "../model/chapter-pdf.js";
import type { Design } from "../template/design.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import { escapeBytes, number, reference, textString } from "../typeset/draw/syntax.js";
import { Numbering, withSpare } from "./numbering.js";
import { type IdRange, OBJECTS_PER_STREAM } from "./writer/object-writer.js";

/** A jump says where a link or bookmark leads, as a destination or an action in PDF syntax. */
export interface Jump {
  destination?: string;
  action?: string;
}

/** An outline item is one bookmark in the tree that a viewer shows beside the pages. */
export interface OutlineItem extends Jump {
  title: string;
  children: OutlineItem[];
}

/**
 * A numbered PDF is a planned PDF with its pages and object ids in the merged file. The positions
 * of its anchors and bookmarks still count pages from its own first page.
 */
export interface NumberedPdf extends PlannedPdf {
  title: string;
  lang: string;
  /** The index of its first page in the merged file. */
  firstPage: number;
  /** A digest of all that the chapter PDF prints. */
  digest: string;
  /** The ids reserved for its objects. The range of a user PDF is empty. */
  range: IdRange;
  /** The resource names of its images that neither an earlier PDF nor the logo has. */
  newImages: string[];
  anchors: Map<string, PagePosition>;
  isExcerpt?: boolean;
  bookmarks: Bookmark[];
  /** An appendix's own bookmarks, which are filled in when it is copied. */
  importedOutline?: OutlineItem[];
}

/** A position whose page index counts from the start of the merged file that holds it. */
export interface BookPosition extends PagePosition {
  /** The label that is printed on the page, such as "iv" or "12". */
  pageLabel: string;
  /** The name of the file that holds the position, if that is another volume. */
  volume?: string;
}

/** A link opens the view this many points above its target, so that the line is not cut. */
const SPACE_ABOVE_TARGET = 6;

/**
 * A page map knows the page numbers, anchors and object ids of the whole file. It is built from the
 * short summary that is stored with each chapter PDF, so the PDFs need not stay in memory.
 */
export class PageMap {
  readonly pdfs: NumberedPdf[] = [];
  readonly pageCount: number;
  readonly ids: Numbering;
  /** The index of the first page with an arabic number. Earlier pages have roman numbers. */
  readonly firstBodyPage: number;
  /** The number on the last printed page of the book, over all its volumes. */
  readonly lastPageNumber: number;
  /** The number on the page at `firstBodyPage`: 1, except in a later volume. */
  readonly firstPageNumber: number;
  private readonly otherVolumes: Map<string, PageMap>;
  private readonly byDocument = new Map<string, NumberedPdf>();

  constructor(
    plan: MergePlan,
    private readonly design: Design,
    faceCount: number,
  ) {
    const { firstPages, pageCount } = firstPagesOf(plan.pdfs, design.duplex);
    this.pageCount = pageCount;
    this.ids = new Numbering(faceCount, pageCount);

    // Give each PDF its pages and ids, and each image to the first PDF that uses it.
    const seenImages = new Set(plan.logo ? ChapterFile.read(plan.logo.file).summary().images : []);
    for (const [index, pdf] of plan.pdfs.entries()) {
      const summary = summaryOf(pdf, plan);
      const { title, lang, anchors, bookmarks, images, objectCount, digest, isExcerpt } = summary;
      // The object streams that hold the objects need ids too.
      const idCount = objectCount + Math.ceil(objectCount / OBJECTS_PER_STREAM);
      const numbered = {
        ...pdf,
        title,
        lang,
        digest,
        firstPage: firstPages[index]!,
        range: this.ids.take(withSpare(idCount)),
        newImages: images.filter((name) => !seenImages.has(name)),
        anchors: new Map(anchors),
        bookmarks,
        isExcerpt,
      };
      for (const name of images) seenImages.add(name);
      this.pdfs.push(numbered);
      this.byDocument.set(pdf.document, numbered);
    }
    const body = this.pdfs.find(
      ({ role, startsVolume }) => role === "opening" || role === "document" || startsVolume,
    );
    this.firstBodyPage = body?.firstPage ?? pageCount;

    // Map the other volumes too, so that links can lead into them.
    this.firstPageNumber = plan.firstPageNumber ?? 1;
    this.otherVolumes = new Map(
      plan.otherVolumes?.map(({ name, pdfs, firstPageNumber }) => [
        name,
        new PageMap({ ...plan, pdfs, firstPageNumber, otherVolumes: [] }, design, faceCount),
      ]),
    );
    const last = this.pdfs.at(-1)!;
    const lastInThisFile =
      last.firstPage + last.pageCount - this.firstBodyPage + this.firstPageNumber - 1;
    this.lastPageNumber = Math.max(
      lastInThisFile,
      ...[...this.otherVolumes.values()].map((other) => other.lastPageNumber),
    );
  }

  /** Returns the label that is printed on the page at an index, such as "iv" or "12". */
  pageLabel(page: number): string {
    if (page < this.firstBodyPage) return romanNumeral(page + 1).toLowerCase();
    return String(page - this.firstBodyPage + this.firstPageNumber);
  }

  /** Whether the page at an index is a left-hand page, which only a two-sided book has. */
  isLeftHand(page: number): boolean {
    return this.design.duplex && page % 2 === 1;
  }

  /** Returns how far right to move a page's text, which was typeset with right-hand margins. */
  shiftOf(page: number): number {
    const { inner, outer } = this.design.margins;
    return this.isLeftHand(page) ? outer - inner : 0;
  }

  /**
   * Returns the position of a target in this or another volume. It is `undefined` if the book lacks
   * the document, or has only some sections of the document (an excerpt), none with the anchor.
   * Any other missing anchor gives the top of its document.
   */
  locate(target: Target): BookPosition | undefined {
    const { document, anchor, page: targetPage = 0 } = target;
    const pdf = this.byDocument.get(document);
    if (!pdf) return this.locateElsewhere(target);
    const position = anchor === undefined ? { page: targetPage, y: 0 } : pdf.anchors.get(anchor);
    if (!position && pdf.isExcerpt) return undefined;
    const page = pdf.firstPage + (position?.page ?? 0);
    const y = position?.y ?? 0;
    return { page, y, pageLabel: this.pageLabel(page) };
  }

  private locateElsewhere(target: Target): BookPosition | undefined {
    for (const [volume, pages] of this.otherVolumes) {
      const position = pages.locate(target);
      if (position) return { ...position, volume };
    }
    return undefined;
  }

  /** Returns a destination for a position in this file, or an action that opens another volume. */
  jumpTo(position: PagePosition & { volume?: string }): Jump {
    const destination = this.destination(position);
    if (position.volume === undefined) return { destination };
    const bytes = escapeBytes(Buffer.from(position.volume).toString("latin1"));
    const file = `<</Type/Filespec/F(${bytes})/UF${textString(position.volume)}>>`;
    return { action: `<</S/GoToR/F${file}/D${destination}>>` };
  }

  /** Returns a position as a PDF destination. A page of another file is named by its index. */
  destination({ page, y, volume }: PagePosition & { volume?: string }): string {
    const top = this.design.paper.height - Math.max(0, y - SPACE_ABOVE_TARGET);
    const pageRef = volume === undefined ? reference(this.ids.pageId(page)) : page;
    return `[${pageRef}/XYZ 0 ${y > SPACE_ABOVE_TARGET ? Math.floor(top) : number(top)} null]`;
  }
}

/** Reads a chapter PDF's summary. A user PDF has none, so it gets one with a single bookmark. */
function summaryOf(
  { file, isUserPdf, title = "", pageCount }: PlannedPdf,
  { lang }: MergePlan,
): ChapterSummary & { digest: string } {
  if (!isUserPdf) {
    const chapterPdf = ChapterFile.read(file);
    return { ...chapterPdf.summary(), digest: chapterPdf.digest() };
  }
  const bookmark = { title, level: 1, isEntry: false, page: 0, y: 0 };
  return {
    title,
    pageCount,
    lang,
    anchors: [],
    bookmarks: [bookmark],
    fonts: [],
    images: [],
    objectCount: 0,
    digest: "",
  };
}
