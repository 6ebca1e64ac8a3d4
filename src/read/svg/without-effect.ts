// The attributes and properties that change nothing in a still picture of shapes and text, or only
// how a screen smooths it. They are left out without a warning.

const NAMES = new Set(
  [
    // What describes the file.
    "class style name role version baseProfile content contentScriptType contentStyleType",
    "host lang title type systemLanguage label-offset-x label-offset-y",
    // What a reader does with it on a screen.
    "tabindex focusable target zoomAndPan cursor pointer-events user-select color-scheme",
    // CSS boxes, which shapes do not have.
    "position z-index top left right bottom box-sizing align-items justify-content",
    "x y r rx ry width height min-width min-height max-width max-height",
    // Flowing text, and fine points of type.
    "line-height text-align text-indent vertical-align inline-size word-wrap text-orientation",
    "shape-inside shape-padding shape-margin block-progression",
    "font-kerning font-feature-settings font-variation-settings font-stretch",
    "text-decoration-style text-decoration-color",
    // What only filters and blending use.
    "isolation enable-background lighting-color",
  ].flatMap((names) => names.split(" ")),
);

const PREFIXES = [
  // A vendor's properties, and what is not SVG's own.
  "- data- aria- xmlns",
  "animation transition background border margin padding outline box-shadow color-interpolation",
].flatMap((prefixes) => prefixes.split(" "));

const PATTERNS = [
  // An event's handler.
  /^on[a-z]/,
  // An editor's own attribute, in its namespace.
  /^\w+:/,
  /^\w+-rendering/,
  /^(required|font-variant-|solid-|flood-)\w+$/,
];

const DEFAULT_VALUE = /^(none|normal|auto|0( 0)?|lr(-tb)?|horizontal-tb|pad|accumulate)?$/;

export function hasNoEffect(name: string, value: string): boolean {
  return (
    NAMES.has(name) ||
    PREFIXES.some((prefix) => name.startsWith(prefix)) ||
    PATTERNS.some((pattern) => pattern.test(name)) ||
    DEFAULT_VALUE.test(value)
  );
}
