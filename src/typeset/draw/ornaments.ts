// The lines and marks that go with text, and are no part of it.
import type { Item, OrnamentItem, Row, TextItem } from "../layout/page.js";
import type { Canvas } from "./canvas.js";

const LEADER_PITCH = 3.5;
/** From a listing's last baseline to just under its panel. */
const SPLIT_LISTING_DROP = 7.5;
/** In ems: the top of each line below the baseline, and its weight. */
const EDIT_LINES = {
  inserted: { drop: 0.12, weight: 0.075 },
  deleted: { drop: -0.29, weight: 0.05 },
};

export function drawOrnament(item: Item, row: Row, canvas: Canvas): void {
  if (item.kind === "leader") drawLeader(item, row, canvas);
  else if (item.kind === "continuation") drawContinuation(item, row, canvas);
  else if (item.kind === "goes-on") {
    drawLeader(item, { ...row, baseline: row.baseline + SPLIT_LISTING_DROP }, canvas, 1.3);
  } else if (item.kind === "text" || item.kind === "outline") drawEditLine(item, row, canvas);
  else if (item.kind === "image" && item.cross) {
    const [left, top] = [row.x + item.x, row.baseline + item.top];
    const [right, bottom] = [left + item.width, top + item.height];
    canvas.stroke([left, top, right, bottom], 1.5, item.cross);
    canvas.stroke([left, bottom, right, top], 1.5, item.cross);
  }
}

function drawEditLine({ edit, run, x, rise, color }: TextItem, row: Row, canvas: Canvas): void {
  if (!edit || run.width === 0) return;
  const { drop, weight } = EDIT_LINES[edit];
  const top = row.baseline - rise + drop * run.size;
  canvas.fill(row.x + x, top, run.width, weight * run.size, color);
}

/** Drawn from the right, so that the dots of all the lines stand in columns. */
function drawLeader(
  { x, width, color }: OrnamentItem,
  row: Row,
  canvas: Canvas,
  weight = 0.8,
): void {
  const [left, y] = [row.x + x, row.baseline - 0.4];
  if (width > LEADER_PITCH) {
    canvas.stroke([left + width, y, left, y], weight, color, LEADER_PITCH);
  }
}

function drawContinuation({ x, width, color }: OrnamentItem, row: Row, canvas: Canvas): void {
  const unit = width / 10;
  const [left, tip, level] = [
    row.x + x + 3 * unit,
    row.x + x + 7.5 * unit,
    row.baseline - 1.3 * unit,
  ];
  canvas.stroke([left, level - 2.4 * unit, left, level, tip, level], 0.5, color);
  canvas.stroke(
    [tip - 1.3 * unit, level - unit, tip, level, tip - 1.3 * unit, level + unit],
    0.5,
    color,
  );
}
