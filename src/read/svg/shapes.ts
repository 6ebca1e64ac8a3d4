// Works out the style of each element of an SVG, as a browser does before it draws.
import type { Declarations } from "../css/cascade.js";
import { pixelsOf, setVariables, substituteVariables } from "../css/values.js";
import { type Element, isElement } from "../source/element.js";
import { convertLengthsToPixels } from "./lengths.js";
import { GEOMETRY, isDrawnAttribute, NOT_INHERITED, PROPERTIES } from "./properties.js";
import { cascadeOf } from "./style-sheets.js";
import { hasNoEffect } from "./without-effect.js";

type Values = Partial<Record<string, string>>;

/** A shape is any element of an SVG, or of HTML in a `foreignObject`, with its style resolved. */
export interface Shape {
  name: string;
  element: Element;
  /** The element's attributes and CSS, not inherited, as attributes that svg-to-pdfkit reads. */
  attributes: Values;
  /** The element's properties, inherited ones included. `font-size` is a number of pixels. */
  style: Values;
  /** Messages about the element's attributes and properties that cannot be drawn. */
  flaws: string[];
  children: (Shape | string)[];
}

const FONT_SIZES: Values = {
  "xx-small": "9",
  "x-small": "10",
  small: "13",
  medium: "16",
  large: "18",
  "x-large": "24",
  "xx-large": "32",
  smaller: "83%",
  larger: "120%",
};
/** Splits a `font` such as "bold 12px/1.5 Arial" into modifiers, size, line height and family. */
const FONT_SHORTHAND = /^(.*?)(?<![\w.])([\d.]+(?:[a-z]+|%))(?:\s*\/\s*(\S+))?\s+(.+)$/;
/** Matches the properties that are drawn, though svg-to-pdfkit does not know them by this name. */
const DRAWN_SHORTHANDS = /^(font|background(-color)?|text-decoration-line)$/;
const UNSET = /^(inherit|unset|revert|undefined|null)$/;
/** The default styles of HTML elements: element names, property and value. */
const HTML_STYLES: [RegExp, string, string][] = [
  [/^(b|strong|th|h\d)$/, "font-weight", "bold"],
  [/^(i|em)$/, "font-style", "italic"],
  [/^(code|tt|kbd|pre)$/, "font-family", "monospace"],
  [/^u$/, "text-decoration", "underline"],
  [/^(s|strike|del)$/, "text-decoration", "line-through"],
  [/^h1$/, "font-size", "2em"],
  [/^h2$/, "font-size", "1.5em"],
  [/^(sub|sup|small)$/, "font-size", "smaller"],
];

export function isShape(child: Shape | string): child is Shape {
  return typeof child !== "string";
}

/** Converts an SVG's elements into shapes. Style rules that cannot be applied go into `flaws`. */
export function styledTree(root: Element, flaws: Set<string>): Shape {
  const cascade = cascadeOf(root, flaws);
  let rem = 16;
  const visit = (element: Element, inherited: Values, isHtml: boolean): Shape => {
    const name = element.name.replace(/^(svg|x?html):/, "");
    const style = { ...inherited };
    const shape: Shape = { name, element, attributes: {}, style, flaws: [], children: [] };
    const declarations = isHtml ? htmlDeclarations(shape) : readAttributes(shape);
    for (const [property, value] of cascade.declarationsOf(element)) {
      declarations.delete(property); // So that `set` puts it last, after any shorthand for it.
      declarations.set(property, value);
    }
    setVariables(declarations, style);
    applyDeclarations(withValuesResolved(declarations, shape, isHtml), shape, isHtml, rem);
    if (element === root) rem = Number(shape.style["font-size"]);
    if (!isHtml) convertLengthsToPixels(shape, rem);
    const inheritable = Object.fromEntries(
      Object.entries(shape.style).filter(([key]) => !NOT_INHERITED.test(key)),
    );
    const holdsHtml = isHtml || name === "foreignObject";
    shape.children = element.children.map((child) =>
      isElement(child) ? visit(child, inheritable, holdsHtml) : child,
    );
    return shape;
  };
  return visit(root, { "font-size": "16" }, false);
}

/**
 * Copies the supported attributes into the shape, and records flaws for the unsupported. Returns
 * the attributes that are CSS properties, such as `fill`, which any style sheet overrides.
 */
