import type { Binding } from "../model/binding.js";
import type { Design } from "../model/design.js";
import type { GlyphLog } from "../pdf/glyphs.js";
import type { Lettering } from "./lettering.js";
import type { PageMap } from "./page-map.js";
import type { PdfFile } from "./pdf-file.js";

/** What every step of one binding shares. */
export interface Workshop {
  binding: Binding;
  design: Design;
  file: PdfFile;
  pages: PageMap;
  lettering: Lettering;
  glyphs: GlyphLog;
}

/** Printers cannot reach closer to the edge of the paper than this. */
export const UNPRINTABLE_EDGE = 19;
