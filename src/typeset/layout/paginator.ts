// Cuts pages from the galley, the endless column of strips (lines and images) that layout fills.
import { groupBy } from "../../base/collections.js";
import { type Design, textArea } from "../../template/design.js";
import { planEnding } from "./ending.js";
import { cutWithFigure } from "./figure-fit.js";
import { Galley, type PageCutter, shiftedPanel, type Strip } from "./galley.js";
import {
  countFitting,
  findCut,
  HEADER_GAP,
  heightOf,
  footnotesHeight,
  type PageCut,
  type Room,
} from "./page-break.js";
import type { Page, Panel, Row } from "./page.js";

/** How many points a background extends past the text where a page break cuts it. */
const BLEED = 2;
/** The short line above a page's footnotes: its width and thickness, in points. */
const FOOTNOTE_RULE = { width: 60, weight: 0.4 };
/**
 * The short line that marks the end of a chapter. Its width and its `drop` below the text are in
 * ems, and its thickness in points. It is drawn only if `minEmptyShare` of the page is empty.
 */
const END_MARK = { width: 4, drop: 2.4, weight: 1.2, minEmptyShare: 0.15 };
const TOLERANCE = 0.01;

/** Hardly any page ends before this share of its height is filled. */
const SURELY_FILLED = 0.8;

/** How many pages are held back uncut, so that the last page can take text from the one before. */
const HELD_PAGES = 2;

/** Describes the frames that a galley is cut into. A frame is a page, or one column of a page. */
export interface Frames {
  /** How many frames stand side by side on a page. */
  columns: number;
  /** Whether the last page gets the end-of-chapter mark. */
  marksEnd?: boolean;
  /** Returns how much of the text area's top and bottom the frame with this index cannot use. */
  inset(index: number): { top: number; bottom: number };
}

/**
 * Cuts pages off the top of a galley while it is still being filled. It never changes the spacing
 * to fill a page or to save one, so every page has the same rhythm and some end short.
 */
export class Paginator implements PageCutter {
  readonly galley: Galley = new Galley(this);
  private room: Room;
  /** The index of the first strip that is not yet on a page. */
  private start = 0;
  private frameIndex = 0;
  /** How many points to shorten some of the last frames by, keyed by frame index. */
  private shortenings = new Map<number, number>();

  constructor(
    private readonly design: Design,
    private readonly frames: Frames,
    private readonly onPage: (page: Page) => void,
  ) {
    this.room = this.roomOf(0);
  }

  /** Cuts the pages that later content can no longer change. */
  cutFullPages(): void {
    const { galley } = this;
    const heldHeight = HELD_PAGES * textArea(this.design).height;
    while (galley.y - (galley.strips[this.start]?.bottom ?? galley.y) > heldHeight) this.cutPage();
  }

  stripsOnPageOf(height: number): Strip[] | undefined {
    const { strips, y } = this.galley;
    // Cut the pages that are held back as a trial, to find where the unfinished page starts.
    for (let start = this.start, index = this.frameIndex; start < strips.length; index++) {
      const room = this.roomOf(index);
      const cut = findCut(strips, start, room);
      if (cut.end === strips.length) {
        const used = y - cut.top + footnotesHeight(cut, room);
        return used + height <= SURELY_FILLED * room.height ? strips.slice(start) : undefined;
      }
      start = cut.end;
    }
    return undefined;
  }

  /**
   * Drops the strips that are already on pages. Call it only between top-level blocks, because a
   * block that is being typeset holds indexes into the galley's strips.
   */
  forgetCutStrips(): void {
    if (this.start > 0) this.galley.strips = this.galley.strips.slice(this.start);
    this.start = 0;
  }

  /** Cuts all the remaining pages, once the galley is complete. */
  cutLastPages(): void {
    const { galley, frameIndex } = this;
    this.forgetCutStrips();
    if (this.room.carriedLines.length === 0) {
      this.shortenings = planEnding(galley.strips, frameIndex, this.frames.columns, (index) =>
        this.roomOf(index),
      );
    }
    while (this.start < galley.strips.length || this.room.carriedLines.length > 0) this.cutPage();
  }

  private roomOf(index: number): Room {
    const { top, bottom } = this.frames.inset(index);
    const height = textArea(this.design).height - top - bottom;
    return { height, footnoteGap: this.design.sizes.footnote * 1.8, carriedLines: [] };
  }

  /** The y, on the paper, at which the current frame starts. */
  private get top(): number {
    return this.design.margins.top + this.frames.inset(this.frameIndex).top;
  }

  private cutPage(): void {
    const first = this.start;
    this.room = { ...this.roomOf(this.frameIndex), carriedLines: this.room.carriedLines };
    this.onPage(this.takePage());
    this.frameIndex++;
    // Free the items now, as the strips themselves stay until the end of the block.
    for (const strip of this.galley.strips.slice(first, this.start)) strip.items = [];
  }

  private takePage(): Page {
    const { strips } = this.galley;
    const page: Page = { panels: [], rows: [] };
    if (this.start === strips.length) {
      this.addFootnotes(page, this.room.carriedLines, 0);
      return page;
    }
    const height = this.room.height - (this.shortenings.get(this.frameIndex) ?? 0);
    const cut = cutWithFigure(this.galley, this.start, { ...this.room, height });
    const usedHeight = cut.end > this.start ? this.addText(page, cut) : 0;
    if (this.frames.marksEnd && cut.end === strips.length) this.markEnd(page, cut, usedHeight);
    this.addFootnotes(page, cut.footnoteLines, usedHeight);
    this.start = cut.end;
    return page;
  }

