// Reads the labels that Mermaid and draw.io write as HTML inside a `foreignObject`. Only the styled
// words and the box that they go in are kept: there is no other HTML layout.
import type { LabelRun, SvgLabel } from "../../model/image.js";
import { pixelsOf, plainColor } from "../css/values.js";
import { isShape, type Shape } from "./shapes.js";

const BLOCKS = /^(div|p|li|tr|h\d|pre|ul|ol|table|hr|blockquote)$/;
const UNDRAWN = /^(img|svg|table|math|canvas|video|iframe|input|hr)$/;
/** Roughly what browsers use for `line-height: normal`, as a multiple of the font size. */
const DEFAULT_LINE_HEIGHT = 1.2;

/** Returns a `foreignObject`'s label, if it has words. Adds to `flaws` what cannot be drawn. */
export function labelOf(foreignObject: Shape, flaws: Set<string>): SvgLabel | undefined {
  const lines = linesOf(foreignObject, flaws);
  if (lines.length === 0) return undefined;
  // The elements that wrap all of the text, as in `<div><span>…</span></div>`, decide its place.
  const wrappers: Shape[] = [];
  for (let only = onlyChild(foreignObject); only; only = onlyChild(only)) wrappers.push(only);
  const innermost = (property: string): string | undefined =>
    wrappers.findLast(({ style }) => style[property])?.style[property];
  const offset = (side: string): number =>
    wrappers.reduce(
      (total, { style }) =>
        total +
        (pixelsOf(style[`margin-${side}`]) ?? 0) +
        (pixelsOf(style[`padding-${side}`]) ?? 0),
      0,
    );
  const [x = 0, y = 0, width, height] = ["x", "y", "width", "height"].map((name) =>
    pixelsOf(foreignObject.attributes[name]),
  );

  // A flex box aligns the text in itself. With `display: table…` the text is centred vertically.
  const isFlex = wrappers.some(({ style }) => style.display?.includes("flex"));
  const isTable = wrappers.some(({ style }) => style.display?.startsWith("table"));
  const boxWidth =
    (isFlex ? pixelsOf(innermost("width")) : undefined) ?? width ?? pixelsOf(innermost("width"));
  const size = lines[0]![0]?.size ?? 16;
  const spacing = innermost("line-height") ?? "";
  const background = plainColor(innermost("background-color") ?? "transparent");
  return {
    x: x + offset("left"),
    y: y + offset("top"),
    width: boxWidth ?? 0,
    height: (isFlex ? pixelsOf(innermost("height")) : undefined) ?? height ?? 0,
    alignX: alignmentFraction(
      (isFlex ? innermost("justify-content") : undefined) ?? innermost("text-align"),
    ),
    alignY: isFlex ? alignmentFraction(innermost("align-items")) : isTable ? 0.5 : 0,
    align: alignmentFraction(innermost("text-align")),
    wraps: boxWidth !== undefined && !/^(nowrap|pre)$/.test(innermost("white-space") ?? ""),
    // A bare number is already a multiple of the font size. A length gives NaN, and is divided.
    lineHeight:
      Number(spacing) || (pixelsOf(spacing, size, size) ?? 0) / size || DEFAULT_LINE_HEIGHT,
    background: background === "none" ? undefined : background,
    lines,
  };
}

function onlyChild({ children }: Shape): Shape | undefined {
  const [only, second] = children.filter((child) => isShape(child) || child.trim() !== "");
  return only !== undefined && isShape(only) && second === undefined ? only : undefined;
}

/** Returns the fraction of the spare room that an alignment puts before the text. */
function alignmentFraction(alignment = ""): number {
  if (alignment.includes("center")) return 0.5;
  return /end|right/.test(alignment) ? 1 : 0;
}

/** Splits a label into lines of styled text, at `br`, at blocks and at preserved line ends. */
function linesOf(foreignObject: Shape, flaws: Set<string>): LabelRun[][] {
  const lines: LabelRun[][] = [[]];
  const hasWords = (line: LabelRun[]): boolean => line.some(({ text }) => text.trim() !== "");
  const endLine = (): void => {
    if (hasWords(lines.at(-1)!)) lines.push([]);
  };
  const visit = (shape: Shape): void => {
    const { name, style, children } = shape;
    if (style.display === "none" || style.visibility === "hidden") return;
    if (/^(style|script)$/.test(name)) return;
    for (const flaw of shape.flaws) flaws.add(flaw);
    if (UNDRAWN.test(name)) flaws.add(`<${name}> in a label is not drawn as it is`);
    if (name === "br") lines.push([]);
    if (BLOCKS.test(name)) endLine();
    for (const child of name === "li" ? ["• ", ...children] : children) {
      if (isShape(child)) visit(child);
      else {
        const keepsLines = /^(pre|break-spaces)/.test(style["white-space"] ?? "");
        for (const [index, text] of (keepsLines ? child.split("\n") : [child]).entries()) {
          if (index > 0) lines.push([]);
          lines.at(-1)!.push(runOf(text, style));
        }
      }
    }
    if (BLOCKS.test(name)) endLine();
  };
  visit(foreignObject);
  return lines.slice(0, lines.findLastIndex(hasWords) + 1);
}

function runOf(text: string, style: Shape["style"]): LabelRun {
  return {
    text: text.replace(/[ \t\n]+/g, " "),
    color: style.color ?? "#000",
    size: Number(style["font-size"]),
    family: style["font-family"] ?? "",
    bold: style["font-weight"] === "bold",
    italic: (style["font-style"] ?? "normal") !== "normal",
    decoration: style["text-decoration"] ?? "none",
  };
}
