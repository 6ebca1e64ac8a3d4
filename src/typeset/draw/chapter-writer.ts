// typeset/draw/ turns laid-out pages into a chapter PDF: the intermediate PDF of one document,
// which merge/ later copies into the book. It also records what merge/ needs, such as the links and
// the glyphs used. merge/ also imports canvas.ts and syntax.ts. This file is the entry.
import { once } from "node:events";
import PDFDocument from "pdfkit";
import { sum } from "../../base/collections.js";
import type { Document } from "../../model/document.js";
import type { Shortfall } from "../../model/merge-plan.js";
import type { GlyphTable, PageDetail, ChapterPdf, StructureNode } from "../../model/chapter-pdf.js";
import type { Design } from "../../template/design.js";
import type { Page } from "../layout/page.js";
import type { FontLibrary } from "../text/font-library.js";
import { drawPage, type ChapterLog } from "./draw-page.js";
import { GlyphLog } from "./glyphs.js";
import { ChapterResources } from "./resources.js";
import { StructureLog } from "./structure.js";

/** A finished chapter PDF, with the problems that were met in drawing it. */
export interface WrittenChapter {
  chapterPdf: ChapterPdf;
  /** The code points of the characters that no font had. */
  missingCharacters: number[];
  /** The id of each SVG figure that could not be drawn faithfully, with a warning's text. */
  flaws: ChapterResources["flaws"];
}

const PRIVATE_USE = /\p{Co}/u;
/** Matches the end of a PDF, and captures its object count and its cross-reference offset. */
const TRAILER = /\/Size (\d+)[^]*startxref\s+(\d+)\s+%%EOF\s*$/;
const TRAILER_BYTES = 1024;

/** Writes a chapter PDF with pdfkit, which compresses each page as soon as the next is added. */
export class ChapterWriter {
  private readonly pdf: PDFKit.PDFDocument;
  private readonly log: ChapterLog;
  private readonly resources: ChapterResources;
  private readonly details: PageDetail[] = [];

  constructor(
    { title, lang, isExcerpt }: Document,
    private readonly paper: Design["paper"],
    fonts: FontLibrary,
  ) {
    // The date is fixed and there is no default font, so that equal chapters have equal bytes.
    const info = { Title: title, CreationDate: new Date(0) };
    this.pdf = new PDFDocument({ font: "", autoFirstPage: false, pdfVersion: "1.7", info });
    this.log = {
      pageHeight: paper.height,
      glyphs: new GlyphLog(),
      structure: new StructureLog(),
      summary: {
        title,
        lang,
        isExcerpt,
        pageCount: 0,
        anchors: [],
        bookmarks: [],
        fonts: [],
        images: [],
        objectCount: 0,
      },
      mentions: [], // The pages on which each term of the book's index occurs.
    };
    this.resources = new ChapterResources(this.pdf, fonts, this.log.glyphs, lang);
  }

  addPage(page: Page): void {
    const { pdf, paper } = this;
    const { content, detail, images } = drawPage(page, this.log);
    pdf.addPage({ size: [paper.width, paper.height] });
    // pdfkit points the y axis down. Undo that, as the content counts y from the page's foot.
    pdf.transform(1, 0, 0, -1, 0, paper.height);
    pdf.addContent(Buffer.from(content, "latin1"));
    this.resources.addToPage(images);
    this.details.push(detail);
  }

  /** Ends the PDF after its last page, and returns it with the data that the merge needs. */
  async finish(): Promise<WrittenChapter> {
    const { pdf, log, resources } = this;
    const glyphs = log.glyphs.table();
    resources.finish(glyphs);
    const bytes = await bytesOf(pdf);
    log.summary.fonts = [...new Set(glyphs.map(([face]) => resources.fonts.face(face).familyName))];
    log.summary.images = resources.imageNames();
    // The structure is the tree of headings, paragraphs and so on that screen readers follow. Its
    // nodes and the links are only data here, but each becomes a PDF object in the book.
    const structure = log.structure.nodes;
    const linkCount = sum(this.details.map(({ links }) => links.length));
    log.summary.objectCount = objectCountOf(bytes) + structure.length + linkCount;
    const shortfalls = shortfallsOf(structure, glyphs, resources.hasCmyk);
    const detail = { pages: this.details, structure, glyphs, shortfalls };
    return {
      chapterPdf: { pdf: bytes, summary: log.summary, mentions: log.mentions, detail },
      missingCharacters: [...log.glyphs.missingCharacters],
      flaws: resources.flaws,
    };
  }
}

async function bytesOf(pdf: PDFKit.PDFDocument): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  pdf.on("data", (chunk: Uint8Array) => chunks.push(chunk));
  pdf.end();
  await once(pdf, "end");
  return Buffer.concat(chunks);
}

/** Reads a PDF's object count. Throws if the PDF is incomplete, to keep it out of the cache. */
function objectCountOf(pdf: Buffer): number {
  const [, size, tableOffset] = TRAILER.exec(pdf.subarray(-TRAILER_BYTES).toString("latin1")) ?? [];
  const isWhole = tableOffset && pdf.indexOf("xref", Number(tableOffset)) === Number(tableOffset);
  if (!isWhole) throw new Error("pdfkit gave only a piece of a PDF");
  return Number(size);
}

/** Returns why a chapter, though drawn well, fails PDF/UA (accessibility) or PDF/A (archiving). */
function shortfallsOf(
  structure: StructureNode[],
  glyphs: GlyphTable,
  hasCmyk: boolean,
): Shortfall[] {
  const shortfalls: Shortfall[] = [];
  if (structure.some(([, , , details]) => details?.lacksAlt)) {
    shortfalls.push({ standard: "PDF/UA-1", cause: "a picture has no alternative text" });
  }
  if (hasCmyk) shortfalls.push({ standard: "PDF/A-2a", cause: "a picture is in CMYK" });
  if (glyphs.some(([, codes]) => codes.some(([, text]) => PRIVATE_USE.test(text)))) {
    shortfalls.push({ standard: "PDF/A-2a", cause: "a character is for private use" });
  }
  return shortfalls;
}
