// Draws one laid-out page. It also records links, anchors, bookmarks and slots (room for text such
// as a page number) for the merge, which joins the PDFs of all documents into a book.
import type { Image } from "../../model/image.js";
import {
  type Mention,
  type PageDetail,
  type ChapterSummary,
  SLOT_MARKER,
} from "../../model/chapter-pdf.js";
import type { Item, Page, Row, Tag } from "../layout/page.js";
import { ARTIFACT, Canvas } from "./canvas.js";
import type { GlyphLog } from "./glyphs.js";
import { drawOrnament } from "./ornaments.js";
import type { StructureLog } from "./structure.js";

/** The records that the pages of one chapter PDF add to as they are drawn. */
export interface ChapterLog {
  pageHeight: number;
  glyphs: GlyphLog;
  structure: StructureLog;
  summary: ChapterSummary;
  /** The pages on which each term of the book's index occurs. */
  mentions: Mention[];
}

export interface DrawnPage {
  /** The page's content stream, with one byte per character. */
  content: string;
  detail: PageDetail;
  images: Image[];
}

export function drawPage(page: Page, log: ChapterLog): DrawnPage {
  return new PageDrawer(log).draw(page);
}

/** Rounds to a tenth of a point. Short numbers halve the size of the stored JSON. */
function rounded(length: number): number {
  return Math.round(length * 10) / 10;
}

class PageDrawer {
  private readonly canvas: Canvas;
  /** The page's index in the chapter PDF. */
  private readonly page: number;
  private readonly detail: PageDetail = { links: [], slots: [], changes: [], marks: [] };
  private readonly images: Image[] = [];
  /** Set while marked text is open. Its `tag` is `undefined` if the text is decoration. */
  private openText: { tag: Tag | undefined } | undefined;

  constructor(private readonly log: ChapterLog) {
    this.canvas = new Canvas(log.pageHeight, log.glyphs);
    this.page = log.summary.pageCount++;
  }

  draw({ panels, rows, isWide }: Page): DrawnPage {
    const { canvas } = this;
    // Draw from back to front: panels (backgrounds and rules), content, then dots and underlines.
    canvas.mark(ARTIFACT, "graphics");
    for (const { x, width, top, bottom, color } of panels) {
      canvas.fill(x, top, width, bottom - top, color);
    }
    for (const row of rows) for (const item of row.items) this.drawItem(item, row);
    this.mark(undefined, "graphics");
    for (const row of rows) for (const item of row.items) drawOrnament(item, row, canvas);
    return { content: canvas.finish(), detail: { ...this.detail, isWide }, images: this.images };
  }

  /** Draws or records an item. A repeated table header is only drawn, as decoration. */
  private drawItem(item: Item, row: Row): void {
    if (item.kind === "text") {
      const tag = row.repeated ? undefined : item.tag;
      if (!this.openText || this.openText.tag !== tag) this.mark(tag, "text");
      this.canvas.setPassage(item.passage);
      this.canvas.text(item.run, row.x + item.x, row.baseline - item.rise, item.color);
    } else if (item.kind === "outline") {
      this.mark(row.repeated ? undefined : item.tag, "graphics");
      this.canvas.outline(item.run, row.x + item.x, row.baseline - item.rise, item.color);
    } else if (item.kind === "image") {
      this.mark(row.repeated ? undefined : item.tag, "graphics");
      const { image, x, top, width, height } = item;
      this.canvas.image(image.id, row.x + x, row.baseline + top, width, height);
      this.images.push(item.image);
    } else if (!row.repeated) {
      this.record(item, row);
    }
  }

  /** Records an item that draws nothing itself, such as a link, or a slot that the merge fills. */
  private record(item: Item, { x, top, baseline }: Row): void {
    const { page, detail } = this;
    const { structure, summary } = this.log;
    if (item.kind === "link") {
      const node = structure.add(item.tag, ["link", page, detail.links.length]);
      const { link, width, size, height } = item;
      const text = link.description ?? item.text;
      detail.links.push({
        to: link.to,
        x: rounded(x + item.x),
        width: rounded(width),
        baseline: rounded(baseline),
        size: rounded(size),
        height,
        text,
        node,
      });
    } else if (item.kind === "slot") {
      this.mark(item.tag, "graphics");
      this.canvas.resetSpacing();
      this.canvas.write(SLOT_MARKER);
      const { use, target, width, size } = item;
      const node = item.tag && structure.nodeOf(item.tag);
      detail.slots.push({ use, target, x: x + item.x, width, baseline, size, node });
    } else if (item.kind === "anchor") {
      summary.anchors.push([item.name, { page, y: rounded(top) }]);
    } else if (item.kind === "bookmark") {
      const { title, level, runningHead, target, isEntry } = item;
      summary.bookmarks.push({ title, level, runningHead, target, isEntry, page, y: top });
    } else if (item.kind === "mention") {
      this.log.mentions.push([item.term, page]);
    } else if (item.kind === "change") {
      detail.changes.push({ top: baseline + item.top, bottom: baseline + item.top + item.height });
    } else if (item.kind === "blank") {
      structure.nodeOf(item.tag); // This makes the node, so an empty cell keeps its place.
    }
  }

  /** Starts content that screen readers know by a tag, such as "P", or skip if there is no tag. */
  private mark(tag: Tag | undefined, holds: "text" | "graphics"): void {
    this.openText = holds === "text" ? { tag } : undefined;
    if (!tag) return this.canvas.mark(ARTIFACT, holds);
    const id = this.detail.marks.length;
    this.detail.marks.push(this.log.structure.add(tag, ["mark", this.page, id]));
    this.canvas.mark(`/${tag.role}<</MCID ${id}>>BDC`, holds);
  }
}
