import { romanNumeral } from "../base/strings.js";
import type { PagePosition, Target } from "../model/document.js";
import { type MergePlan, firstPagesOf, type PlannedPdf } from "../model/merge-plan.js";
import type { Bookmark, ChapterSummary } from "../model/chapter-pdf.js";
import type { Design } from "../template/design.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import { escapeBytes, number, reference, textString } from "../typeset/draw/syntax.js";
import { Numbering, withSpare } from "./numbering.js";
import { type IdRange, OBJECTS_PER_STREAM } from "./writer/object-writer.js";

/** How a link or a bookmark leads somewhere. */
export interface Jump {
  destination?: string;
  action?: string;
}

export interface OutlineItem extends Jump {
  title: string;
  children: OutlineItem[];
}

/** A section with its place in the whole. Its spots count pages from its own first. */
export interface NumberedPdf extends PlannedPdf {
  title: string;
  lang: string;
  firstPage: number;
  /** Of all that its part prints. */
  digest: string;
  /** The ids of its objects. The user's own PDFs have none set aside. */
  range: IdRange;
  /** The resource names of the images that no earlier section shows. */
  newImages: string[];
  anchors: Map<string, PagePosition>;
  isExcerpt?: boolean;
  bookmarks: Bookmark[];
  /** An appendix's own bookmarks, once it has been copied. */
  importedOutline?: OutlineItem[];
}

export interface BookPosition extends PagePosition {
  /** Whether the anchor is missing. A link then leads to the top of its document, and paper names no page. */
  isAnchorMissing: boolean;
  /** The number that is printed on the page. */
  pageLabel: string;
  /** The name of the file that has it, if that is another volume. */
  volume?: string;
}

/** A view opens this far above its target, so that the line is not cut. */
const SPACE_ABOVE_TARGET = 6;

/** Where everything falls: all that is kept in memory of parts that are not being copied. */
export class PageMap {
  readonly pdfs: NumberedPdf[] = [];
  readonly pageCount: number;
  readonly ids: Numbering;
  /** The index of page 1. The pages before it have roman numbers. */
  readonly firstBodyPage: number;
  /** The number on the book's last printed page. */
  readonly lastPageNumber: number;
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

    const seenImages = new Set(plan.logo ? ChapterFile.read(plan.logo.file).summary().images : []);
    for (const [index, pdf] of plan.pdfs.entries()) {
      const { title, lang, anchors, bookmarks, images, objectCount, digest, isExcerpt } = summaryOf(
        pdf,
        plan,
      );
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
      if (pdf.opens) this.byDocument.set(pdf.opens, numbered);
    }
    const body = this.pdfs.find(
      ({ role, startsVolume }) => role === "opening" || role === "document" || startsVolume,
    );
    this.firstBodyPage = body?.firstPage ?? pageCount;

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

  pageLabel(page: number): string {
    if (page < this.firstBodyPage) return romanNumeral(page + 1).toLowerCase();
    return String(page - this.firstBodyPage + this.firstPageNumber);
  }

  isLeftHand(page: number): boolean {
    return this.design.duplex && page % 2 === 1;
  }

  /** How far a page's text moves sideways. Parts are all set as right-hand pages. */
  shiftOf(page: number): number {
    const { inner, outer } = this.design.margins;
    return this.isLeftHand(page) ? outer - inner : 0;
  }

  /** A target's spot in the whole. Nothing if it is not printed. */
  locate(target: Target): BookPosition | undefined {
    const { document, anchor, page: targetPage = 0 } = target;
    const pdf = this.byDocument.get(document);
    if (!pdf) return this.locateElsewhere(target);
    const position = anchor === undefined ? { page: targetPage, y: 0 } : pdf.anchors.get(anchor);
    if (!position && pdf.isExcerpt) return undefined;
    const page = pdf.firstPage + (position?.page ?? 0);
    return {
      page,
      y: position?.y ?? 0,
      isAnchorMissing: !position,
      pageLabel: this.pageLabel(page),
    };
  }

  private locateElsewhere(target: Target): BookPosition | undefined {
    for (const [volume, pages] of this.otherVolumes) {
      const position = pages.locate(target);
      if (position) return { ...position, volume };
    }
    return undefined;
  }

  jumpTo(position: PagePosition & { volume?: string }): Jump {
    const destination = this.destination(position);
    if (position.volume === undefined) return { destination };
    const bytes = escapeBytes(Buffer.from(position.volume).toString("latin1"));
    const file = `<</Type/Filespec/F(${bytes})/UF${textString(position.volume)}>>`;
    return { action: `<</S/GoToR/F${file}/D${destination}>>` };
  }

  /** In another file, a page goes by its index. */
  destination({ page, y, volume }: PagePosition & { volume?: string }): string {
    const top = this.design.paper.height - Math.max(0, y - SPACE_ABOVE_TARGET);
    const pageRef = volume === undefined ? reference(this.ids.pageId(page)) : page;
    return `[${pageRef}/XYZ 0 ${y > SPACE_ABOVE_TARGET ? Math.floor(top) : number(top)} null]`;
  }
}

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
