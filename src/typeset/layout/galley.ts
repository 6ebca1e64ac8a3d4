import type { Item, Panel, Row } from "./page.js";

/**
 * The cost of ending a page after a strip. A hole of n percent of the page costs n squared, so
 * each of these says how large a hole is worth leaving to avoid it.
 */
export const BREAK_PENALTY = {
  free: 0,
  inParagraph: 4,
  inLongBlock: 50,
  afterHyphen: 400,
  inLongRow: 100,
  besideLoneRow: 100,
  besideLoneItem: 200,
  afterLeadIn: 200,
  inShortBlock: 500,
  inShortRow: 900,
  inFacts: 900,
  widow: 1e6,
  keep: 1e7,
};

/** A block of up to this many lines counts as short. */
const SHORT_BLOCK_LINES = 12;

const MAX_RULE_THICKNESS = 3;
const STRIPS_BETWEEN_CUTS = 1000;

export interface Footnote {
  number: number;
  lines: Strip[];
}

/** The header rows of a table, ready to be printed again. */
export interface TableHeader {
  strips: Strip[];
  panels: Panel[];
  height: number;
  /** The table's first strip, which tells where in the galley the table starts. */
  first: Strip;
}

/** Entries that are dealt into columns only when it is known how many the page takes. */
export interface ColumnGrid {
  count: number;
  pitch: number;
}

/** What no page break can divide: a line of text or an image, with any padding it carries. */
export interface Strip {
  top: number;
  baseline: number;
  bottom: number;
  items: Item[];
  /** The cost of ending the page after it. */
  penalty: number;
  /** Its place in reading order. */
  order: number;
  footnotes?: Footnote[];
  /** The headers to repeat if a page starts with it, the outermost table's first. */
  headers?: TableHeader[];
  columns?: ColumnGrid;
  /** What is added to it if a page ends with it. */
  atPageEnd?: Item;
}

/**
 * One endless column of set material, from which pages are cut. Strips are in the order of their
 * bottom edges. Panels lie behind them, and a page shows whatever part of each it reaches.
 */
export class Galley {
  strips: Strip[] = [];
  panels: Panel[] = [];
  /** The bottom of all that has been set. */
  y = 0;
  private pendingSpace = 0;
  /** Whether nothing has been set since the start of the galley or of a box. */
  private ignoresSpaceRequests = true;

  /** What enclosing blocks have yet to do to their first strips. */
  private readonly startHooks: (() => void)[] = [];
  private stripsAtLastCut = 0;

  /** Only the document's own galley can have pages cut from it. */
  constructor(private readonly cutPages?: () => void) {}

  /** A long table or listing calls this as it goes, so that it need not be held whole. */
  allowPageCuts(): void {
    const count = this.strips.length;
    if (!this.cutPages || Math.abs(count - this.stripsAtLastCut) < STRIPS_BETWEEN_CUTS) return;
    this.stripsAtLastCut = count;
    for (const hook of this.startHooks.splice(0).reverse()) hook();
    this.cutPages();
  }

  /** Sets content, and finishes its start when it ends or before a page is cut from it. */
  withStartHook(typesetContent: () => void, hook: () => void): void {
    this.startHooks.push(hook);
    typesetContent();
    this.startHooks.pop()?.();
  }

  /** Asks for space. Requests that meet share the largest, and none opens a box or a page. */
  requestSpace(height: number): void {
    if (!this.ignoresSpaceRequests) this.pendingSpace = Math.max(this.pendingSpace, height);
  }

  /** Sets the space before the next strip, whatever it asks for itself. */
  addExactSpace(height: number): void {
    this.y += height;
    this.pendingSpace = 0;
    this.ignoresSpaceRequests = true;
  }

  /** Turns the space that was asked for into real space, and returns where the next strip starts. */
  commitSpace(): number {
    this.addExactSpace(this.pendingSpace);
    return this.y;
  }

  addStrip(height: number, ascent: number, items: Item[], order: number): Strip {
    // A strip with no height, such as an anchor, leaves the spacing around it as it is.
    const top = height > 0 ? this.commitSpace() : this.y + this.pendingSpace;
    const bottom = top + height;
    const strip = {
      top,
      baseline: top + ascent,
      bottom,
      items,
      penalty: BREAK_PENALTY.free,
      order,
    };
    this.strips.push(strip);
    if (height > 0) {
      this.y = strip.bottom;
      this.ignoresSpaceRequests = false;
    }
    return strip;
  }

  /** Takes over strips that were set beside each other and already have their places. */
  addPositioned(strips: readonly Strip[], bottom: number): void {
    for (const strip of strips) this.strips.push(strip);
    this.y = bottom;
    this.ignoresSpaceRequests = false;
  }

  addPanel(x: number, width: number, top: number, bottom: number, color: string): Panel {
    const panel = { x, width, top, bottom, color };
    this.panels.push(panel);
    return panel;
  }

  /** Sets content with padding above and below, which stays on the page with the nearest line. */
  withPadding(above: number, below: number, typesetContent: () => void): void {
    const top = this.commitSpace();
    const first = this.strips.length;
    this.addExactSpace(above);
    this.withStartHook(typesetContent, () => {
      if (this.strips[first]) this.strips[first].top = top;
    });
    this.pendingSpace = 0;
    if (this.strips.length === first) {
      this.y = top;
      return;
    }
    this.y += below;
    this.ignoresSpaceRequests = false;

    this.strips.at(-1)!.bottom = this.y;
  }

  /** Makes a break after the last strip cost at least so much. */
  discourageBreak(penalty: number): void {
    const last = this.strips.at(-1);
    if (last) last.penalty = Math.max(last.penalty, penalty);
  }

  /** Frees the last strip from what follows, as for a term that has no definition. */
  allowBreak(): void {
    const last = this.strips.at(-1);
    if (last) last.penalty = BREAK_PENALTY.free;
    this.ignoresSpaceRequests = false;
  }

  /** Makes every break between the strips from an index on cost at least so much. */
  discourageBreaksSince(first: number, penalty: number): void {
    for (let index = first; index < this.strips.length - 1; index++) {
      const strip = this.strips[index]!;
      strip.penalty = Math.max(strip.penalty, penalty);
    }
  }

  /** Keeps the strips from an index on together, firmly if they are few lines of this height. */
  holdTogether(first: number, lineHeight: number): void {
    const height = this.y - (this.strips[first]?.top ?? this.y);
    const isShort = height <= SHORT_BLOCK_LINES * lineHeight;
    this.discourageBreaksSince(
      first,
      isShort ? BREAK_PENALTY.inShortBlock : BREAK_PENALTY.inLongBlock,
    );
  }
}

export function shiftStrip(strip: Strip, distance: number): void {
  strip.top += distance;
  strip.baseline += distance;
  strip.bottom += distance;
}

export function shiftedPanel(panel: Panel, distance: number): Panel {
  return { ...panel, top: panel.top + distance, bottom: panel.bottom + distance };
}

/** Moves strips and panels to new heights. A rule keeps its weight. */
export function remapY(
  strips: readonly (Strip | Row)[],
  panels: readonly Panel[],
  mapY: (y: number) => number,
): void {
  for (const strip of strips) {
    strip.top = mapY(strip.top);
    strip.baseline = mapY(strip.baseline);
    if ("bottom" in strip) strip.bottom = mapY(strip.bottom);
  }
  for (const panel of panels) {
    const height = panel.bottom - panel.top;
    panel.top = mapY(panel.top);
    panel.bottom = height <= MAX_RULE_THICKNESS ? panel.top + height : mapY(panel.bottom);
  }
}
