// Sizes of paper.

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

const NAMED_SIZES: Record<string, Paper> = {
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

/** A size with no unit is in inches, as the trade writes it. */
export function parsePaper(text: string): Paper | undefined {
  const match = new RegExp(PAPER_PATTERN).exec(text.toLowerCase());
  if (!match) return undefined;
  const [, name, widthText, widthUnit, heightText, unit = widthUnit ?? "in"] = match;
  if (name) return NAMED_SIZES[name];
  const width = Number(widthText) * POINTS_PER_UNIT[widthUnit ?? unit]!;
  const height = Number(heightText) * POINTS_PER_UNIT[unit]!;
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
