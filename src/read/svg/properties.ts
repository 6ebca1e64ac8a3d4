// What is known to be drawn rightly. Anything else is reported.
import { pixelsOf, plainColor } from "../css/values.js";

/** Gives a value in the form that the converter reads, or nothing if it would not draw it rightly. */
type ValueReader = (value: string) => string | undefined;

const matching =
  (pattern: RegExp): ValueReader =>
  (value) =>
    pattern.test(value) ? value : undefined;
const color: ValueReader = (value) =>
  /^currentcolor$/i.test(value) ? "currentColor" : plainColor(value);
const length: ValueReader = (value) => (pixelsOf(value, 1, 1) === undefined ? undefined : value);
const spacing: ValueReader = (value) => (value === "normal" ? value : length(value));
const opacity: ValueReader = (value) => pixelsOf(value, NaN, 1)?.toString();
const reference: ValueReader = (value) =>
  value === "none"
    ? value
    : /^url\(\s*['"]?(#[^'")]+)['"]?\s*\)$/.exec(value)?.[1]?.replace(/.+/, "url($&)");
const rule = matching(/^(nonzero|evenodd)$/);
const baseline = matching(
  /^(auto|baseline|alphabetic|middle|central|hanging|mathematical|ideographic|(text-)?(before|after)-edge)$/,
);
const paint: ValueReader = (value) => {
  if (/^(none|context-(fill|stroke))$/.test(value)) return value;
  const [, server, fallback = ""] = /^(url\(.*?\))\s*(.*)/.exec(value) ?? [];
  return server
    ? reference(server)
        ?.concat(` ${color(fallback) ?? ""}`)
        .trim()
    : color(value);
};
/** CSS gives its numbers units, which SVG's own syntax lacks. */
const transform: ValueReader = (value) => {
  const plain =
    value === "none"
      ? "scale(1)"
      : value
          .replace(/(?<=\d)(px|deg)/g, "")
          .replace(/translateX\(([^)]*)\)/g, "translate($1,0)")
          .replace(/translateY\(/g, "translate(0,");
  return matching(/^(\s*(matrix|translate|scale|rotate|skew[XY])\s*\([-+\d\s.,e]+\)[\s,]*)*$/i)(
    plain,
  );
};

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
    "fill-rule": rule,
    "clip-rule": rule,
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

export const NOT_INHERITED =
  /^(opacity|stop-|clip-path|mask|transform|display|overflow|alignment-baseline|baseline-shift|background|margin|padding|(max-)?width|height|align-items|justify-content)/;

/** CSS can set these in place of the attributes, on these elements. */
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

export function isDrawnAttribute(name: string, value: string): boolean {
  if (/^ref[XY]$/.test(name)) return length(value) !== undefined;
  return ATTRIBUTES.has(name) && !/\b(calc|var)\(/.test(value);
}
