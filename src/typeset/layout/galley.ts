// The galley is the endless column that blocks are typeset into, and that pages are cut from.
// Lengths are in points, and y grows downwards.
import type { Item, Panel } from "./page.js";

/**
 * The costs of ending a page after a strip (a line or image). Leaving n percent of a page empty
 * costs n squared, so a break that costs 400 is avoided if that wastes under 20% of the page.
 */
export const BREAK_PENALTY = {
  free: 0,
  inParagraph: 4,
  inLongBlock: 50,
  afterHyphen: 400,
  inLongRow: 100,
  /** After the first row of a table or before its last, and likewise for the items of a list. */
  besideLoneRow: 100,
  besideLoneItem: 200,
  /** After a paragraph that ends in a colon. */
  afterLeadIn: 200,
  inShortBlock: 500,
  inShortRow: 900,
  /** Between the rows of a table of labels and values, such as "Status: Core". */
  inFacts: 900,
  /** Where a line would be stranded alone (a widow or orphan). Any empty space is cheaper. */
  widow: 1e6,
  /** Where a break is the very last resort, as after a heading. */
  keep: 1e7,
};

/** A block of up to this many lines counts as short. */
const SHORT_BLOCK_LINES = 12;

/** How many strips a long block adds between two attempts to cut pages from it. */
const STRIPS_BETWEEN_CUTS = 1000;

export interface Footnote {
  number: number;
  lines: Strip[];
}

/**
 * Content to repeat at the top of a later page or column: a table's header rows, the first cell of
 * a split row, or the heading of a continued index entry. Its y values count from its own top.
 */
export interface TableHeader {
  strips: Strip[];
  panels: Panel[];
  height: number;
  /** The first strip of the original, which tells where in the galley the table or entry starts. */
  first: Strip;
}

/** The columns of a contents list. Entries are put into them only when the page is cut. */
export interface ColumnGrid {
  count: number;
  /** The distance between the left edges of neighbouring columns. */
  pitch: number;
}

/** A strip is one line or image of the galley, with any padding. No page break can divide it. */
export interface Strip {
  top: number;
  baseline: number;
  bottom: number;
  items: Item[];
  /** The cost of ending the page after this strip, from `BREAK_PENALTY`. */
  penalty: number;
  /** The strip's rank in reading order, which in a table differs from its order in the galley. */
  order: number;
  footnotes?: Footnote[];
  /** The headers to repeat if a page starts with this strip, the outermost table's first. */
  headers?: TableHeader[];
  columns?: ColumnGrid;
  /** An item to add if a page ends with this strip. */
  atPageEnd?: Item;
}

/** What a galley and its blocks may ask of the paginator that cuts it. */
export interface PageCutter {
  cutFullPages(): void;
  /** Returns the strips that will share a page with the next `height` points, if that is known. */
  stripsOnPageOf(height: number): Strip[] | undefined;
}

/**
 * A galley is one endless column of typeset strips, kept in the order of their bottom edges. Panels
 * (backgrounds and rules) lie behind the strips, and a page shows as much of each as it covers.
 */
export class Galley {
  strips: Strip[] = [];
  panels: Panel[] = [];
  /** The bottom edge of everything typeset so far. */
  y = 0;
  /** Space that has been requested before the next strip, and is not yet included in `y`. */
  private pendingSpace = 0;
  /** True at the start of the galley or a box, and after an exact space, up to the next strip. */
  private ignoresSpaceRequests = true;

  /** The hooks of `withStartHook` that have not run yet, outermost block first. */
  private readonly startHooks: (() => void)[] = [];
  private stripsAtLastCut = 0;

  /** Only a document's main galley is cut into pages, and so has a `paginator`. */
  constructor(readonly paginator?: PageCutter) {}

  /** Lets pages be cut in the middle of a long table or listing, so it is never held whole. */
  allowPageCuts(): void {
    const count = this.strips.length; // This falls when the paginator drops strips, hence `abs`.
    if (!this.paginator || Math.abs(count - this.stripsAtLastCut) < STRIPS_BETWEEN_CUTS) return;
    this.stripsAtLastCut = count;
    for (const hook of this.startHooks.splice(0).reverse()) hook();
    this.paginator.cutFullPages();
  }

  /**
   * Typesets content, then runs `hook` to finish its first strips, as by adding a list marker. If
   * pages are about to be cut in the middle of the content, the hook runs then instead.
   */
  withStartHook(typesetContent: () => void, hook: () => void): void {
    this.startHooks.push(hook);
    typesetContent();
    this.startHooks.pop()?.(); // The list is empty if `allowPageCuts` has run the hook.
  }

  /** Requests space before the next strip. Adjacent requests collapse, as CSS margins do. */
  requestSpace(height: number): void {
    if (!this.ignoresSpaceRequests) this.pendingSpace = Math.max(this.pendingSpace, height);
  }

  /** Adds exactly this much space before the next strip, overriding any requests. */
  addExactSpace(height: number): void {
    this.y += height;
    this.pendingSpace = 0;
    this.ignoresSpaceRequests = true;
  }

  /** Adds the requested space, and returns the y at which the next strip starts. */
  commitSpace(): number {
    this.addExactSpace(this.pendingSpace);
    return this.y;
  }

  /** Appends a strip and returns it. `ascent` is the distance from its top to its baseline. */
  addStrip(height: number, ascent: number, items: Item[], order: number): Strip {
    // A strip with no height, such as an anchor, leaves the spacing around it as it is.
    const top = height > 0 ? this.commitSpace() : this.y + this.pendingSpace;
    const bottom = top + height;
    const baseline = top + ascent;
    const strip = { top, baseline, bottom, items, penalty: BREAK_PENALTY.free, order };
    this.strips.push(strip);
    if (height > 0) {
      this.y = strip.bottom;
      this.ignoresSpaceRequests = false;
    }
    return strip;
  }

  /** Appends strips that already have their positions, such as those of a table row. */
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

  /** Typesets content with padding, which is added to the height of its first and last strips. */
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

  /** Makes a page break after the last strip cost at least `penalty`. */
  discourageBreak(penalty: number): void {
    const last = this.strips.at(-1);
    if (last) last.penalty = Math.max(last.penalty, penalty);
  }

  /** Makes a page break after the last strip free again, as for a term that has no definition. */
  allowBreak(): void {
    const last = this.strips.at(-1);
    if (last) last.penalty = BREAK_PENALTY.free;
    this.ignoresSpaceRequests = false;
  }

  /** Makes every page break between the strips from index `first` on cost at least `penalty`. */
  discourageBreaksSince(first: number, penalty: number): void {
    for (let index = first; index < this.strips.length - 1; index++) {
      const strip = this.strips[index]!;
      strip.penalty = Math.max(strip.penalty, penalty);
    }
  }

  /** Discourages breaks between the strips from index `first` on, more so if the block is short. */
  holdTogether(first: number, lineHeight: number): void {
    const height = this.y - (this.strips[first]?.top ?? this.y);
    const isShort = height <= SHORT_BLOCK_LINES * lineHeight;
    const penalty = isShort ? BREAK_PENALTY.inShortBlock : BREAK_PENALTY.inLongBlock;
    this.discourageBreaksSince(first, penalty);
  }
}

/** Moves a strip down, in place. */
export function shiftStrip(strip: Strip, distance: number): void {
  strip.top += distance;
  strip.baseline += distance;
  strip.bottom += distance;
}

/** Returns a copy of a panel, moved down. */
export function shiftedPanel(panel: Panel, distance: number): Panel {
  return { ...panel, top: panel.top + distance, bottom: panel.bottom + distance };
}
