// The state that the steps of a merge share.
import type { Cache } from "../cache/cache.js";
import type { MergePlan, Shortfall } from "../model/merge-plan.js";
import type { Design } from "../template/design.js";
import { GlyphLog } from "../typeset/draw/glyphs.js";
import type { FontLibrary } from "../typeset/text/font-library.js";
import type { CaptionTypesetter } from "./margins/captions.js";
import type { Numbering } from "./numbering.js";
import type { PageMap } from "./page-map.js";
import { type IdRange, ObjectWriter } from "./writer/object-writer.js";

/** The inputs that are common to all the fragments (runs of finished objects) of one file. */
export interface MergeEnvironment {
  plan: MergePlan;
  design: Design;
  fonts: FontLibrary;
  pages: PageMap;
  ids: Numbering;
  captions: CaptionTypesetter;
  cache: Cache | undefined;
}

/** A context adds a writer for one range of object ids, and collects what was written with it. */
export interface MergeContext extends MergeEnvironment {
  writer: ObjectWriter;
  /** The glyphs drawn so far, which the embedded fonts must include. */
  glyphs: GlyphLog;
  shortfalls: Shortfall[];
  /** A PDF reference to each image or reusable drawing that was written, by its resource name. */
  xobjects: Record<string, string>;
}

export function contextFor(range: IdRange, environment: MergeEnvironment): MergeContext {
  const writer = new ObjectWriter(range);
  return { ...environment, writer, glyphs: new GlyphLog(), shortfalls: [], xobjects: {} };
}
