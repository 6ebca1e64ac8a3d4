import { deflateSync } from "node:zlib";
import type { Page } from "../layout/page.js";
import type { Design } from "../../model/design.js";
import type { Document } from "../../model/document.js";
import type { Image } from "../../model/image.js";
import { drawPage, type PartLog } from "./draw-page.js";
import { GlyphLog } from "./glyphs.js";
import type { PageDetail, Part } from "../../model/part.js";
import { StructureLog } from "./structure.js";

/** Draws and compresses pages as they come. `missing` has the characters that no font had. */
export async function writePart(
  { title, lang }: Document,
  pages: Iterable<Page>,
  paper: Design["paper"],
): Promise<{ part: Part; missing: number[] }> {
  const log: PartLog = {
    pageHeight: paper.height,
    glyphs: new GlyphLog(),
    structure: new StructureLog(),
    summary: { title, lang, pageCount: 0, anchors: [], bookmarks: [], mentions: [] },
  };
  const details: PageDetail[] = [];
  const contents: Uint8Array[] = [];
  const images = new Map<string, Image>();
  for (const page of pages) {
    const drawn = drawPage(page, log);
    const content = Buffer.from(drawn.content, "latin1");
    contents.push(drawn.detail.slots.length > 0 ? content : deflateSync(content, { level: 5 }));
    details.push(drawn.detail);
    for (const image of drawn.images) images.set(image.id, image);
  }
  const part = {
    summary: log.summary,
    detail: { pages: details, structure: log.structure.finish(), glyphs: log.glyphs.table() },
    images:
      images.size > 0
        ? await (await import("./images.js")).writeImages([...images.values()])
        : new Uint8Array(),
    contents,
  };
  return { part, missing: [...log.glyphs.missing] };
}
