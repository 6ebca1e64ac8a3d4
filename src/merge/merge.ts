// merge/ joins chapter PDFs (one for each document) and the user's own PDFs into the final file. It
// first settles every page number and object id. It then turns one PDF at a time into a fragment
// (a run of the file's bytes), adding links, tags for screen readers, and running heads (page
// headers and footers). Fonts and navigation come last.
import type { Conformance, MergePlan, Shortfall } from "../model/merge-plan.js";
import { fontName } from "../typeset/draw/canvas.js";
import { dictionary, reference, textString } from "../typeset/draw/syntax.js";
import { chapterFragment } from "./chapter-fragment.js";
import { cachedFragment } from "./cached-fragment.js";
import { contextFor, type MergeContext, type MergeEnvironment } from "./context.js";
import type { UserPdfCopier } from "./user-pdfs.js";
import { CaptionTypesetter } from "./margins/captions.js";
import { WATERMARK, writeWatermark } from "./margins/watermark.js";
import { standardsMet, languageTag, writeMetadata, writeOutputIntents } from "./metadata.js";
import { pageLabels, writeDestinations, writeOutline } from "./navigation.js";
import { FIXED_IDS } from "./numbering.js";
import { PageMap } from "./page-map.js";
import { writePage, writePageTree } from "./page-tree.js";
import { type TagRoots, writeTagTree } from "./tag-tree.js";
import { PdfFile } from "./writer/pdf-file.js";

export interface Merged {
  pages: number;
  bytes: number;
  sha256: string;
  /** The standards that the file claims to meet. `shortfalls` says why it claims no others. */
  conformance: Conformance[];
  shortfalls: Shortfall[];
  /** The code points that no font has, among the text that the merge adds, such as page headers. */
  missing: number[];
}

/** The most objects that embedding one font face takes, with its share of an object stream. */
const OBJECTS_PER_FACE = 8;

/** Writes the PDF that a plan describes to `output`, with one input PDF in memory at a time. */
export async function merge(
  plan: MergePlan,
  output: string,
  { design, fonts, cache }: Pick<MergeEnvironment, "design" | "fonts" | "cache">,
): Promise<Merged> {
  const pages = new PageMap(plan, design, fonts.faceCount);
  const { ids } = pages;
  const captions = new CaptionTypesetter(fonts, plan.lang, design.typographicQuotes);
  const file = new PdfFile(output);
  try {
    const context = contextFor(ids.rest(), { plan, design, fonts, pages, ids, captions, cache });
    const { writer, glyphs, shortfalls } = context;
    if (design.watermark) context.xobjects[WATERMARK] = writeWatermark(context);
    if (plan.logo) await (await import("./chapter-pages.js")).addLogo(plan.logo.file, context);

    const { tags, userPdfs } = await addPdfs(file, context);
    await addFonts(file, context);

    const conformance = standardsMet(shortfalls);
    const { info, xmp } = writeMetadata(writer, plan, conformance);
    const written = file.finish(writer, writeCatalog(xmp, tags, userPdfs, context), info);
    const missing = [...glyphs.missingCharacters];
    return { pages: pages.pageCount, ...written, conformance, shortfalls, missing };
  } finally {
    file.close();
  }
}

/** Copies every planned PDF into the file, and writes blank pages in the gaps between them. */
async function addPdfs(
  file: PdfFile,
  context: MergeContext,
): Promise<{ tags: TagRoots[]; userPdfs: UserPdfCopier | undefined }> {
  const tags: TagRoots[] = [];
  let userPdfs: UserPdfCopier | undefined;
  let page = 0;
  for (const pdf of context.pages.pdfs) {
    for (; page < pdf.firstPage; page++) writePage(page, {}, context);
    page += pdf.pageCount;
    if (pdf.isUserPdf) {
      userPdfs ??= new (await import("./user-pdfs.js")).UserPdfCopier();
      await userPdfs.add(pdf, context);
      file.add(context.writer.take());
    } else {
      const { notes, ...fragment } = await chapterFragment(pdf, context);
      file.add(fragment);
      context.glyphs.add(notes.glyphs);
      for (const codePoint of notes.missing) context.glyphs.missingCharacters.add(codePoint);
      context.shortfalls.push(...notes.shortfalls);
      Object.assign(context.xobjects, notes.xobjects);
      tags.push(notes.tags);
    }
  }
  for (; page < context.pages.pageCount; page++) writePage(page, {}, context);
  return { tags, userPdfs };
}

/**
 * Embeds the fonts, now that all the glyphs in use are known. Then writes the dictionary of fonts
 * and images that all pages share, except those of the user's PDFs.
 */
async function addFonts(file: PdfFile, context: MergeContext): Promise<void> {
  const { writer, ids, glyphs, xobjects, cache } = context;
  const table = glyphs.table();
  const count = table.length * OBJECTS_PER_FACE;
  const first = writer.reserve(count);
  const fragment = await cachedFragment(cache, {
    key: [first, table],
    async make() {
      const { embedFonts } = await import("./fonts/embed.js");
      const fontContext = contextFor({ first, end: first + count }, context);
      embedFonts(table, fontContext);
      return { ...fontContext.writer.take(), notes: null };
    },
  });
  file.add(fragment);

  const fonts: Record<string, string> = {};
  for (const [face] of table) fonts[fontName(face)] = reference(ids.fontId(face));
  const resources = { Font: dictionary(fonts), XObject: dictionary(xobjects) };
  writer.put(dictionary(resources), FIXED_IDS.resources);
}

/** Writes the PDF's root object and the trees that hang from it, and returns its id. */
function writeCatalog(
  xmp: number,
  tags: TagRoots[],
  userPdfs: UserPdfCopier | undefined,
  context: MergeContext,
): number {
  const { plan, design, writer, pages } = context;
  const destinations = writeDestinations(writer, pages, plan.kind);
  const catalog = dictionary({
    Type: "/Catalog",
    Pages: reference(writePageTree(context)),
    PageLabels: pageLabels(pages),
    PageMode: "/UseOutlines",
    PageLayout: design.duplex ? "/TwoPageRight" : undefined,
    Outlines: reference(writeOutline(writer, pages, plan.kind)),
    Names: destinations && dictionary({ Dests: reference(destinations) }),
    StructTreeRoot: reference(writeTagTree(tags, context)),
    OCProperties: userPdfs?.layers.finish(),
    AcroForm: userPdfs?.form.finish(),
    MarkInfo: dictionary({ Marked: "true" }),
    Lang: textString(languageTag(plan.lang)),
    OutputIntents: writeOutputIntents(writer),
    Metadata: reference(xmp),
    ViewerPreferences: dictionary({
      DisplayDocTitle: "true",
      Duplex: design.duplex ? "/DuplexFlipLongEdge" : undefined,
    }),
  });
  return writer.put(catalog);
}
