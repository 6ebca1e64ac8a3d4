import type { Design } from "../model/design.js";
import type { MergePlan, Shortfall } from "../model/merge-plan.js";
import type { GlyphLog } from "../typeset/draw/glyphs.js";
import type { SharedFonts } from "./fonts.js";
import type { Form } from "./import/form.js";
import type { Layers } from "./import/layers.js";
import type { CaptionSetter } from "./margins/captions.js";
import type { PageMap } from "./page-map.js";
import type { PageTree } from "./page-tree.js";
import type { TagTree } from "./tag-tree.js";
import type { PdfFile } from "./writer/pdf-file.js";

/** What every step of one merge shares. */
export interface MergeContext {
  plan: MergePlan;
  design: Design;
  file: PdfFile;
  pages: PageMap;
  pageTree: PageTree;
  tagTree: TagTree;
  fonts: SharedFonts;
  layers: Layers;
  form: Form;
  captions: CaptionSetter;
  glyphs: GlyphLog;
  shortfalls: Shortfall[];
  /** A reference to each image and form written so far, by its resource name. */
  xobjects: Record<string, string>;
}

/** Printers cannot reach closer to the edge of the paper than this. */
export const UNPRINTABLE_EDGE = 19;
