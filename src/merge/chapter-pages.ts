// Copies the pages of a chapter PDF (one document, typeset on its own) into the book.
import type { PDFRawStream } from "#pdf-lib";
import { inflateSync } from "node:zlib";
import type { MergePlan } from "../model/merge-plan.js";
import type { LinkArea, PageDetail, ChapterDetail, Slot } from "../model/chapter-pdf.js";
import { websiteAddress, withLanguage } from "../model/website.js";
import { Canvas } from "../typeset/draw/canvas.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import { number, references, textString, uriString } from "../typeset/draw/syntax.js";
import type { MergeContext } from "./context.js";
import { Copier } from "./import/copier.js";
import { SourcePdf } from "./import/source-pdf.js";
import { drawChangeBars } from "./margins/change-bars.js";
import { drawRunningHeads } from "./margins/running-heads.js";
import { placeWatermark } from "./margins/watermark.js";
import type { Jump, NumberedPdf } from "./page-map.js";
import { writePage } from "./page-tree.js";
import { withSlotsFilled } from "./slots.js";
import { type PageTagIds, type TagRoots, writeChapterTags } from "./tag-tree.js";

/** The entries of every link annotation: no border, and the print flag that PDF/A demands. */
const LINK_ENTRIES = "/Type/Annot/Subtype/Link/Border[0 0 0]/F 4";

/**
 * Copies a chapter's pages and images. Adds links, tags (the structure for screen readers), running
 * heads (page headers and footers), and the text of slots (gaps left for page numbers and the
 * like). Returns the ids by which the chapter's tags join the book's tree of tags.
 */
export async function addChapterPages(
  pdf: NumberedPdf,
  bytes: Buffer,
  detail: ChapterDetail,
  context: MergeContext,
): Promise<TagRoots> {
  const source = await SourcePdf.load(bytes);
  copyImages(source, pdf.newImages, context);
  context.shortfalls.push(...detail.shortfalls);
  context.glyphs.add(detail.glyphs);
  markLanguages(detail, pdf.lang, context.plan.lang);
  const { roots, tagIds } = writeChapterTags(detail, pdf, context);

  detail.pages.forEach((page, index) => {
    const content = source.get(source.contentsOf(index)[0]) as PDFRawStream;
    const contentId = writeContent(content, page.slots, pdf, context);
    const shift = context.pages.shiftOf(pdf.firstPage + index);
    const links = writeLinks(page.links, tagIds[index]!, shift, context);
    const entries = {
      Contents: references(writeSurroundingStreams(contentId, page, pdf, index, context)),
      StructParents: tagIds[index]!.key,
      Annots: links.length > 0 ? references(links) : undefined,
      Tabs: "/S", // The Tab key visits links in the order of the tags.
    };
    writePage(pdf.firstPage + index, entries, context);
  });
  return roots;
}

/** Copies the running head's logo from the chapter PDF that holds it, without adding a page. */
export async function addLogo(file: string, context: MergeContext): Promise<void> {
  const chapterPdf = ChapterFile.read(file);
  const { glyphs, shortfalls } = chapterPdf.detail();
  copyImages(await SourcePdf.load(chapterPdf.pdf()), chapterPdf.summary().images, context);
  context.glyphs.add(glyphs);
  context.shortfalls.push(...shortfalls);
}

/** Copies the named images. Text in a figure is pointed at the fonts that the book embeds. */
function copyImages(
  source: SourcePdf,
  names: string[],
  { writer, ids, xobjects }: MergeContext,
): void {
  const copier = new Copier(source, writer, 0); // No image refers to a page, so any page id does.
  const resources = source.get(source.pages[0]!.node, "Resources");
  for (const [name, font] of source.entries(resources, "Font")) {
    // A font's resource name is "F12" for the font face whose id is 12.
    copier.substitute(font, ids.fontId(Number(name.slice(1))));
  }
  for (const [name, image] of source.entries(resources, "XObject")) {
    if (names.includes(name)) xobjects[name] = copier.copy(image);
  }
}

