// Reads an SVG inside the sandbox, and rewrites it so that drawing it needs nothing else.
import { remember, sum } from "../../base/collections.js";
import { causeOf } from "../../base/diagnostic.js";
import { sha256 } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";
import { escapeMarkup } from "../../base/strings.js";
import type { PixelImage, SvgImage } from "../../model/image.js";
import { type Element, isElement, type Node, textOf } from "../source/element.js";
import { hasScheme, resolveName, type Sandbox } from "../source/sandbox.js";
import { parseFile } from "../xml/parse.js";
import { plainDeclarations, plainStyleSheet, plainValue } from "./svg-style.js";

const DRAWN = new Set(
  `svg g defs use symbol a image style rect circle ellipse line polyline polygon path text tspan
  textPath marker clipPath mask pattern linearGradient radialGradient stop`.split(/\s+/),
);
/** Nothing of these shows in a still picture. A filter is reported where it is used. */
const UNSEEN = new Set(["title", "desc", "metadata", "script", "view", "filter"]);
const PIXELS_PER_UNIT: Record<string, number> = {
  "": 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
  em: 16,
};
/** What CSS gives a picture that states no size. */
const DEFAULT_SIZE = { width: 300, height: 150 };

interface Reading {
  files: Sandbox;
  name: string;
  readPixels: (bytes: Buffer) => PixelImage;
  images: Map<string, PixelImage>;
  flaws: Set<string>;
}

export function readSvg(
  files: Sandbox,
  name: string,
  readPixels: Reading["readPixels"],
  warn: (message: string) => void,
): SvgImage {
  const { root } = parseFile(files, name, ({ message }) => warn(message));
  if (localName(root) !== "svg") throw new Error("it is not a PNG, GIF, JPEG or SVG file");
  checkExpansion(root);
  const { width, height, viewBox } = sizeOf(root);
  const reading: Reading = { files, name, readPixels, images: new Map(), flaws: new Set() };
  const attributes = { ...root.attributes, width: String(width), height: String(height), viewBox };
  const markup = rewrite({ ...root, attributes }, reading);
  reading.flaws.forEach((flaw) => warn(flaw));
  const images = [...reading.images.values()];
  return { format: "svg", id: sha256(markup).slice(0, 16), width, height, markup, images };
}

function localName({ name }: Element): string {
  return name.replace(/^svg:/, "");
}

function sizeOf({ attributes }: Element): { width: number; height: number; viewBox?: string } {
  const [width, height] = [attributes.width, attributes.height].map((written = "") => {
    const [, count, unit = ""] = /^\s*([\d.e+]+?)([a-z]{2})?\s*$/.exec(written) ?? [];
    return Number(count) * (PIXELS_PER_UNIT[unit] ?? NaN) || undefined;
  });
  const { viewBox } = attributes;
  const [, , across = 0, down = 0] =
    viewBox
      ?.trim()
      .split(/[\s,]+/)
      .map(Number) ?? [];
  if (!(across > 0 && down > 0)) {
    return { width: width ?? DEFAULT_SIZE.width, height: height ?? DEFAULT_SIZE.height };
  }
  const scale = width ? width / across : (height ?? down) / down;
  return { width: across * scale, height: height ?? down * scale, viewBox };
}

function rewrite(node: Node, reading: Reading): string {
  if (!isElement(node)) return escapeMarkup(node);
  const name = localName(node);
  if (name === "switch") {
    const attributes = node.attributes;
    return rewrite({ ...node, name: "g", attributes, children: firstUsable(node) }, reading);
  }
  // Editors keep their own notes in other namespaces.
  if (UNSEEN.has(name) || name.includes(":")) return "";
  if (!DRAWN.has(name)) {
    reading.flaws.add(`<${name}> is not drawn`);
    return "";
  }
  const attributes = Object.entries(node.attributes).map(([key, value = ""]) => {
    const kept = rewriteAttribute(name, key, value, reading);
    return kept === undefined || /[^\w:.-]/.test(key) ? "" : ` ${key}="${escapeMarkup(kept)}"`;
  });
  if (
    name === "image" &&
    !attributes.some((text) => text.startsWith(" href") || text.includes(":href"))
  ) {
    return "";
  }
  const content =
    name === "style"
      ? escapeMarkup(plainStyleSheet(textOf(node), reading.flaws))
      : node.children.map((child) => rewrite(child, reading)).join("");
  return `<${name}${attributes.join("")}>${content}</${name}>`;
}

function firstUsable({ children }: Element): Node[] {
  const usable = children.filter(isElement).find((child) => {
    const { requiredExtensions, systemLanguage } = child.attributes;
    const isWanted = requiredExtensions === undefined && (systemLanguage ?? "en").includes("en");
    return isWanted && DRAWN.has(localName(child));
  });
  return usable ? [usable] : [];
}

function rewriteAttribute(
  element: string,
  key: string,
  value: string,
  reading: Reading,
): string | undefined {
  if (key === "style") return plainDeclarations(value, reading.flaws);
  if (!/^(\w+:)?href$/.test(key)) return plainValue(key, value, reading.flaws);
  if (element === "a") return undefined; // A picture is not clickable in a browser either.
  if (element === "image") return embedImage(value.trim(), reading);
  if (value.startsWith("#")) return value;
  reading.flaws.add(`"${value}" is in another file, and is not drawn`);
  return undefined;
}

function embedImage(
  address: string,
  { files, name, readPixels, images, flaws }: Reading,
): string | undefined {
  const inline = /^data:[^,]*;base64,/i.exec(address);
  try {
    if (!inline && hasScheme(address)) throw new Error("only files inside the manual are read");
    if (sum([...images.values()].map(({ width, height }) => width * height)) > LIMITS.imagePixels) {
      throw new Error(`the figure's images have reached the limit of ${LIMITS.imagePixels} pixels`);
    }
    const bytes = inline
      ? Buffer.from(address.slice(inline[0].length), "base64")
      : files.read(resolveName(name, decodeURIComponent(address)), LIMITS.imageBytes);
    return remember(images, sha256(bytes), () => readPixels(bytes)).id;
  } catch (thrown) {
    flaws.add(`the image "${address.slice(0, 60)}" in it is not drawn: ${causeOf(thrown)}`);
    return undefined;
  }
}

/** References can nest, so a short file can ask for more drawing than could ever be done. */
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
    counts.set(element, Infinity); // Met again only in a cycle.
    const used = Object.entries(element.attributes).flatMap(([key, value = ""]) => {
      const isLink = key.endsWith("href") && localName(element) !== "a";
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
