import { groupBy } from "../../base/collections.js";
import { type Design, textArea } from "../../template/design.js";
import { planEnding } from "./ending.js";
import { cutWithFigure } from "./figure-fit.js";
import { type Galley, remapY, shiftedPanel, type Strip } from "./galley.js";
import {
  countFitting,
  HEADER_GAP,
  heightOf,
  footnotesHeight,
  type PageCut,
  type Room,
} from "./page-break.js";
import type { Page, Panel, Row } from "./page.js";
import { respacingMap } from "./spacing.js";

/** How far a background runs on past the text where a page cuts it. */
const BLEED = 2;
const FOOTNOTE_RULE = { width: 60, weight: 0.4 };
/** Its width and its drop are in ems, and the hole is a share of the page. */
const END_MARK = { width: 4, drop: 2.4, weight: 1.2, minEmptyShare: 0.15 };
const TOLERANCE = 0.01;

/** The spaces between blocks grow by at most this share. */
const MAX_STRETCH = 0.6;

/** So many pages are held back, over which a short last page can be pulled in. */
const HELD_PAGES = 6;

/** The pages, or the columns, that a galley is cut into. */
export interface Frames {
  /** How many stand side by side on a page. */
  columns: number;
  marksEnd?: boolean;
  /** How much of the text area is taken from each, by its index. */
  inset(index: number): { top: number; bottom: number };
}

/** Cuts pages off the top of a galley while it is still being filled. */
export class Paginator {
  private room: Room;
  private start = 0;
  private frameIndex = 0;
  /** How much shorter some of the last frames are run, by their index. */
  private shortenings = new Map<number, number>();

  constructor(
    private readonly galley: Galley,
    private readonly design: Design,
    private readonly frames: Frames,
    private readonly onPage: (page: Page) => void,
  ) {
    this.room = this.roomOf(0);
  }

  /** The pages that nothing still to come can change. */
  cutFullPages(): void {
    const { galley } = this;
    const heldHeight = HELD_PAGES * textArea(this.design).height;
    while (galley.y - (galley.strips[this.start]?.bottom ?? galley.y) > heldHeight) this.cutPage();
  }

  /** Only between blocks, since a block that is being set counts strips from the galley's first. */
  forgetCutStrips(): void {
    if (this.start > 0) this.galley.strips = this.galley.strips.slice(this.start);
    this.start = 0;
  }

