import { realpathSync } from "node:fs";
import path from "node:path";
import { remember } from "../base/collections.js";
import { causeOf, InputError, warning } from "../base/diagnostic.js";
import { LIMITS } from "../base/limits.js";
import { type Block, type Picture, POINTS_PER_PIXEL } from "../model/document.js";
import type { Image } from "../model/image.js";
import type { MergePlan } from "../model/merge-plan.js";
import { ENGLISH } from "../read/manual/language.js";
import { Sandbox } from "../read/source/sandbox.js";
import type { Run } from "../run/run.js";
import type { SourceTree } from "./source-tree.js";

/** That of newer manuals first. */
const EMBLEMS = ["images/httpd_logo.png", "images/feather.png"];
// In pixels as a figure counts them. An emblem is sharp if it has enough at 200 dots to the inch.
const COVER_LOGO = { width: 270, height: 100 };
const PRINT_SCALE = 72 / 200 / POINTS_PER_PIXEL;
const NARROWEST_EMBLEM = 192;

export interface CoverLogo {
  picture: Picture;
  /** Whether it has white lettering, which needs a dark ground. */
  isForDark: boolean;
}

const coverLogos = new WeakMap<SourceTree, Promise<CoverLogo | undefined>>();

/** The template's logo for the cover, or else the manual's own emblem. */
export async function coverLogo(tree: SourceTree, alt: string): Promise<CoverLogo | undefined> {
  const logo = await remember(coverLogos, tree, () => readCoverLogo(tree));
  return logo && { ...logo, picture: { ...logo.picture, alt } };
}

async function readCoverLogo({ manual, run }: SourceTree): Promise<CoverLogo | undefined> {
  const choice = run.design.logo.cover;
  if (typeof choice === "string") {
    return { picture: fitted(await templateImage(choice, run), Infinity), isForDark: false };
  }
  const file = choice && manual.hasSitemap() && EMBLEMS.find((name) => manual.files.exists(name));
  if (!file) return undefined;
  const [{ readImage }, { hasWhiteLettering }] = await Promise.all([
    import("../read/images/image.js"),
    import("../read/images/png.js"),
  ]);
  try {
    const emblem = fitted(
      readImage(manual.files, file, () => {}),
      PRINT_SCALE,
    );
    if (Math.max(emblem.width, emblem.height) < NARROWEST_EMBLEM) return undefined;
    const isForDark =
      "alpha" in emblem.image && hasWhiteLettering(manual.files.read(file, LIMITS.imageBytes));
    return { picture: emblem, isForDark };
  } catch (thrown) {
    run.log.under(manual.files.root)(
      warning("missing-image", `the cover has no emblem: ${causeOf(thrown)}`, { file }),
    );
    return undefined;
  }
}

const headLogos = new WeakMap<Run, Promise<MergePlan["logo"]>>();

/** The logo of the running heads, as a part from which the merge takes the image. */
export function headLogo(run: Run): Promise<MergePlan["logo"]> {
  return remember(headLogos, run, async () => {
    const choice = run.design.logo.runningHead;
    if (!choice) return undefined;
    const picture = fitted(await templateImage(choice, run), Infinity);
    const blocks: Block[] = [{ kind: "figure", ...picture }];
    const part = await run.call("generated", { title: "", lang: ENGLISH, blocks });
    return (
      part && { file: part.file, id: picture.image.id, aspect: picture.width / picture.height }
    );
  });
}

function fitted(image: Image, largestScale: number): Picture {
  const scale = Math.min(
    largestScale,
    COVER_LOGO.width / image.width,
    COVER_LOGO.height / image.height,
  );
  return { image, alt: "", width: image.width * scale, height: image.height * scale };
}

async function templateImage(written: string, run: Run): Promise<Image> {
  const { readImage } = await import("../read/images/image.js");
  const warn = (message: string): void =>
    run.log.under(".")(warning("svg", message, { file: written }));
  try {
    const file = realpathSync.native(written);
    return readImage(new Sandbox(path.dirname(file), run.noteInput), path.basename(file), warn);
  } catch (thrown) {
    throw new InputError("template", `cannot use the logo: ${causeOf(thrown)}`, { file: written });
  }
}