/**
 * Changes `structure` to name the chapter's language if that is not the book's, as when there is no
 * translation. The kicker (the line above the title) is still in the book's language.
 */
function markLanguages({ structure, pages }: ChapterDetail, lang: string, bookLang: string): void {
  if (lang === bookLang) return;
  const setLanguage = (node: number, language: string): void => {
    const [role, parent, kids] = structure[node]!;
    structure[node] = [role, parent, kids, { lang: language }];
  };
  setLanguage(0, lang);
  const kicker = pages[0]?.slots.find(({ use }) => use === "kicker");
  if (kicker) setLanguage(kicker.node!, bookLang);
}

/** Writes a page's content stream and returns its id. A stream with no slots is copied as is. */
function writeContent(
  { contents }: PDFRawStream,
  slots: Slot[],
  pdf: NumberedPdf,
  context: MergeContext,
): number {
  const { writer } = context;
  if (slots.length === 0) return writer.putRawStream({ Filter: "/FlateDecode" }, contents);
  const operators = inflateSync(contents).toString("latin1");
  return writer.putStream({}, withSlotsFilled(operators, slots, pdf, context));
}

/**
 * Returns the ids of a page's content streams, adding one before `contentId` that shifts a
 * left-hand page sideways, and one after it with the change bars, running heads and watermark.
 */
function writeSurroundingStreams(
  contentId: number,
  detail: PageDetail,
  pdf: NumberedPdf,
  index: number,
  context: MergeContext,
): number[] {
  const { design, writer } = context;
  const page = pdf.firstPage + index;
  const canvas = new Canvas(design.paper.height, context.glyphs);
  drawChangeBars(canvas, detail, page, context);
  drawRunningHeads(canvas, pdf, index, context);

  const shift = context.pages.shiftOf(page);
  const { width, height } = design.paper;
  const margins = canvas.finish() + (design.watermark ? placeWatermark([0, 0, width, height]) : "");
  if (shift === 0) return [contentId, writer.putStream({}, margins)];
  const opening = writer.putRawStream({}, Buffer.from(`q 1 0 0 1 ${number(shift)} 0 cm\n`));
  return [opening, contentId, writer.putStream({}, `Q\n${margins}`)];
}

/** Writes a page's link annotations and returns their ids. `shift` moves them to the right. */
function writeLinks(
  links: LinkArea[],
  tagIds: PageTagIds,
  shift: number,
  context: MergeContext,
): number[] {
  const { design, pages, plan, writer } = context;
  return links.map(({ to, x, width, baseline, size, height, text }, index) => {
    // PDF's y grows upwards. Only a linked picture has a `height`. A text link reaches 0.28 of the
    // font size below the baseline, and 0.88 above it.
    const y = design.paper.height - baseline;
    const bottom = Math.round(height ? y + size - height : y - size * 0.28);
    const top = Math.round(y + size * (height ? 1 : 0.88));
    const rectangle = `${Math.round(x + shift)} ${bottom} ${Math.round(x + shift + width)} ${top}`;
    const position = "url" in to ? undefined : pages.locate(to);
    const url = (): string => externalAddress(to, plan);
    const target = position
      ? jumpEntry(pages.jumpTo(position))
      : `/A<</S/URI/URI${uriString(url())}>>`;
    const tagging = `/Contents${textString(text.trim() || url())}/StructParent ${tagIds.key + 1 + index}`;
    const annotation = `<<${LINK_ENTRIES}/Rect[${rectangle}]${target}${tagging}>>`;
    return writer.put(annotation, tagIds.firstLinkId + index);
  });
}

/**
 * Returns the address of a link that leaves the PDF, with the book's language in it. An
 * untranslated chapter lacks that, since it is typeset once for the books of all languages.
 */
function externalAddress(to: LinkArea["to"], { website, websiteLanguage }: MergePlan): string {
  const url = "url" in to ? to.url : websiteAddress(to, website);
  return withLanguage(url, website, websiteLanguage);
}

function jumpEntry({ destination, action }: Jump): string {
  return destination ? `/Dest${destination}` : `/A${action}`;
}
