// Lists SVG attributes and properties that change nothing in a still picture of shapes and text,
// or only how a screen smooths it. They are left out without a warning.

const NAMES = new Set(
  [
    // Metadata.
    "class style name role version baseProfile content contentScriptType contentStyleType",
    "host lang title type systemLanguage label-offset-x label-offset-y",
    // Interaction on a screen.
    "tabindex focusable target zoomAndPan cursor pointer-events user-select color-scheme",
    // CSS boxes, which shapes do not have.
    "position z-index top left right bottom box-sizing align-items justify-content",
    "x y r rx ry width height min-width min-height max-width max-height",
    // Flowing text, and fine points of typography.
    "line-height text-align text-indent vertical-align inline-size word-wrap text-orientation",
    "shape-inside shape-padding shape-margin block-progression",
    "font-kerning font-feature-settings font-variation-settings font-stretch",
    "text-decoration-style text-decoration-color",
    // Used only by filters and blending.
    "isolation enable-background lighting-color",
  ].flatMap((names) => names.split(" ")),
);

const PREFIXES = [
  // Vendor prefixes, and attributes and properties from outside SVG.
  "- data- aria- xmlns",
  "animation transition background border margin padding outline box-shadow color-interpolation",
].flatMap((prefixes) => prefixes.split(" "));

const PATTERNS = [
  // An event handler.
  /^on[a-z]/,
  // An attribute in an editor's namespace, such as `inkscape:label`.
  /^\w+:/,
  /^\w+-rendering/,
  /^(required|font-variant-|solid-|flood-)\w+$/,
];

/** Matches a value that is usually the default, as in `filter: none`, or an empty value. */
const DEFAULT_VALUE = /^(none|normal|auto|0( 0)?|lr(-tb)?|horizontal-tb|pad|accumulate)?$/;

/** Returns whether an unsupported attribute or property is harmless, by its name or its value. */
export function hasNoEffect(name: string, value: string): boolean {
  return (
    NAMES.has(name) ||
    PREFIXES.some((prefix) => name.startsWith(prefix)) ||
    PATTERNS.some((pattern) => pattern.test(name)) ||
    DEFAULT_VALUE.test(value)
  );
}
