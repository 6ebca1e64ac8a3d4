// Draws the lines and marks that go with text but are not text, such as dots and underlines.
import type { Item, OrnamentItem, Row, TextItem } from "../layout/page.js";
import type { Canvas } from "./canvas.js";

/** The distance in points between the dots of a leader, the dotted line before a page number. */
const LEADER_PITCH = 3.5;
/** The distance in points from a listing's last baseline to just under its background panel. */
const SPLIT_LISTING_DROP = 7.5;
/** The underline and strike-through, in font sizes: the top below the baseline, and thickness. */
const EDIT_LINES = {
  inserted: { drop: 0.12, weight: 0.075 },
  deleted: { drop: -0.29, weight: 0.05 },
};

/**
 * Draws an item's ornament, if it has one: a leader, the arrow before a wrapped line of code, the
 * dots under a split listing, the line on changed text, or the cross over a removed picture.
 */
export function drawOrnament(item: Item, row: Row, canvas: Canvas): void {
  if (item.kind === "leader") drawLeader(item, row, canvas);
  else if (item.kind === "continuation") drawContinuation(item, row, canvas);
  else if (item.kind === "goes-on") {
    drawLeader(item, { ...row, baseline: row.baseline + SPLIT_LISTING_DROP }, canvas, 1.3);
  } else if (item.kind === "text" || item.kind === "outline") drawEditLine(item, row, canvas);
  else if (item.kind === "image" && item.crossColor) {
    const [left, top] = [row.x + item.x, row.baseline + item.top];
    const [right, bottom] = [left + item.width, top + item.height];
    canvas.stroke([left, top, right, bottom], 1.5, item.crossColor);
    canvas.stroke([left, bottom, right, top], 1.5, item.crossColor);
  }
}

function drawEditLine({ edit, run, x, rise, color }: TextItem, row: Row, canvas: Canvas): void {
  if (!edit || run.width === 0) return;
  const { drop, weight } = EDIT_LINES[edit];
  const top = row.baseline - rise + drop * run.size;
  canvas.fill(row.x + x, top, run.width, weight * run.size, color);
}

/** Draws a row of dots. It starts from the right, so that the dots of all rows line up. */
function drawLeader(item: OrnamentItem, row: Row, canvas: Canvas, weight = 0.8): void {
  const { x, width, color } = item;
  const [left, y] = [row.x + x, row.baseline - 0.4];
  if (width > LEADER_PITCH) canvas.stroke([left + width, y, left, y], weight, color, LEADER_PITCH);
}

/** Draws the bent arrow (↳) before a wrapped line of code: the shaft, and then the head. */
function drawContinuation({ x, width, color }: OrnamentItem, row: Row, canvas: Canvas): void {
  const unit = width / 10;
  const [left, tip] = [row.x + x + 3 * unit, row.x + x + 7.5 * unit];
  const [barb, level] = [tip - 1.3 * unit, row.baseline - 1.3 * unit];
  canvas.stroke([left, level - 2.4 * unit, left, level, tip, level], 0.5, color);
  canvas.stroke([barb, level - unit, tip, level, barb, level + unit], 0.5, color);
}
