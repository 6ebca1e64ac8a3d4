// Converts lengths to pixels, because svg-to-pdfkit knows few units and takes any other for 0.
import { pixelsOf } from "../css/values.js";

/** Matches the attributes whose values are lengths, or lists of lengths. */
const LENGTHS =
  /^([cfdr]?[xy]|[xy][12]|r|ref[XY]|width|height|marker(Width|Height)|textLength|startOffset|stroke-(width|dasharray|dashoffset)|(word|letter)-spacing|baseline-shift)$/;
const KEYWORDS = /^(auto|none|normal|baseline|sub|super|)$/;
const ANGLE = /^(auto(-start-reverse)?|[-+]?[\d.]+(deg)?)$/;

/** The fields of a `Shape` that are needed here. */
interface Sized {
  name: string;
  attributes: Partial<Record<string, string>>;
  style: Partial<Record<string, string>>;
  flaws: string[];
}

/**
 * Rewrites a shape's lengths in pixels, in place. Percentages stay, and a length that cannot be
 * converted is removed, with a warning in `flaws`. `rem` is the font size of the root.
 */
export function convertLengthsToPixels(shape: Sized, rem: number): void {
  const { name, attributes, style, flaws } = shape;
  const em = Number(style["font-size"]);
  for (const [key, value = ""] of Object.entries(attributes)) {
    if (key === "orient" && !ANGLE.test(value)) flaws.push(`orient="${value}" is not applied`);
    if (!LENGTHS.test(key) || KEYWORDS.test(value)) continue;
    const lengths = value
      .trim()
      .split(/[\s,]+/)
      .map((length) => (length.endsWith("%") ? length : pixelsOf(length, em, NaN, rem)));
    if (lengths.includes(undefined)) flaws.push(`${key}="${value.slice(0, 40)}" is not applied`);
    attributes[key] = lengths.includes(undefined) ? undefined : lengths.join(" ");
  }
  if (name !== "ellipse" && name !== "rect") return;
  // If only one radius is given, it is used for both.
  const [rx, ry] = [attributes.rx, attributes.ry].map((radius) =>
    radius === "auto" ? undefined : radius,
  );
  Object.assign(attributes, { rx: rx ?? ry, ry: ry ?? rx });
}
