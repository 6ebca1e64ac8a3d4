// Parses, compares and formats paper sizes. Lengths are in points, of which an inch has 72.

export type Paper = Record<"width" | "height", number>;

export const POINTS_PER_UNIT: Record<string, number> = {
  pt: 1,
  mm: 72 / 25.4,
  cm: 72 / 2.54,
  in: 72,
};
/** The shortest and longest that a side of the paper may be. */
export const PAPER_SIDE_LIMITS = { min: 200, max: 2400 };
/** The accepted sizes in words, for messages. */
export const PAPER_CHOICES =
  "a4, a5, letter, or a size such as 6x9 or 170x240mm whose sides are 71 to 846 mm";

const NAMED_SIZES: Record<string, Paper> = {
  a4: { width: 595.28, height: 841.89 },
  a5: { width: 419.53, height: 595.28 },
  letter: { width: 612, height: 792 },
};
const SIDE = String.raw`(\d+(?:\.\d+)?) ?(pt|mm|cm|in)?`;
/** Matches a paper's name, or two sides with optional units: "a4", "6x9", "170 x 240mm". */
export const PAPER_PATTERN = String.raw`^\s*(?:(a4|a5|letter)|${SIDE} ?(?:x|×) ?${SIDE})\s*$`;

/** The width of the border of the paper that printers cannot reach. */
export const UNPRINTABLE_EDGE = 19;
/** The distance that print shops want between any text and the edge of the paper. */
export const SAFE_MARGIN = 36;

/**
 * Parses a paper size, or returns `undefined` if it is malformed or out of range. One unit serves
 * both numbers, as in `170x240mm`. With no unit they are inches, as in the printers' `6x9`.
 */
export function parsePaper(text: string): Paper | undefined {
  const match = new RegExp(PAPER_PATTERN).exec(text.toLowerCase());
  if (!match) return undefined;
  const [, name, widthText, widthUnit, heightText, heightUnit] = match;
  if (name) return NAMED_SIZES[name];
  const width = Number(widthText) * POINTS_PER_UNIT[widthUnit ?? heightUnit ?? "in"]!;
  const height = Number(heightText) * POINTS_PER_UNIT[heightUnit ?? widthUnit ?? "in"]!;
  const isAllowed = (side: number): boolean =>
    side >= PAPER_SIDE_LIMITS.min && side <= PAPER_SIDE_LIMITS.max;
  return isAllowed(width) && isAllowed(height) ? { width, height } : undefined;
}

/** Whether two sizes agree to within 2 points, as programs round paper sizes differently. */
export function isSameSize(a: Paper, b: Paper): boolean {
  return Math.abs(a.width - b.width) < 2 && Math.abs(a.height - b.height) < 2;
}

/** Formats a paper size for a message, as in "210 x 297 mm". */
export function formatInMillimetres({ width, height }: Paper): string {
  return `${[width, height].map((side) => Math.round(side / POINTS_PER_UNIT.mm!)).join(" x ")} mm`;
}
