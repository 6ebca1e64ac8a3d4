// What a size of paper does to a built-in design.
import { type Paper, SAFE_MARGIN } from "../base/paper.js";

/** The margins of a small page, as shares of its width. The inner one is partly lost in the binding. */
const SIDE_MARGINS = { inner: 0.125, outer: 0.09 };
/** On a lower page than this, the head and the foot give up their distance from the edge. */
const LOW_PAGE = 540;
const LEAST_MARGINS = { top: 44, bottom: 40 };
const SMALLEST_TYPE = 6;

interface PageDesign<Sizes> {
  paper: Paper;
  margins: Record<"top" | "bottom" | "inner" | "outer", number>;
  sizes: Sizes;
}

/** A design on other paper. Its lines keep their length in letters for as long as there is room. */
export function onPaper<Sizes extends Record<"text", number>>(
  { paper: own, margins, sizes }: PageDesign<Sizes>,
  paper: Paper,
): PageDesign<Sizes> {
  // Small type must stay legible, so it changes far less than the paper. Titles change nearly with it.
  const ratio = Math.min(paper.width / own.width, (1.1 * paper.height) / own.height);
  const scaleOf = (size: number): number =>
    Math.abs(ratio - 1) < 0.05
      ? 1
      : ratio ** Math.min(0.9, (0.22 * Math.max(size, sizes.text)) / sizes.text);
  const scaled = (size: number): number =>
    Math.max(Math.min(size, SMALLEST_TYPE), Math.round(size * scaleOf(size) * 10) / 10);

  const sides = margins.inner + margins.outer;
  const spare = paper.width - (own.width - sides) * scaleOf(sizes.text);
  const side = (name: "inner" | "outer"): number => {
    const least = Math.min(
      margins[name],
      Math.max(SIDE_MARGINS[name] * paper.width, SAFE_MARGIN + 1),
    );
    return Math.max(least, (spare * margins[name]) / sides);
  };
  const end = (name: "top" | "bottom"): number =>
    paper.height < LOW_PAGE ? Math.min(margins[name], LEAST_MARGINS[name]) : margins[name];
  return {
    paper,
    margins: { top: end("top"), bottom: end("bottom"), inner: side("inner"), outer: side("outer") },
    sizes: Object.fromEntries(
      Object.entries(sizes).map(([name, size]) => [name, scaled(size)]),
    ) as Sizes,
  };
}
