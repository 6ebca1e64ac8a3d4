// Writes styled shapes as the plain SVG that the converter draws rightly.
import { primaryLanguage } from "../../base/scripts.js";
import { escapeMarkup } from "../../base/strings.js";
import { labelMarker, type SvgLabel } from "../../model/image.js";
import { labelOf } from "./labels.js";
import { isShape, type Shape } from "./shapes.js";

const PAINTED = /^(rect|circle|ellipse|line|polyline|polygon|path|text)$/;
const OTHER_SUPPORTED =
  /^(svg|g|defs|use|symbol|a|image|tspan|textPath|marker|clipPath|mask|pattern|(linear|radial)Gradient|stop|switch|foreignObject)$/;
/** These are drawn only where they are used, so `display` says nothing of them. */
const DEFINITIONS = /^(defs|symbol|marker|clipPath|mask|pattern|(linear|radial)Gradient)$/;
/** Nothing of these shows in a still picture. A filter is reported where it is used. */
const UNSEEN = /^(title|desc|metadata|script|style|view|filter|font|font-face|color-profile)$|:/;

export interface MarkupState {
  lang: string;
  /** The ids that something may refer to. */
  referencedIds: ReadonlySet<string>;
  labels: SvgLabel[];
  flaws: Set<string>;
  /** Reads a picture, and gives the id that it is drawn by. */
  embed: (address: string) => string | undefined;
}

/** `forced` overrules what the shape and all those in it state. */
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
    const marker = label ? labelMarker(state.labels.push(label) - 1) : "";
    return element("g", { id, opacity, transform }, marker);
  }
  if (PAINTED.test(name) && strokesFirst(shape) && !("id" in overrides)) {
    const inner = {
      ...shape,
      attributes: { ...attributes, opacity: undefined, transform: undefined },
    };
    const noMarkers = { "marker-start": "none", "marker-mid": "none", "marker-end": "none" };
    const passes = [{ fill: "none", ...noMarkers }, { stroke: "none" }];
    return element(
      "g",
      { id, opacity, transform },
      passes.map((pass) => markupOf(inner, state, { ...pass, id: undefined })).join(""),
    );
  }
  const children =
    name === "switch"
      ? shape.children
          .filter((child) => isShape(child) && passesConditions(child, state.lang))
          .slice(0, 1)
      : shape.children;
  return element(
    name === "switch" ? "g" : name,
    attributes,
    children.map((child) => markupOf(child, state, overrides)).join(""),
  );
}

function element(name: string, attributes: Shape["attributes"], content: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escapeMarkup(value)}"`,
  );
  return `<${name}${pairs.join("")}>${content}</${name}>`;
}

/** Whether its outline is to lie behind its fill, as a halo behind letters does. */
function strokesFirst({ style, children }: Shape): boolean {
  const isFirst =
    /^(markers )?stroke/.test(style["paint-order"] ?? "") && (style.stroke ?? "none") !== "none";
  return isFirst || children.filter(isShape).some(strokesFirst);
}

/** What is hidden is not drawn, but the shapes in it can be used elsewhere. */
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

function passesConditions({ name, element: { attributes } }: Shape, lang: string): boolean {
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

/** A line with no two points shows nothing, and the converter fails on its markers. */
function isEmpty({ name, attributes: { d = "", points = "" } }: Shape): boolean {
  const numbersIn = (text: string): number => text.match(/\d*\.?\d+/g)?.length ?? 0;
  if (name === "path") {
    return (
      !/^\s*m/i.test(d) || (!/[lhvcsqta]/i.test(d) && numbersIn(d) <= 2 * d.match(/m/gi)!.length)
    );
  }
  return (name === "polyline" || name === "polygon") && numbersIn(points) < 4;
}

function addressIn(
  { name, attributes: { href = "" } }: Shape,
  { embed, flaws }: MarkupState,
): string | undefined {
  if (name === "a") return undefined; // A picture is not clickable in a browser either.
  if (name === "image") return embed(href);
  if (href.startsWith("#")) return href;
  flaws.add(`"${href}" is in another file, and is not drawn`);
  return undefined;
}
