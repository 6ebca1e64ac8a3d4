import path from "node:path";
import { remember, sum } from "../../base/collections.js";
import { causeOf } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { type Block, paragraph, span } from "../../model/document.js";
import type { Image } from "../../model/image.js";
import type { Element } from "../source/element.js";
import { readImage } from "../images/image.js";
import { hasScheme, resolveName } from "../source/sandbox.js";
import { type Context, warnAt } from "./context.js";

/** An image, or its alternative text if it cannot be had. */
export function figure(element: Element, context: Context): Block[] {
  const { src = "", alt = "" } = element.attributes;
  const description = alt.trim() || path.posix.basename(src);
  try {
    const image = loadImage(src, context);
    return [{ kind: "figure", image, alt: description, ...wantedSize(element, image) }];
  } catch (thrown) {
    warnAt(context, element, "missing-image", `cannot use the image "${src}": ${causeOf(thrown)}`);
    const style = { ...context.style, italic: true };
    return [paragraph([span(description.replace(/\s+/g, " "), style)], "centered")];
  }
}

function loadImage(src: string, { document }: Context): Image {
  if (hasScheme(src)) throw new Error("only files inside the manual are read");
  const { files } = document.manual;
  const written = resolveName(document.file, src);
  const name = src.includes("%") && !files.exists(written) ? decodeURIComponent(written) : written;
  return remember(document.images, name, () => {
    const used = sum([...document.images.values()].map(({ width, height }) => width * height));
    if (used >= LIMITS.documentPixels) {
      throw new Error(
        `the document's images have reached the limit of ${LIMITS.documentPixels} pixels`,
      );
    }
    return readImage(files.read(name, LIMITS.imageBytes));
  });
}

/** The size that the element asks for, in the image's own proportions. */
function wantedSize(element: Element, image: Image): { width: number; height: number } {
  const { width, height } = element.attributes;
  const scales = [Number(width) / image.width, Number(height) / image.height];
  const scale = scales.find((candidate) => candidate > 0 && Number.isFinite(candidate)) ?? 1;
  return { width: image.width * scale, height: image.height * scale };
}