  cutLastPages(): void {
    const { galley, frameIndex } = this;
    this.forgetCutStrips();
    if (this.room.carriedLines.length === 0) {
      this.shortenings = planEnding(galley, frameIndex, this.frames.columns, (index) =>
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

  private get top(): number {
    return this.design.margins.top + this.frames.inset(this.frameIndex).top;
  }

  private cutPage(): void {
    const first = this.start;
    this.room = { ...this.roomOf(this.frameIndex), carriedLines: this.room.carriedLines };
    this.onPage(this.takePage());
    this.frameIndex++;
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
    if (usedHeight > 0 && cut.end < strips.length) this.stretchToFill(page, cut, usedHeight);
    if (this.frames.marksEnd && cut.end === strips.length) this.markEnd(page, cut, usedHeight);
    this.addFootnotes(page, cut.footnoteLines, usedHeight);
    this.start = cut.end;
    return page;
  }

  /** Returns the height that it took. */
  private addText(page: Page, cut: PageCut): number {
    const { galley } = this;
    const { top } = this;
    const x = this.design.margins.inner;
    const headerPanels: Panel[] = [];
    let y = top;
    for (const header of cut.headers) {
      for (const panel of header.panels) headerPanels.push(shiftedPanel(panel, y));
      for (const strip of header.strips) page.rows.push({ ...toRow(strip, x, y), repeated: true });
      y += header.height + HEADER_GAP;
    }

    const shift = y - cut.top;
    galley.panels = galley.panels.filter(({ bottom }) => bottom > cut.top + TOLERANCE);
    const tableTop = cut.headers[0]?.first.top ?? cut.top;
    for (const panel of galley.panels) {
      if (panel.top > cut.bottom - TOLERANCE) continue;
      // What encloses a table runs up behind its repeated header too.
      const ceiling = panel.top < tableTop - TOLERANCE ? top - BLEED : y - HEADER_GAP;
      const { top: panelTop, bottom } = shiftedPanel(panel, shift);
      const isCut = panelTop < y + (cut.headers.length > 0 ? TOLERANCE : -TOLERANCE);
      const clippedTop = isCut ? ceiling : panelTop;
      page.panels.push({
        ...panel,
        top: clippedTop,
        bottom: Math.min(bottom, cut.bottom + shift + BLEED),
      });
    }
    page.panels = [...page.panels, ...headerPanels].map((panel) => ({ ...panel, x: panel.x + x }));

    const last = galley.strips[cut.end - 1]!;
    if (last.atPageEnd) last.items.push(last.atPageEnd);
    const strips = galley.strips.slice(this.start, cut.end).sort((a, b) => a.order - b.order);
    const rows = new Map(strips.map((strip) => [strip, toRow(strip, x, shift)]));
    arrangeInColumns(rows);
    page.rows = [...page.rows, ...rows.values()];
    return cut.bottom + shift - top;
  }

  /** Opens the spaces between the blocks of a page, so that it ends nearer to its foot. */
  private stretchToFill(page: Page, cut: PageCut, usedHeight: number): void {
    const emptyHeight = this.room.height - footnotesHeight(cut, this.room) - usedHeight;
    const strips = this.galley.strips.slice(this.start, cut.end);
    const gapHeight = respacingMap(strips, { gaps: 2, lines: 1 })(cut.bottom) - cut.bottom;
    if (emptyHeight <= 0 || gapHeight < 1) return;
    const mapY = respacingMap(strips, {
      gaps: 1 + Math.min(MAX_STRETCH, emptyHeight / gapHeight),
      lines: 1,
    });
    const shift = this.top + usedHeight - cut.bottom;
    remapY(page.rows, page.panels, (y) => mapY(y - shift) + shift);
  }

  /** A short rule says that a page ends early because its chapter does. */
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

  private addFootnotes(page: Page, lines: Strip[], usedHeight: number): void {
    const { height, footnoteGap } = this.room;
    // A page of nothing but notes takes one line at least, so that they always come to an end.
    const heights = lines.map(({ top, bottom }) => bottom - top);
    const count = Math.max(
      usedHeight === 0 ? 1 : 0,
      countFitting(heights, height - usedHeight - footnoteGap),
    );
    const fitting = lines.slice(0, count);
    this.room.carriedLines = lines.slice(fitting.length);
    if (fitting.length === 0) return;

    const { margins, colors } = this.design;
    let y = this.top + height - heightOf(fitting);
    const ruleTop = y - footnoteGap / 3;
    page.panels.push({
      x: margins.inner,
      width: FOOTNOTE_RULE.width,
      top: ruleTop,
      bottom: ruleTop + FOOTNOTE_RULE.weight,
      color: colors.muted,
    });
    for (const line of fitting) {
      page.rows.push(toRow(line, margins.inner, y - line.top));
      y += line.bottom - line.top;
    }
  }
}

export function toRow({ top, baseline, items }: Strip, x: number, shift: number): Row {
  return { x, top: top + shift, baseline: baseline + shift, items, repeated: false };
}

/** Entries were set across the page, to count their rows. They are read down each column. */
function arrangeInColumns(rows: Map<Strip, Row>): void {
  for (const [columns, strips] of groupBy(rows.keys(), (strip) => strip.columns)) {
    if (!columns) continue;
    const rowCount = Math.ceil(strips.length / columns.count);
    const positions = strips.map((strip) => ({ ...rows.get(strip)! }));
    strips.forEach((strip, index) => {
      const row = rows.get(strip)!;
      const { top, baseline } = positions[(index % rowCount) * columns.count]!;
      Object.assign(row, {
        top,
        baseline,
        x: row.x + Math.floor(index / rowCount) * columns.pitch,
      });
    });
  }
}
