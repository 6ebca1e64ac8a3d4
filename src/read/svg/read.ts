// read/svg/ rewrites an SVG into the plain, self-contained form that svg-to-pdfkit draws correctly.
// It resolves styles (shapes.ts), adapts markers, reads embedded images and writes the markup again
// (markup.ts). A "flaw" is a message about something not drawn as a browser would draw it.
import { getOrInsert, sum } from "../../base/collections.js";
import { causeOf } from "../../base/diagnostic.js";
import { digestOf, sha256 } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";
import type { PixelImage, SvgImage } from "../../model/image.js";
import { pixelsOf, plainColor } from "../css/values.js";
import { decodeDataUrl } from "../source/data-url.js";
import { type Element, isElement } from "../source/element.js";
import { hasScheme, type Sandbox } from "../source/sandbox.js";
import { parseBytes } from "../xml/parse.js";
import { adaptMarkers } from "./markers.js";
import { markupOf, type MarkupState } from "./markup.js";
import { type Shape, styledTree } from "./shapes.js";

/** The size in pixels that CSS gives an image that has none. */
const DEFAULT_SIZE = { width: 300, height: 150 };
/** How many flaws the warning spells out. The rest are only counted, which keeps it short. */
const MAX_FLAWS_NAMED = 4;

interface SvgContext {
  files: Sandbox;
  /** The file that relative addresses in the SVG are resolved against. */
  name: string;
  /** The language of the text around the figure. */
  lang: string;
  readPixels: (bytes: Buffer) => PixelImage;
}

