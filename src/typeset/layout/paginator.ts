import { groupBy } from "../../base/collections.js";
import { type Design, textArea } from "../../model/design.js";
import { type Galley, shiftedPanel, type Strip } from "./galley.js";
import { countFitting, type Cut, findCut, HEADER_GAP, heightOf, type Room } from "./page-break.js";
import type { Page, Panel, Row } from "./page.js";

/** How far a background runs on past the text where a page cuts it. */
const BLEED = 2;
const NOTE_RULE = { width: 60, weight: 0.4 };
const TOLERANCE = 0.01;

/** Cuts pages off the top of a galley while it is still being filled. */
export class Paginator {
  private readonly room: Room;
  private start = 0;

  constructor(
    private readonly galley: Galley,
    private readonly design: Design,
    private readonly onPage: (page: Page) => void,
  ) {
    this.room = {
      height: textArea(design).height,
      noteGap: design.sizes.footnote * 1.8,
      carried: [],
    };
  }

  /** The pages that nothing still to come can change. */
  cutFullPages(): void {
    const { galley } = this;
    while (galley.y - (galley.strips[this.start]?.bottom ?? galley.y) > this.room.height) {
      this.cutPage();
    }
  }

  /** Only between blocks, since a block that is being set counts strips from the galley's first. */
  forgetCutStrips(): void {
    if (this.start > 0) this.galley.strips = this.galley.strips.slice(this.start);
    this.start = 0;
  }

  cutLastPages(): void {
    while (this.start < this.galley.strips.length || this.room.carried.length > 0) this.cutPage();
  }

  private cutPage(): void {
    const first = this.start;
    this.onPage(this.takePage());
    for (const strip of this.galley.strips.slice(first, this.start)) strip.items = [];
  }

  private takePage(): Page {
    const { strips } = this.galley;
    const page: Page = { panels: [], rows: [] };
    if (this.start === strips.length) {
      this.addNotes(page, this.room.carried, 0);
      return page;
    }
    const cut = findCut(strips, this.start, this.room);
    const used = cut.end > this.start ? this.addText(page, cut) : 0;
    this.addNotes(page, cut.noteLines, used);
    this.start = cut.end;
    return page;
  }

  /** Returns the height that it took. */
  private addText(page: Page, cut: Cut): number {
    const { galley } = this;
    const { top, inner: x } = this.design.margins;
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

    const strips = galley.strips.slice(this.start, cut.end).sort((a, b) => a.order - b.order);
    const rows = new Map(strips.map((strip) => [strip, toRow(strip, x, shift)]));
    dealIntoColumns(rows);
    page.rows = [...page.rows, ...rows.values()];
    return cut.bottom + shift - top;
  }

  private addNotes(page: Page, lines: Strip[], used: number): void {
    const { height, noteGap } = this.room;
    // A page of nothing but notes takes one line at least, so that they always come to an end.
    const count = Math.max(
      used === 0 ? 1 : 0,
      countFitting(
        lines.map(({ top, bottom }) => bottom - top),
        height - used - noteGap,
      ),
    );
    const fitting = lines.slice(0, count);
    this.room.carried = lines.slice(fitting.length);
    if (fitting.length === 0) return;

    const { margins, colors } = this.design;
    let y = margins.top + height - heightOf(fitting);
    const ruleTop = y - noteGap / 3;
    page.panels.push({
      x: margins.inner,
      width: NOTE_RULE.width,
      top: ruleTop,
      bottom: ruleTop + NOTE_RULE.weight,
      color: colors.muted,
    });
    for (const line of fitting) {
      page.rows.push(toRow(line, margins.inner, y - line.top));
      y += line.bottom - line.top;
    }
  }
}

function toRow({ top, baseline, items }: Strip, x: number, shift: number): Row {
  return { x, top: top + shift, baseline: baseline + shift, items, repeated: false };
}

/** Entries were set across the page, to count their rows. They are read down each column. */
function dealIntoColumns(rows: Map<Strip, Row>): void {
  for (const [columns, strips] of groupBy(rows.keys(), (strip) => strip.columns)) {
    if (!columns) continue;
    const depth = Math.ceil(strips.length / columns.count);
    const places = strips.map((strip) => ({ ...rows.get(strip)! }));
    strips.forEach((strip, index) => {
      const row = rows.get(strip)!;
      const { top, baseline } = places[(index % depth) * columns.count]!;
      Object.assign(row, { top, baseline, x: row.x + Math.floor(index / depth) * columns.pitch });
    });
  }
}
