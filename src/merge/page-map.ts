import { romanNumeral } from "../base/strings.js";
import type { Design } from "../model/design.js";
import type { Spot, Target } from "../model/document.js";
import { type MergePlan, type Section, startsOnRight } from "../model/merge-plan.js";
import type { Bookmark, PartSummary } from "../model/part.js";
import { SummaryFile } from "../typeset/draw/summary-file.js";
import { number, reference } from "../typeset/draw/syntax.js";
import type { OutlineItem } from "./navigation.js";
import type { PdfFile } from "./writer/pdf-file.js";

/** A section with its place in the whole. Its spots count pages from its own first. */
export interface PlacedSection extends Section {
  title: string;
  lang: string;
  firstPage: number;
  anchors: Map<string, Spot>;
  bookmarks: Bookmark[];
  /** An appendix's own bookmarks, once it has been copied. */
  ownOutline?: OutlineItem[];
}

/** A view opens this far above its target, so that the line is not cut. */
const HEADROOM = 6;

/** Where everything falls: all that is kept in memory of parts that are not being copied. */
export class PageMap {
  readonly sections: PlacedSection[] = [];
  readonly pageCount: number;
  /** The index of page 1. The pages before it have roman numbers. */
  readonly firstBodyPage: number;
  private readonly byDocument = new Map<string, PlacedSection>();
  private readonly firstPageId: number;

  constructor(
    plan: MergePlan,

    private readonly design: Design,
    file: PdfFile,
  ) {
    let page = 0;
    for (const section of plan.sections) {
      const { title, lang, pageCount, anchors, bookmarks } = summaryOf(section, plan);
      if (design.duplex && startsOnRight(section)) page += page % 2;
      const placed = {
        ...section,
        title,
        lang,
        firstPage: page,
        anchors: new Map(anchors),
        bookmarks,
      };
      this.sections.push(placed);
      this.byDocument.set(section.document, placed);
      page += pageCount;
    }
    this.pageCount = page;
    const body = this.sections.find(({ role }) => role === "opening" || role === "document");
    this.firstBodyPage = body?.firstPage ?? page;
    this.firstPageId = file.reserve(page);
  }

  pageId(page: number): number {
    return this.firstPageId + page;
  }

  folio(page: number): string {
    if (page < this.firstBodyPage) return romanNumeral(page + 1).toLowerCase();
    return String(page - this.firstBodyPage + 1);
  }

  isLeftHand(page: number): boolean {
    return this.design.duplex && page % 2 === 1;
  }

  /** How far a page's text moves sideways. Parts are all set as right-hand pages. */
  shiftOf(page: number): number {
    const { inner, outer } = this.design.margins;
    return this.isLeftHand(page) ? outer - inner : 0;
  }

  /** A target's spot in the whole. A missing anchor leads to the top of its document. */
  locate({ document, anchor, page = 0 }: Target): Spot | undefined {
    const section = this.byDocument.get(document);
    if (!section) return undefined;
    const spot = anchor === undefined ? { page, y: 0 } : section.anchors.get(anchor);
    return { page: section.firstPage + (spot?.page ?? 0), y: spot?.y ?? 0 };
  }

  destination({ page, y }: Spot): string {
    const top = this.design.paper.height - Math.max(0, y - HEADROOM);
    return `[${reference(this.pageId(page))}/XYZ 0 ${y > HEADROOM ? Math.floor(top) : number(top)} null]`;
  }
}

function summaryOf({ file, given }: Section, { lang }: MergePlan): PartSummary {
  if (!given) return SummaryFile.beside(file).summary();
  const bookmark = { title: given.title, level: 1, isEntry: false, page: 0, y: 0 };
  return { ...given, lang, anchors: [], bookmarks: [bookmark], hasTerms: false, fonts: [] };
}