/** Reads and rewrites an SVG. `warn` is called at most once, with a summary of all the flaws. */
export function readSvg(
  bytes: Buffer,
  context: SvgContext,
  warn: (message: string) => void,
): SvgImage {
  const flaws = new Set<string>();
  const { root, sources } = parseBytes(bytes, context.files, context.name, ({ message }) =>
    flaws.add(message),
  );
  if (!/^(svg:)?svg$/.test(root.name)) throw new Error("it is not a PNG, GIF, JPEG or SVG file");
  checkExpansion(root);
  if (sources[0]!.text.includes("<?xml-stylesheet")) {
    flaws.add("a linked style sheet is not applied");
  }
  const tree = styledTree(root, flaws);
  const { width, height, viewBox } = sizeOf(tree);
  const size = { width: String(width), height: String(height), viewBox };
  Object.assign(tree.attributes, size, { x: undefined, y: undefined });
  addBackground(tree, viewBox ?? `0 0 ${width} ${height}`, flaws);
  adaptMarkers(tree);

  const images = new Map<string, PixelImage>();
  const state: MarkupState = {
    lang: context.lang,
    // Any word after a "#" counts as a possible reference.
    referencedIds: new Set(sources.flatMap(({ text }) => text.match(/(?<=#)[^\s"')]+/g) ?? [])),
    labels: [],
    flaws,
    embed: (address) => embedImage(address, context, images, flaws),
  };
  const markup = markupOf(tree, state);
  const more = flaws.size > MAX_FLAWS_NAMED ? `; and ${flaws.size - MAX_FLAWS_NAMED} more` : "";
  if (flaws.size > 0) warn([...flaws].slice(0, MAX_FLAWS_NAMED).join("; ") + more);
  const { labels } = state;
  return {
    format: "svg",
    id: digestOf([markup, labels]).slice(0, 16),
    width,
    height,
    markup,
    labels,
    images: [...images.values()],
  };
}

/** Returns the size in pixels, and the `viewBox` if valid. The box fills in a missing side. */
function sizeOf({ attributes }: Shape): { width: number; height: number; viewBox?: string } {
  const [width, height] = [attributes.width, attributes.height].map(
    (length) => Math.max(0, pixelsOf(length) ?? 0) || undefined,
  );
  const { viewBox } = attributes;
  const [, , boxWidth = 0, boxHeight = 0] = numbersIn(viewBox ?? "");
  const isBoxValid = boxWidth > 0 && boxHeight > 0; // False for NaN too.
  if (!isBoxValid) {
    return { width: width ?? DEFAULT_SIZE.width, height: height ?? DEFAULT_SIZE.height };
  }
  const scale = width ? width / boxWidth : (height ?? boxHeight) / boxHeight;
  return { width: boxWidth * scale, height: height ?? boxHeight * scale, viewBox };
}

function numbersIn(list: string): number[] {
  return list
    .trim()
    .split(/[\s,]+/)
    .map(Number);
}

/** Draws the root's CSS background colour, if any, as a rectangle behind all other shapes. */
function addBackground(root: Shape, viewBox: string, flaws: Set<string>): void {
  const color = root.style["background-color"] ?? "none";
  const fill = color === "none" ? color : plainColor(color);
  if (fill === undefined) flaws.add(`the background "${color.slice(0, 40)}" is not drawn`);
  if (fill === undefined || fill === "none") return;
  // Reach far beyond the view box, since a viewport of other proportions shows more than the box.
  const [x = 0, y = 0, width = 0, height = 0] = numbersIn(viewBox);
  const reach = 4 * Math.max(width, height);
  const side = `${3 * reach}`;
  const box = { x: `${x - reach}`, y: `${y - reach}`, width: side, height: side };
  const attributes = { ...box, fill, stroke: "none", "fill-opacity": "1" };
  const { element } = root;
  root.children.unshift({ name: "rect", element, attributes, style: {}, flaws: [], children: [] });
}

/** Reads an `image`'s pixels into `images` and returns their id, or else records a flaw. */
function embedImage(
  address: string,
  { files, name, readPixels }: SvgContext,
  images: Map<string, PixelImage>,
  flaws: Set<string>,
): string | undefined {
  try {
    const inline = decodeDataUrl(address);
    if (!inline && hasScheme(address)) throw new Error("only files inside the manual are read");
    if (sum([...images.values()].map(({ width, height }) => width * height)) > LIMITS.imagePixels) {
      throw new Error(`the figure's images have reached the limit of ${LIMITS.imagePixels} pixels`);
    }
    const bytes = inline ?? files.read(files.resolveAddress(name, address), LIMITS.imageBytes);
    return getOrInsert(images, sha256(bytes), () => readPixels(bytes)).id;
  } catch (thrown) {
    flaws.add(`the image "${address.slice(0, 60)}" in it is not drawn: ${causeOf(thrown)}`);
    return undefined;
  }
}

/**
 * Throws if the SVG has too many shapes once its references are followed, or has a cycle.
 * References multiply: nine groups that each `use` the one before ten times make a billion shapes.
 */
function checkExpansion(root: Element): void {
  const byId = new Map<string, Element>();
  const gather = (element: Element): void => {
    const { id } = element.attributes;
    if (id !== undefined && !byId.has(id)) byId.set(id, element);
    element.children.filter(isElement).forEach(gather);
  };
  gather(root);
  const counts = new Map<Element, number>();
  const count = (element: Element): number => {
    if (counts.has(element)) return counts.get(element)!;
    counts.set(element, Infinity); // Only a cycle reads this value before it is replaced.
    const used = Object.entries(element.attributes).flatMap(([key, value = ""]) => {
      const isLink = key.endsWith("href") && !/^(svg:)?a$/.test(element.name);
      // A reference is `href="#id"`, except on an `a`, or `url(#id)` in any other attribute.
      const ids = value.matchAll(isLink ? /^#(.+)/g : /url\(['"]?#([^)'"]+)/g);
      return [...ids].flatMap(([, id]) => byId.get(id!) ?? []);
    });
    counts.set(element, 1 + sum([...element.children.filter(isElement), ...used].map(count)));
    return counts.get(element)!;
  };
  if (count(root) > LIMITS.svgShapes) {
    throw new Error(
      `it refers to itself, or has more than the limit of ${LIMITS.svgShapes} shapes`,
    );
  }
}