  /** Copies a cut's repeated headers, panels and strips to a page. Returns the height they take. */
  private addText(page: Page, cut: PageCut): number {
    const { galley, top } = this;
    const x = this.design.margins.inner;
    const headerPanels: Panel[] = [];
    let y = top;
    for (const header of cut.headers) {
      for (const panel of header.panels) headerPanels.push(shiftedPanel(panel, y));
      for (const strip of header.strips) page.rows.push({ ...toRow(strip, x, y), repeated: true });
      y += header.height + HEADER_GAP;
    }

    // Clip the panels (backgrounds and lines) to the page, and forget those that lie above it.
    const shift = y - cut.top;
    galley.panels = galley.panels.filter(({ bottom }) => bottom > cut.top + TOLERANCE);
    const tableTop = cut.headers[0]?.first.top ?? cut.top;
    for (const panel of galley.panels) {
      if (panel.top > cut.bottom - TOLERANCE) continue;
      // The background of a box around a table extends up behind the repeated header too.
      const ceiling = panel.top < tableTop - TOLERANCE ? top - BLEED : y - HEADER_GAP;
      const { top: panelTop, bottom } = shiftedPanel(panel, shift);
      const isCut = panelTop < y + (cut.headers.length > 0 ? TOLERANCE : -TOLERANCE);
      const clippedBottom = Math.min(bottom, cut.bottom + shift + BLEED);
      page.panels.push({ ...panel, top: isCut ? ceiling : panelTop, bottom: clippedBottom });
    }
    const { width } = textArea(this.design);
    if (page.panels.some((panel) => panel.x + panel.width > width + 1)) page.isWide = true;
    page.panels = [...page.panels, ...headerPanels].map((panel) => ({ ...panel, x: panel.x + x }));

    // Add the strips as rows, in reading order.
    const last = galley.strips[cut.end - 1]!;
    if (last.atPageEnd) last.items.push(last.atPageEnd);
    const strips = galley.strips.slice(this.start, cut.end).sort((a, b) => a.order - b.order);
    const rows = new Map(strips.map((strip) => [strip, toRow(strip, x, shift)]));
    arrangeInColumns(rows);
    page.rows = [...page.rows, ...rows.values()];
    return cut.bottom + shift - top;
  }

  /** Adds a short line, to show that the page ends early because its chapter does. */
  private markEnd(page: Page, cut: PageCut, usedHeight: number): void {
    const { margins, sizes, colors } = this.design;
    const { height } = this.room;
    const emptyHeight = height - footnotesHeight(cut, this.room) - usedHeight;
    if (emptyHeight < END_MARK.minEmptyShare * height) return;
    const width = END_MARK.width * sizes.text;
    const x = margins.inner + (textArea(this.design).width - width) / 2;
    const top = this.top + usedHeight + END_MARK.drop * sizes.text;
    page.panels.push({ x, width, top, bottom: top + END_MARK.weight, color: colors.accent });
  }

  /** Puts the footnote lines that fit at the foot of the page, and carries the rest over. */
  private addFootnotes(page: Page, lines: Strip[], usedHeight: number): void {
    const { height, footnoteGap } = this.room;
    // A page with only footnotes takes at least one line, so that pagination always ends.
    const heights = lines.map(({ top, bottom }) => bottom - top);
    const minCount = usedHeight === 0 ? 1 : 0;
    const count = Math.max(minCount, countFitting(heights, height - usedHeight - footnoteGap));
    const fitting = lines.slice(0, count);
    this.room.carriedLines = lines.slice(fitting.length);
    if (fitting.length === 0) return;

    const { margins, colors } = this.design;
    let y = this.top + height - heightOf(fitting);
    const { width, weight } = FOOTNOTE_RULE;
    const top = y - footnoteGap / 3;
    page.panels.push({ x: margins.inner, width, top, bottom: top + weight, color: colors.muted });
    for (const line of fitting) {
      page.rows.push(toRow(line, margins.inner, y - line.top));
      y += line.bottom - line.top;
    }
  }
}

/** Returns a strip as a row of a page, starting at `x` and moved down by `shift`. */
export function toRow({ top, baseline, items }: Strip, x: number, shift: number): Row {
  return { x, top: top + shift, baseline: baseline + shift, items, repeated: false };
}

/**
 * Moves the entries of multi-column contents lists so that they read down each column. They were
 * typeset as if they ran across the page, so that their rows could be counted.
 */
function arrangeInColumns(rows: Map<Strip, Row>): void {
  for (const [columns, strips] of groupBy(rows.keys(), (strip) => strip.columns)) {
    if (!columns) continue;
    const rowCount = Math.ceil(strips.length / columns.count);
    const positions = strips.map((strip) => ({ ...rows.get(strip)! }));
    strips.forEach((strip, index) => {
      const row = rows.get(strip)!;
      const { top, baseline } = positions[(index % rowCount) * columns.count]!;
      const x = row.x + Math.floor(index / rowCount) * columns.pitch;
      Object.assign(row, { top, baseline, x });
    });
  }
}
