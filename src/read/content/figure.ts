// Converts an `img` element into a figure, which is a block, or into an icon in a line of text.
import path from "node:path";
import { getOrInsert, sum } from "../../base/collections.js";
import { causeOf } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { collapseSpace } from "../../base/strings.js";
import {
  type Block,
  ICON_TEXT,
  paragraph,
  type Picture,
  span,
  type Span,
} from "../../model/document.js";
import type { Image } from "../../model/image.js";
import { plainText } from "../../model/spans.js";
import { pixelsOf } from "../css/values.js";
import { readImage } from "../images/image.js";
import { decodeDataUrl } from "../source/data-url.js";
import type { Element } from "../source/element.js";
import { hasScheme } from "../source/sandbox.js";
import { positionOf } from "../source/source-text.js";
import { type Context, warnAt } from "./context.js";

/** A picture among text stays in its line up to this size. A larger picture becomes a figure. */
const MAX_ICON_PIXELS = { width: 160, height: 36 };

/** Matches the CSS values that ask for no particular size, such as `auto` or an empty value. */
const NO_SIZE = /^(auto|none|initial|inherit|unset|(fit|max|min)-content)?$/;

/** Returns an image as a figure, or its alternative text if the image cannot be loaded. */
export function figure(element: Element, context: Context): Block[] {
  const loaded = picture(element, context);
  if (loaded) return [{ kind: "figure", ...loaded, link: context.style.link }];
  const { src = "", alt = "" } = element.attributes;
  const text = collapseSpace(alt) || path.posix.basename(displayedSource(src));
  return [paragraph([span(text, { ...context.style, italic: true })], "centered")];
}

/** Returns an image as a span, or `undefined` unless it loads and is small enough for a line. */
export function iconSpan(element: Element, context: Context): Span | undefined {
  // Hold the warnings back, or a picture that is too large would get them again as a figure.
  const warnings: Parameters<typeof warnAt>[] = [];
  const icon = picture(element, context, (...warned) => warnings.push(warned));
  const isSmall =
    icon &&
    !icon.share &&
    icon.height <= MAX_ICON_PIXELS.height &&
    icon.width <= MAX_ICON_PIXELS.width;
  if (!isSmall) return undefined;
  for (const warned of warnings) warnAt(...warned);
  return span(ICON_TEXT, { ...context.style, icon });
}

function picture(element: Element, context: Context, warn = warnAt): Picture | undefined {
  const { src = "", title = "" } = element.attributes;
  const { messages } = context.document;
  try {
    const image = loadImage(src, element, context);
    const alt = collapseSpace(element.attributes.alt || title);
    const lacksAlt = alt === "" || alt === src || alt === path.posix.basename(src);
    if (lacksAlt) context.document.picturesWithoutAlt.push(element);
    return {
      image,
      alt: lacksAlt ? messages.text("unnamedfigure") : alt,
      lacksAlt,
      ...wantedSize(element, image, (what) =>
        warn(context, element, "style", `${what} is not applied`),
      ),
    };
  } catch (thrown) {
    const message = `cannot use the image "${displayedSource(src)}": ${causeOf(thrown)}`;
    warn(context, element, "missing-image", message);
    return undefined;
  }
}

/** Shortens a `data:` address to "data:image/png;base64,…". Any other address is unchanged. */
function displayedSource(src: string): string {
  return src.replace(/^(\s*data:[^,]*,)[^]*/i, "$1…");
}

function loadImage(src: string, element: Element, context: Context): Image {
  const data = decodeDataUrl(src);
  if (!data && hasScheme(src)) throw new Error("only files inside the manual are read");
  const { manual, file, images } = context.document;
  const name = data ? file : manual.files.resolveAddress(file, src);
  return getOrInsert(images, `${context.style.lang} ${data ? src : name}`, () => {
    const bitmaps = [...images.values()].flatMap(({ image }) =>
      image.format === "svg" ? image.images : image,
    );
    if (sum(bitmaps.map(({ width, height }) => width * height)) >= LIMITS.documentPixels) {
      throw new Error(
        `the document's images have reached the limit of ${LIMITS.documentPixels} pixels`,
      );
    }
    const warn = (message: string): void =>
      warnAt(context, element, "svg", `in "${displayedSource(src)}", ${message}`);
    return {
      image: readImage(manual.files, name, warn, { bytes: data, lang: context.style.lang }),
      at: positionOf(element),
    };
  }).image;
}

/** Returns the size that the attributes or the style ask for, in the image's own proportions. */
function wantedSize(
  element: Element,
  image: Image,
  onInvalid: (what: string) => void,
): Pick<Picture, "width" | "height" | "share"> {
  const { attributes } = element;
  const [width, height, maxWidth] = ["width", "height", "max-width"].map((name) => {
    const declaration = new RegExp(`(?:^|;)\\s*${name}\\s*:([^;!]*)`, "i");
    const fromStyle = declaration.exec(attributes.style ?? "")?.[1];
    const value = (fromStyle ?? attributes[name] ?? "").trim().toLowerCase();
    const pixels = pixelsOf(value);
    // Parse again with 100% as 1, so that "50%" becomes the share 0.5 of the available width.
    const share = pixels === undefined ? pixelsOf(value, 0, 1) : undefined;
    if ((pixels ?? share) === undefined && !NO_SIZE.test(value)) {
      onInvalid(`the ${name} "${value}"`);
    }
    return { pixels: pixels ?? 0, share: share && share > 0 ? share : undefined };
  });
  const scale =
    [width!.pixels / image.width, height!.pixels / image.height].find((ratio) => ratio > 0) ?? 1;
  const capped = maxWidth!.pixels > 0 ? Math.min(scale, maxWidth!.pixels / image.width) : scale;
  return { width: image.width * capped, height: image.height * capped, share: width!.share };
}

/**
 * Gives each figure that lacks alternative text the text of its caption: a centred paragraph just
 * after it. The command `check` still warns that the source has no `alt`.
 */
export function describeByCaptions(blocks: Block[]): void {
  blocks.forEach((block, index) => {
    const next = blocks[index + 1];
    if (block.kind !== "figure" || !block.lacksAlt || next?.kind !== "paragraph") return;
    const caption = next.variant === "centered" ? plainText(next.spans).trim() : "";
    if (caption) Object.assign(block, { alt: caption, lacksAlt: false });
  });
}
