import type { Cache } from "../cache/cache.js";
import type { MergePlan, Shortfall } from "../model/merge-plan.js";
import type { Design } from "../template/design.js";
import { GlyphLog } from "../typeset/draw/glyphs.js";
import type { FontLibrary } from "../typeset/text/font-library.js";
import type { CaptionTypesetter } from "./margins/captions.js";
import type { Numbering } from "./numbering.js";
import type { PageMap } from "./page-map.js";
import { type IdRange, ObjectWriter } from "./writer/object-writer.js";

/** What all the fragments of one file are made from. */
export interface MergeEnvironment {
  plan: MergePlan;
  design: Design;
  fonts: FontLibrary;
  pages: PageMap;
  ids: Numbering;
  captions: CaptionTypesetter;
  /** Where finished fragments are kept. Without it, each is made when it is wanted. */
  cache: Cache | undefined;
}

/** What the steps that write with one range of ids share. */
export interface MergeContext extends MergeEnvironment {
  writer: ObjectWriter;
  glyphs: GlyphLog;
  shortfalls: Shortfall[];
  /** A reference to each image and form that was written, by its resource name. */
  xobjects: Record<string, string>;
}

export function contextFor(range: IdRange, environment: MergeEnvironment): MergeContext {
  return {
    ...environment,
    writer: new ObjectWriter(range),
    glyphs: new GlyphLog(),
    shortfalls: [],
    xobjects: {},
  };
}
