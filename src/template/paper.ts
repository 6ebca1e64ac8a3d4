// Sizes of paper, and what they do to a built-in design.

export type Paper = Record<"width" | "height", number>;

export const POINTS_PER_UNIT: Record<string, number> = {
  pt: 1,
  mm: 72 / 25.4,
  cm: 72 / 2.54,
  in: 72,
};
export const PAPER_SIDE = { least: 200, most: 2400 };
export const PAPER_CHOICES =
  "a4, a5, letter, or a size such as 6x9 or 170x240mm whose sides are 71 to 846 mm";

const NAMED: Record<string, Paper> = {
  a4: { width: 595.28, height: 841.89 },
  a5: { width: 419.53, height: 595.28 },
  letter: { width: 612, height: 792 },
};
const SIDE = String.raw`(\d+(?:\.\d+)?) ?(pt|mm|cm|in)?`;
export const PAPER_PATTERN = String.raw`^\s*(?:(a4|a5|letter)|${SIDE} ?(?:x|×) ?${SIDE})\s*$`;

/** Printers cannot reach closer to the edge of the paper than this. */
export const UNPRINTABLE_EDGE = 19;
/** Print shops want no text nearer to the edge. */
export const SAFE_MARGIN = 36;
/** The margins of a small page, as shares of its width. The inner one is partly lost in the binding. */
const SIDE_MARGINS = { inner: 0.125, outer: 0.09 };
/** On a lower page than this, the head and the foot give up their distance from the edge. */
const LOW_PAGE = 540;
const LEAST_MARGINS = { top: 44, bottom: 40 };
const SMALLEST_TYPE = 6;

/** A size with no unit is in inches, as the trade writes it. */
export function parsePaper(written: string): Paper | undefined {
  const found = new RegExp(PAPER_PATTERN).exec(written.toLowerCase());
  if (!found) return undefined;
  const [, name, across, ownUnit, down, unit = ownUnit ?? "in"] = found;
  if (name) return NAMED[name];
  const width = Number(across) * POINTS_PER_UNIT[ownUnit ?? unit]!;
  const height = Number(down) * POINTS_PER_UNIT[unit]!;
  const isAllowed = (side: number): boolean => side >= PAPER_SIDE.least && side <= PAPER_SIDE.most;
  return isAllowed(width) && isAllowed(height) ? { width, height } : undefined;
}

/** Programs round a size of paper in different ways. */
export function isSameSize(a: Paper, b: Paper): boolean {
  return Math.abs(a.width - b.width) < 2 && Math.abs(a.height - b.height) < 2;
}

export function inMillimetres({ width, height }: Paper): string {
  return `${[width, height].map((side) => Math.round(side / POINTS_PER_UNIT.mm!)).join(" x ")} mm`;
}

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