function readAttributes({ element, attributes, flaws }: Shape): Declarations {
  const declarations: Declarations = new Map();
  for (const [name, rawValue = ""] of Object.entries(element.attributes)) {
    const value = rawValue.trim();
    if (PROPERTIES.has(name)) declarations.set(name, value);
    else if (/^(\w+:)?href$/.test(name)) attributes.href = value;
    else if (isDrawnAttribute(name, value)) attributes[name] = value;
    else if (!hasNoEffect(name, value)) {
      flaws.push(`${name}="${value.slice(0, 40)}" is not applied`);
    }
  }
  return declarations;
}

/** Returns the style that an HTML element has by default, or from attributes such as `color`. */
function htmlDeclarations({ name, element: { attributes } }: Shape): Declarations {
  const defaults = HTML_STYLES.filter(([names]) => names.test(name));
  const declarations: Declarations = new Map(
    defaults.map(([, property, value]) => [property, value]),
  );
  const legacyAttributes = {
    color: attributes.color,
    "font-family": attributes.face,
    "text-align": attributes.align,
  };
  for (const [property, value] of Object.entries(legacyAttributes)) {
    if (value) declarations.set(property, value);
  }
  return declarations;
}

/**
 * Replaces each `var()`, and expands the shorthands. A variable with no value leaves its property
 * unset, as in a browser. That is a flaw, since the figure was made for a page that defines it.
 */
function withValuesResolved(
  declarations: Declarations,
  { name, style, flaws }: Shape,
  isHtml: boolean,
): Declarations {
  const resolved: Declarations = new Map();
  for (const [property, written] of declarations) {
    if (property.startsWith("--")) continue;
    const value = substituteVariables(written, (variable) => style[variable]);
    for (const [longhand, longhandValue] of longhandsOf(property, value ?? "unset")) {
      resolved.set(longhand, longhandValue || "unset");
    }
    const isDrawn =
      PROPERTIES.has(property) || isGeometry(name, property) || DRAWN_SHORTHANDS.test(property);
    if (value === undefined && (isDrawn || (!isHtml && !hasNoEffect(property, written)))) {
      flaws.push(`"${property}: ${written.slice(0, 40)}" is not applied: a variable has no value`);
    }
  }
  return resolved;
}

function isGeometry(name: string, property: string): boolean {
  return GEOMETRY.properties.test(property) && GEOMETRY.elements.test(name);
}

/** Expands a shorthand such as `font` into the supported properties. Others pass through. */
function longhandsOf(property: string, value: string): [string, string][] {
  if (property === "marker") {
    return ["start", "mid", "end"].map((vertex) => [`marker-${vertex}`, value]);
  }
  if (property === "background") return [["background-color", value]];
  if (property === "text-decoration-line") return [["text-decoration", value]];
  const [, modifiers = "", size, , family] =
    (property === "font" && FONT_SHORTHAND.exec(value)) || [];
  if (!size || !family) return [[property, value]];
  return [
    ["font-style", /italic|oblique/.test(modifiers) ? "italic" : "normal"],
    ["font-weight", /bold|[6-9]00/.test(modifiers) ? "bold" : "normal"],
    ["font-size", size],
    ["font-family", family],
  ];
}

/** Writes each declaration into the shape's attributes and style, or records it as a flaw. */
function applyDeclarations(
  declarations: Declarations,
  { name, attributes, style, flaws }: Shape,
  isHtml: boolean,
  rem: number,
): void {
  const outerSize = Number(style["font-size"]);
  for (const [property, value] of declarations) {
    if (UNSET.test(value)) continue;
    const read = PROPERTIES.get(property);
    // "initial" is ignored, except where it would undo a value that an SVG element inherits.
    if (value === "initial" && (isHtml || NOT_INHERITED.test(property) || !read)) continue;
    let plain = read?.(value);
    if (plain && property === "font-size") {
      plain = pixelsOf(FONT_SIZES[plain] ?? plain, outerSize, outerSize, rem)?.toString();
    }
    if (plain !== undefined) attributes[property] = style[property] = plain;
    else if (isGeometry(name, property)) attributes[property] = value;
    else if (!read && (isHtml || hasNoEffect(property, value))) style[property] = value;
    else flaws.push(`"${property}: ${value.slice(0, 40)}" is not applied`);
  }
}
