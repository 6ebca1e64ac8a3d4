// Knuth and Plass, "Breaking paragraphs into lines" (1981): the breaks with the least demerits
// over the whole paragraph. A break looks back only as far as a line reaches, so time is linear.
import type { Segment } from "./opportunities.js";
import { PENALTY, type Piece } from "./pieces.js";

export interface Measure {
  /** The width of a line that starts the paragraph or follows a forced break. */
  first: number;
  /** The width of a line that continues another. */
  rest: number;
}

export interface FittedLine {
  /** The pieces from `start` up to but not including `end`. */
  start: number;
  end: number;
  /** How much of their stretch the gaps use or, below zero, of their shrink. */
  ratio: number;
}

const LINE_COST = 10;
const STACKED_HYPHENS = 6000;
const HYPHEN_BEFORE_LAST_LINE = 8000;
const UNEVEN_NEIGHBOURS = 3000;
const STUB_LAST_LINE = 2500;
const STUB_SHARE = 0.08;
/** In ragged text, a line that is this share of the measure short counts as a loose one. */
const RAG_SHARE = 0.25;
const TOLERANCE = 0.001;

export function fitLines(
  pieces: readonly Piece[],
  segments: readonly Segment[],
  measure: Measure,
  justified: boolean,
): FittedLine[] {
  const { width, stretch, shrink } = runningTotals(pieces);
  // A node is a possible break: the best way found to end a line there.
  const nodes = [{ end: 0, demerits: 0, ratio: 0, hyphenated: false, previous: -1 }];
  let oldest = 0;

  pieces.forEach((piece, index) => {
    if (piece.penalty === PENALTY.never) return;
    const isForced = piece.penalty === PENALTY.forced;
    const endWidth = width[index]! + widthAtLineEnd(piece, segments);
    const node = {
      end: index + 1,
      demerits: Infinity,
      ratio: 0,
      hyphenated: piece.hyphenated,
      previous: nodes.length - 1,
    };

    for (let from = nodes.length - 1; from >= oldest; from--) {
      const start = nodes[from]!;
      const room = from === oldest ? measure.first : measure.rest;
      const slack = room - (endWidth - width[start.end]!);
      const give = justified ? shrink[index]! - shrink[start.end]! : 0;
      const fits = slack + give > -TOLERANCE;
      if (!fits && from < nodes.length - 1) {
        if (slack + give + measure.first - room < 0) break;
        continue;
      }

      const flex = justified ? stretch[index]! - stretch[start.end]! : room * RAG_SHARE;
      let ratio = 0;
      if (slack < -TOLERANCE) ratio = fits ? slack / give : 0;
      else if (!isForced) ratio = slack / Math.max(flex, 0.5);

      const badness = 100 * Math.abs(ratio) * ratio * (justified ? ratio : 1);
      let demerits = start.demerits + (LINE_COST + Math.abs(badness)) ** 2 + piece.penalty ** 2;
      if (start.hyphenated && piece.hyphenated) demerits += STACKED_HYPHENS;
      if (start.hyphenated && isForced) demerits += HYPHEN_BEFORE_LAST_LINE;
      if (justified && Math.abs(ratio - start.ratio) > 1.5) demerits += UNEVEN_NEIGHBOURS;
      if (isForced && from > oldest && slack > room * (1 - STUB_SHARE)) demerits += STUB_LAST_LINE;
      if (demerits < node.demerits) {
        node.demerits = demerits;
        node.ratio = ratio;
        node.previous = from;
      }
    }
    nodes.push(node);
    if (isForced) {
      oldest = nodes.length - 1;
      node.demerits = 0; // Nothing after a forced break can change what came before it.
    }
  });

  const lines: FittedLine[] = [];
  for (let node = nodes.at(-1)!; node.previous >= 0; node = nodes[node.previous]!) {
    lines.push({
      start: nodes[node.previous]!.end,
      end: node.end,
      ratio: justified ? node.ratio : 0,
    });
  }
  return lines.reverse();
}

function widthAtLineEnd(piece: Piece, segments: readonly Segment[]): number {
  if (piece.isSpace) return 0;
  if (!piece.hyphenated) return piece.width;
  const { font, size } = segments[piece.segment]!;
  return piece.width + font.hyphen.width * size;
}

/** The totals of all the pieces before each index. */
function runningTotals(pieces: readonly Piece[]): Record<"width" | "stretch" | "shrink", number[]> {
  const totals = { width: [0], stretch: [0], shrink: [0] };
  pieces.forEach((piece, index) => {
    totals.width.push(totals.width[index]! + piece.width);
    totals.stretch.push(totals.stretch[index]! + piece.stretch);
    totals.shrink.push(totals.shrink[index]! + piece.shrink);
  });
  return totals;
}
