// Reads the pictures of the cover and the running heads.
import { realpathSync } from "node:fs";
import path from "node:path";
import { causeOf, InputError, warning } from "../base/diagnostic.js";
import { LIMITS } from "../base/limits.js";
import { type Picture, POINTS_PER_PIXEL } from "../model/document.js";
import type { Image } from "../model/image.js";
import { readImage } from "../read/images/image.js";
import { hasWhiteLettering } from "../read/images/png.js";
import type { TaskContext } from "./context.js";

// In pixels as a figure counts them. An emblem is sharp if it has enough at 200 dots to the inch.
const COVER_LOGO = { width: 270, height: 100 };
const PRINT_SCALE = 72 / 200 / POINTS_PER_PIXEL;
const NARROWEST_EMBLEM = 192;

export interface Logo {
  picture: Picture;
  /** Whether it has white lettering, which needs a dark ground. */
  isForDark: boolean;
}

/** The manual's own picture, if it is good enough for a cover. */
export function emblem(
  { root, file }: { root: string; file: string },
  context: TaskContext,
): Logo | undefined {
  const { files } = context.manualAt(root);
  try {
    const image = readImage(files, file, () => {});
    const picture = fitted(image, PRINT_SCALE);
    if (Math.max(picture.width, picture.height) < NARROWEST_EMBLEM) return undefined;
    const isForDark = "alpha" in image && hasWhiteLettering(files.read(file, LIMITS.imageBytes));
    return { picture, isForDark };
  } catch (thrown) {
    context.report(
      warning("missing-image", `the cover has no emblem: ${causeOf(thrown)}`, { file }),
    );
    return undefined;
  }
}

export function templateLogo(written: string, context: TaskContext): Logo {
  const warn = (message: string): void =>
    context.report(warning("svg", message, { file: written }));
  try {
    const file = realpathSync.native(written);
    const image = readImage(context.manualAt(path.dirname(file)).files, path.basename(file), warn);
    return { picture: fitted(image, Infinity), isForDark: false };
  } catch (thrown) {
    throw new InputError("template", `cannot use the logo: ${causeOf(thrown)}`, { file: written });
  }
}

function fitted(image: Image, largestScale: number): Picture {
  const scale = Math.min(
    largestScale,
    COVER_LOGO.width / image.width,
    COVER_LOGO.height / image.height,
  );
  return { image, alt: "", width: image.width * scale, height: image.height * scale };
}
