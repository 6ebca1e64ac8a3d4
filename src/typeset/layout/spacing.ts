// Stretches or squeezes a run of strips (lines and images) vertically, to fill or save a page.
import { firstPassing } from "../../base/collections.js";
import type { Strip } from "./galley.js";

/** The factors that scale the spaces between blocks, and the heights of the lines. */
interface Spacing {
  gaps: number;
  lines: number;
}

/** Returns a function from each old y to its new y. Strips with or beside images are not scaled. */
export function respacingMap(
  strips: readonly Strip[],
  { gaps, lines }: Spacing,
): (y: number) => number {
  const sorted = strips.toSorted((a, b) => a.top - b.top);
  // The function is piecewise linear, with a point at each top and bottom edge of a strip.
  const points = [{ from: sorted[0]!.top, to: sorted[0]!.top }];
  const extend = (from: number, factor: number): void => {
    const last = points.at(-1)!;
    if (from > last.from) points.push({ from, to: last.to + (from - last.from) * factor });
  };
  const figures = sorted.filter(({ items }) => items.some(({ kind }) => kind === "image"));
  for (const { top, bottom } of sorted) {
    extend(top, gaps);
    const meetsFigure = figures.some((figure) => figure.top < bottom && figure.bottom > top);
    extend(bottom, meetsFigure ? 1 : lines);
  }
  return (y) => {
    const next = firstPassing(points, ({ from }) => from > y);
    if (next === 0) return y;
    const before = points[next - 1]!;
    const after = points[next];
    const slope = after ? (after.to - before.to) / (after.from - before.from) : 1;
    return before.to + (y - before.from) * slope;
  };
}
