// Writes shapes (elements with resolved styles) as plain SVG that svg-to-pdfkit draws correctly.
import { primaryLanguage } from "../../base/scripts.js";
import { escapeMarkup } from "../../base/strings.js";
import { labelMarker, type SvgLabel } from "../../model/image.js";
import { labelOf } from "./labels.js";
import { isShape, type Shape } from "./shapes.js";

const PAINTED = /^(rect|circle|ellipse|line|polyline|polygon|path|text)$/;
const OTHER_SUPPORTED =
  /^(svg|g|defs|use|symbol|a|image|tspan|textPath|marker|clipPath|mask|pattern|(linear|radial)Gradient|stop|switch|foreignObject)$/;
/** Elements that are drawn only where they are referenced, so `display` does not affect them. */
const DEFINITIONS = /^(defs|symbol|marker|clipPath|mask|pattern|(linear|radial)Gradient)$/;
/** Elements left out in silence, like `sodipodi:guide`. A filter is reported where it is used. */
const UNSEEN = /^(title|desc|metadata|script|style|view|filter|font|font-face|color-profile)$|:/;

/** What `markupOf` needs, and what it collects, while it writes one figure. */
export interface MarkupState {
  /** The document's language, which `systemLanguage` attributes are tested against. */
  lang: string;
  /** The ids that something may refer to. */
  referencedIds: ReadonlySet<string>;
  /** The HTML texts (`foreignObject`) found so far. The markup has a placeholder for each. */
  labels: SvgLabel[];
  /** Messages about what is not drawn as a browser would draw it. */
  flaws: Set<string>;
  /** Reads an image and returns the id that it is drawn by, or `undefined` if it is unreadable. */
  embed: (address: string) => string | undefined;
}

/** Returns a shape's markup. `overrides` replace attributes of the shape and its descendants. */
export function markupOf(
  shape: Shape | string,
  state: MarkupState,
  overrides: Shape["attributes"] = {},
): string {
  if (!isShape(shape)) return escapeMarkup(shape);
  const { name, style } = shape;
  const { flaws } = state;
  if (UNSEEN.test(name) || !passesConditions(shape, state.lang) || isEmpty(shape)) return "";
  if (style.display === "none" && !DEFINITIONS.test(name)) return hiddenMarkup(shape, state);
  if (!PAINTED.test(name) && !OTHER_SUPPORTED.test(name)) {
    flaws.add(`<${name}> is not drawn`);
    return "";
  }
  for (const flaw of shape.flaws) flaws.add(flaw);
  const attributes = { ...shape.attributes, ...overrides };
  if (/^context-/.test(attributes.fill ?? "") || /^context-/.test(attributes.stroke ?? "")) {
    flaws.add("context paint is drawn only in a marker");
  }
  if (attributes["white-space"]?.startsWith("pre")) attributes["xml:space"] = "preserve";
  if (attributes.href !== undefined) attributes.href = addressIn(shape, state);
  if (name === "image" && attributes.href === undefined) return "";

  const { id, opacity, transform } = attributes;
  if (name === "foreignObject") {
    const label = labelOf(shape, flaws);
    const placeholder = label ? labelMarker(state.labels.length) : "";
    if (label) state.labels.push(label);
    return element("g", { id, opacity, transform }, placeholder);
  }
  // Imitate `paint-order` by drawing the shape in two passes: its stroke, and then its fill.
  const isInPass = "id" in overrides; // Only a pass overrides `id`, so as not to repeat it.
  if (PAINTED.test(name) && strokesFirst(shape) && !isInPass) {
    const inner = {
      ...shape,
      attributes: { ...attributes, opacity: undefined, transform: undefined },
    };
    const noMarkers = { "marker-start": "none", "marker-mid": "none", "marker-end": "none" };
    const passes = [{ fill: "none", ...noMarkers }, { stroke: "none" }];
    const content = passes.map((pass) => markupOf(inner, state, { ...pass, id: undefined }));
    return element("g", { id, opacity, transform }, content.join(""));
  }
  // A `switch` becomes a group of its first child that passes its conditions.
  const children =
    name === "switch"
      ? shape.children
          .filter((child) => isShape(child) && passesConditions(child, state.lang))
          .slice(0, 1)
      : shape.children;
  const content = children.map((child) => markupOf(child, state, overrides));
  return element(name === "switch" ? "g" : name, attributes, content.join(""));
}

function element(name: string, attributes: Shape["attributes"], content: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escapeMarkup(value)}"`,
  );
  return `<${name}${pairs.join("")}>${content}</${name}>`;
}

/** Returns whether a shape or a descendant has its stroke behind its fill, like a text halo. */
function strokesFirst({ style, children }: Shape): boolean {
  const isFirst =
    /^(markers )?stroke/.test(style["paint-order"] ?? "") && (style.stroke ?? "none") !== "none";
  return isFirst || children.filter(isShape).some(strokesFirst);
}

/** Returns a hidden shape's referenced descendants as `defs`, which a `use` can still draw. */
function hiddenMarkup({ children }: Shape, state: MarkupState): string {
  const inner = children
    .filter(isShape)
    .map((child) =>
      state.referencedIds.has(child.attributes.id ?? "")
        ? element("defs", {}, markupOf(child, state))
        : hiddenMarkup(child, state),
    );
  return inner.join("");
}

/** Returns whether an element can show, and passes `requiredExtensions` and `systemLanguage`. */
function passesConditions({ name, element: { attributes } }: Shape, lang: string): boolean {
  // XHTML is the only supported extension. The defaults let an absent attribute pass.
  const { requiredExtensions = "xhtml", systemLanguage = lang } = attributes;
  const languages = systemLanguage
    .toLowerCase()
    .split(",")
    .map((language) => primaryLanguage(language.trim()));
  return (
    requiredExtensions.endsWith("xhtml") &&
    languages.includes(primaryLanguage(lang)) &&
    !UNSEEN.test(name)
  );
}

/** Detects a line of fewer than two points: invisible, and its markers break svg-to-pdfkit. */
function isEmpty({ name, attributes: { d = "", points = "" } }: Shape): boolean {
  const numbersIn = (text: string): number => text.match(/\d*\.?\d+/g)?.length ?? 0;
  if (name === "path") {
    // A path is empty if it does not start with a move ("M"), or has only moves of one point each.
    return (
      !/^\s*m/i.test(d) || (!/[lhvcsqta]/i.test(d) && numbersIn(d) <= 2 * d.match(/m/gi)!.length)
    );
  }
  return (name === "polyline" || name === "polygon") && numbersIn(points) < 4;
}

/** Returns the `href` to write: an image's id, a local "#id", or `undefined` to drop it. */
function addressIn(
  { name, attributes: { href = "" } }: Shape,
  { embed, flaws }: MarkupState,
): string | undefined {
  if (name === "a") return undefined; // Links in an image do not work in a browser either.
  if (name === "image") return embed(href);
  if (href.startsWith("#")) return href;
  flaws.add(`"${href}" is in another file, and is not drawn`);
  return undefined;
}
