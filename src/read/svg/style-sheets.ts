// Gathers the `style` elements of an SVG.
import { Cascade } from "../css/cascade.js";
import type { Supports } from "../css/conditions.js";
import { parseStyleSheet, type StyleRule } from "../css/style-sheet.js";
import { substituteVariables } from "../css/values.js";
import { type Element, rawText } from "../source/element.js";
import { elementsIn } from "../source/select.js";
import { PROPERTIES } from "./properties.js";

const supports: Supports = (property, value) =>
  PROPERTIES.get(property)?.(substituteVariables(value, () => undefined) ?? "") !== undefined;

/** Returns the cascade of an SVG. Each rule that it cannot apply goes into `flaws`. */
export function cascadeOf(root: Element, flaws: Set<string>): Cascade {
  const onSkipped = (head: string): void => {
    flaws.add(`the style rule "${head.slice(0, 40).replace(/\s+/g, " ")}" is not applied`);
  };
  const rulesOf = (sheet: Element): StyleRule[] => {
    const { imports, rules } = parseStyleSheet(rawText(sheet), supports);
    // An imported font is no loss, since a figure's text is set in the book's fonts.
    for (const address of imports) if (!/font/i.test(address)) onSkipped(`@import ${address}`);
    return rules;
  };
  return new Cascade(root, { sheets: sheetsIn(root), rulesOf, onSkipped, syntax: "xml" });
}

function sheetsIn(element: Element): Element[] {
  return /^(\w+:)?style$/.test(element.name) ? [element] : elementsIn(element).flatMap(sheetsIn);
}
