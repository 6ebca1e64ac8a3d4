import { type Paper, SAFE_MARGIN } from "../base/paper.js";

/** A small page's side margins, as shares of its width. The binding hides some of the inner. */
const SIDE_MARGINS = { inner: 0.125, outer: 0.09 };
/** A page shorter than this, in points, has top and bottom margins of at most the next values. */
const SHORT_PAGE_HEIGHT = 540;
const SHORT_PAGE_MARGINS = { top: 44, bottom: 40 };
/** A taller page has top and bottom margins of at least this, which hold any running head. */
const MIN_TALL_PAGE_MARGIN = 46;
/** Lines that were short for lack of room grow to this many ems, or this share of the paper. */
const SHORT_LINE = { ems: 36, share: 0.75 };
/** Scaling takes no font size below this, in points. */
const MIN_FONT_SIZE = 6;

interface PageDesign<Sizes> {
  paper: Paper;
  margins: Record<"top" | "bottom" | "inner" | "outer", number>;
  sizes: Sizes;
}

/**
 * Adapts a built-in design's margins and font sizes to other paper. Lines keep their length in
 * letters for as long as there is room, because the side margins take up the difference.
 */
export function adaptToPaper<Sizes extends Record<"text", number>>(
  { paper: original, margins, sizes }: PageDesign<Sizes>,
  paper: Paper,
): PageDesign<Sizes> {
  // Small text must stay legible, so it scales far less than the paper, while titles scale almost
  // as much: the exponent rises with the size. If the paper is within 5%, no size changes.
  const ratio = Math.min(paper.width / original.width, (1.1 * paper.height) / original.height);
  const scaleOf = (size: number): number =>
    Math.abs(ratio - 1) < 0.05
      ? 1
      : ratio ** Math.min(0.9, (0.22 * Math.max(size, sizes.text)) / sizes.text);
  const scaled = (size: number): number =>
    Math.max(Math.min(size, MIN_FONT_SIZE), Math.round(size * scaleOf(size) * 10) / 10);

  // The text width scales with the body text, and the side margins share what is left.
  const bothSides = margins.inner + margins.outer;
  const textWidth = Math.max(
    (original.width - bothSides) * scaleOf(sizes.text),
    Math.min(SHORT_LINE.ems * scaled(sizes.text), SHORT_LINE.share * paper.width),
  );
  const roomForMargins = paper.width - textWidth;
  const sideMargin = (name: "inner" | "outer"): number => {
    const smallPageMargin = Math.max(SIDE_MARGINS[name] * paper.width, SAFE_MARGIN + 1);
    const minMargin = Math.min(margins[name], smallPageMargin);
    return Math.max(minMargin, (roomForMargins * margins[name]) / bothSides);
  };
  const verticalMargin = (name: "top" | "bottom"): number =>
    paper.height < SHORT_PAGE_HEIGHT
      ? Math.min(margins[name], SHORT_PAGE_MARGINS[name])
      : Math.max(margins[name], MIN_TALL_PAGE_MARGIN);
  return {
    paper,
    margins: {
      top: verticalMargin("top"),
      bottom: verticalMargin("bottom"),
      inner: sideMargin("inner"),
      outer: sideMargin("outer"),
    },
    sizes: Object.fromEntries(
      Object.entries(sizes).map(([name, size]) => [name, scaled(size)]),
    ) as Sizes,
  };
}
