// The tasks that read the logos for the cover and the running heads (page headers and footers).
import { realpathSync } from "node:fs";
import path from "node:path";
import { causeOf, InputError, warning } from "../base/diagnostic.js";
import { LIMITS } from "../base/limits.js";
import { type Picture, POINTS_PER_PIXEL } from "../model/document.js";
import type { Image } from "../model/image.js";
import { readImage } from "../read/images/image.js";
import { hasWhiteLettering } from "../read/images/png.js";
import type { TaskContext } from "./context.js";

/** The box that a logo is fitted into, in the pixels that figures are measured in. */
const MAX_LOGO_SIZE = { width: 270, height: 100 };
/** The scale at which an image prints at 200 dots to the inch, which counts as sharp. */
const PRINT_SCALE = 72 / 200 / POINTS_PER_PIXEL;
/** The least length of an emblem's longer side once it is scaled, in pixels: about 4.5 cm. */
const MIN_EMBLEM_SIZE = 192;

export interface Logo {
  picture: Picture;
  /** Whether the logo has white lettering, which needs a dark background. */
  needsDarkBackground: boolean;
}

/**
 * Reads the manual's emblem, such as httpd's feather, as the cover's logo. Returns `undefined` if
 * the image is too small to print sharply or, with a warning, if it cannot be read.
 */
export function readEmblem(
  { root, file }: { root: string; file: string },
  context: TaskContext,
): Logo | undefined {
  const { files } = context.manualAt(root);
  try {
    const image = readImage(files, file, () => {});
    const picture = fitLogo(image, PRINT_SCALE);
    if (Math.max(picture.width, picture.height) < MIN_EMBLEM_SIZE) return undefined;
    // Only a PNG image has the field `alpha`.
    const needsDarkBackground =
      "alpha" in image && hasWhiteLettering(files.read(file, LIMITS.imageBytes));
    return { picture, needsDarkBackground };
  } catch (thrown) {
    const message = `the cover has no emblem: ${causeOf(thrown)}`;
    context.report(warning("missing-image", message, { file }));
    return undefined;
  }
}

/** Reads a logo that the template names, and throws if the image cannot be used. */
export function readTemplateLogo(logoPath: string, context: TaskContext): Logo {
  const warn = (message: string): void =>
    context.report(warning("svg", message, { file: logoPath }));
  try {
    const file = realpathSync.native(logoPath);
    const image = readImage(context.manualAt(path.dirname(file)).files, path.basename(file), warn);
    return { picture: fitLogo(image, Infinity), needsDarkBackground: false };
  } catch (thrown) {
    throw new InputError("template", `cannot use the logo: ${causeOf(thrown)}`, { file: logoPath });
  }
}

/** Scales an image to fit the logo's box, but by no more than `maxScale`. */
function fitLogo(image: Image, maxScale: number): Picture {
  const scale = Math.min(
    maxScale,
    MAX_LOGO_SIZE.width / image.width,
    MAX_LOGO_SIZE.height / image.height,
  );
  return { image, alt: "", width: image.width * scale, height: image.height * scale };
}
