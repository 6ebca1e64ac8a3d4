// Lists the SVG properties and attributes that svg-to-pdfkit is known to draw correctly, and
// normalises their values for it. Callers warn of anything else that has an effect.
import { pixelsOf, plainColor } from "../css/values.js";

/** Returns a value in the form that svg-to-pdfkit reads, or `undefined` if it is unsupported. */
type ValueReader = (value: string) => string | undefined;

const matching =
  (pattern: RegExp): ValueReader =>
  (value) =>
    pattern.test(value) ? value : undefined;
const color: ValueReader = (value) =>
  /^currentcolor$/i.test(value) ? "currentColor" : plainColor(value);
const length: ValueReader = (value) => (pixelsOf(value, 1, 1) === undefined ? undefined : value);
const spacing: ValueReader = (value) => (value === "normal" ? value : length(value));
/** Turns "50%" into "0.5". The NaN refuses "em". */
const opacity: ValueReader = (value) => pixelsOf(value, NaN, 1)?.toString();
/** Accepts "none" or a reference within the file, and turns `url("#id")` into `url(#id)`. */
const reference: ValueReader = (value) =>
  value === "none"
    ? value
    : /^url\(\s*['"]?(#[^'")]+)['"]?\s*\)$/.exec(value)?.[1]?.replace(/.+/, "url($&)");
const fillRule = matching(/^(nonzero|evenodd)$/);
const baseline = matching(
  /^(auto|baseline|alphabetic|middle|central|hanging|mathematical|ideographic|(text-)?(before|after)-edge)$/,
);
/** Accepts a colour, a keyword, or a gradient's or pattern's `url()` with an optional colour. */
const paint: ValueReader = (value) => {
  if (/^(none|context-(fill|stroke))$/.test(value)) return value;
  const [, url, fallback = ""] = /^(url\(.*?\))\s*(.*)/.exec(value) ?? [];
  if (!url) return color(value);
  const target = reference(url);
  return target && `${target} ${color(fallback) ?? ""}`.trim();
};
/** Converts a CSS transform to SVG's syntax, which has no units and no `translateX` or `Y`. */
const transform: ValueReader = (value) => {
  const plain =
    value === "none"
      ? "scale(1)"
      : value
          .replace(/(?<=\d)(px|deg)/g, "")
          .replace(/translateX\(([^)]*)\)/g, "translate($1,0)")
          .replace(/translateY\(/g, "translate(0,");
  const syntax = /^(\s*(matrix|translate|scale|rotate|skew[XY])\s*\([-+\d\s.,e]+\)[\s,]*)*$/i;
  return syntax.test(plain) ? plain : undefined;
};

/** The supported properties, each with the function that checks and normalises its value. */
export const PROPERTIES = new Map<string, ValueReader>(
  Object.entries({
    color,
    fill: paint,
    stroke: paint,
    "stop-color": color,
    opacity,
    "fill-opacity": opacity,
    "stroke-opacity": opacity,
    "stop-opacity": opacity,
    "fill-rule": fillRule,
    "clip-rule": fillRule,
    "stroke-width": length,
    "stroke-dasharray": matching(/^(none|([\d.+-]+[a-z%]*([\s,]+|$))+)$/),
    "stroke-dashoffset": length,
    "stroke-miterlimit": length,
    "stroke-linejoin": matching(/^(miter|round|bevel)$/),
    "stroke-linecap": matching(/^(butt|round|square)$/),
    "paint-order": matching(/^(normal|((fill|stroke|markers) ?)+)$/),
    "font-size": (value) =>
      length(value) ?? matching(/^((xx?-)?(small|large)|medium|smaller|larger)$/)(value),
    "font-family": (value) => value,
    "font-weight": (value) =>
      /^(bold(er)?|[6-9]\d\d)$/.test(value)
        ? "bold"
        : matching(/^(normal|lighter|\d+)$/)(value) && "normal",
    "font-style": (value) => /^(normal|italic|oblique)/.exec(value)?.[0],
    "text-anchor": matching(/^(start|middle|end)$/),
    "text-decoration": (value) => /\b(none|underline|overline|line-through)\b/.exec(value)?.[0],
    direction: matching(/^ltr$/),
    "dominant-baseline": baseline,
    "alignment-baseline": baseline,
    "baseline-shift": (value) => length(value) ?? matching(/^(baseline|sub|super)$/)(value),
    "word-spacing": spacing,
    "letter-spacing": spacing,
    "white-space": (value) => value,
    "marker-start": reference,
    "marker-mid": reference,
    "marker-end": reference,
    "clip-path": reference,
    mask: reference,
    transform,
    display: (value) => value,
    visibility: matching(/^(visible|hidden|collapse)$/),
    overflow: (value) => (/^(visible|auto)$/.test(value) ? "visible" : "hidden"),
  } satisfies Record<string, ValueReader>),
);

/** Matches the properties that an element does not pass on to its children. */
export const NOT_INHERITED =
  /^(opacity|stop-|clip-path|mask|transform|display|overflow|alignment-baseline|baseline-shift|background|margin|padding|(max-)?width|height|align-items|justify-content)/;

/** The geometry attributes that CSS can also set, and the elements on which it can. */
export const GEOMETRY = {
  properties: /^(r[xy]?|c[xy]|x|y|width|height)$/,
  elements: /^(rect|circle|ellipse|image)$/,
};

const ATTRIBUTES = new Set(
  `id x y x1 y1 x2 y2 cx cy r rx ry fx fy dx dy d points width height rotate viewBox preserveAspectRatio
  pathLength offset gradientUnits gradientTransform patternUnits patternContentUnits patternTransform
  clipPathUnits maskUnits maskContentUnits markerUnits markerWidth markerHeight refX refY orient
  textLength lengthAdjust startOffset xml:space`.split(/\s+/),
);

/** Returns whether svg-to-pdfkit supports an attribute that is not a property, with this value. */
export function isDrawnAttribute(name: string, value: string): boolean {
  if (/^ref[XY]$/.test(name)) return length(value) !== undefined;
  return ATTRIBUTES.has(name) && !/\b(calc|var)\(/.test(value);
}
