import { readFileSync } from "node:fs";
import { InputError } from "../base/diagnostic.js";
import type { Design } from "../model/design.js";
import type { Conformance, MergePlan, Shortfall } from "../model/merge-plan.js";
import { GlyphLog } from "../typeset/draw/glyphs.js";
import { SummaryFile } from "../typeset/draw/summary-file.js";
import { dictionary, reference, textString } from "../typeset/draw/syntax.js";
import type { FontLibrary } from "../typeset/text/font-library.js";
import type { MergeContext } from "./context.js";
import { SharedFonts } from "./fonts.js";
import { addGivenPages } from "./given-pages.js";
import { Copier } from "./import/copier.js";
import { Form } from "./import/form.js";
import { Layers } from "./import/layers.js";
import { loadGiven, SourcePdf } from "./import/source-pdf.js";
import { CaptionSetter } from "./margins/captions.js";
import { WATERMARK, writeWatermark } from "./margins/watermark.js";
import { claimsDespite, languageTag, writeMetadata, writeOutputIntents } from "./metadata.js";
import { pageLabels, writeDestinations, writeOutline } from "./navigation.js";
import { PageMap, type PlacedSection } from "./page-map.js";
import { PageTree } from "./page-tree.js";
import { addPartPages, shareResources } from "./part-pages.js";
import { TagTree } from "./tag-tree.js";
import { PdfFile } from "./writer/pdf-file.js";

export interface Merged {
  pages: number;
  bytes: number;
  sha256: string;
  conformance: Conformance[];
  shortfalls: Shortfall[];
  /** Characters in the running heads that no font had. */
  missing: number[];
}

/** Makes one finished PDF of some parts, with one part in memory at a time. */
export async function merge(
  plan: MergePlan,
  output: string,
  design: Design,
  fonts: FontLibrary,
): Promise<Merged> {
  const file = new PdfFile(output);
  try {
    const pages = new PageMap(plan, design, file);
    const context: MergeContext = {
      plan,
      design,
      file,
      pages,
      pageTree: new PageTree(file, pages, design.paper),
      tagTree: new TagTree(file),
      fonts: new SharedFonts(file),
      layers: new Layers(),
      form: new Form(),
      captions: new CaptionSetter(fonts, plan.lang),
      glyphs: new GlyphLog(),
      xobjects: {},
      shortfalls: [],
    };
    const { glyphs, pageTree } = context;
    if (design.watermark) context.xobjects[WATERMARK] = writeWatermark(context);
    if (plan.logo) await addLogo(plan.logo.file, context);
    for (const section of pages.sections) await addSection(section, context);

    const resources = {
      Font: context.fonts.embed(glyphs.table(), fonts),
      XObject: dictionary(context.xobjects),
    };
    file.put(dictionary(resources), pageTree.resourcesId);
    const { shortfalls } = context;
    const conformance = claimsDespite(shortfalls);
    const { info, xmp } = writeMetadata(file, plan, conformance);
    const written = file.finish(writeCatalog(xmp, context), info);
    return {
      pages: pages.pageCount,
      ...written,
      conformance,
      shortfalls,
      missing: [...glyphs.missing],
    };
  } finally {
    file.close();
  }
}

/** The part that holds the running head's logo gives its image, and no page. */
async function addLogo(file: string, context: MergeContext): Promise<void> {
  const { glyphs, shortfalls } = SummaryFile.beside(file).detail();
  shareResources(new Copier(await SourcePdf.load(readFileSync(file)), context.file, 0), context);
  context.glyphs.add(glyphs);
  context.shortfalls.push(...shortfalls);
}

/** Loads one PDF, writes its pages out, and lets it go. */
async function addSection(section: PlacedSection, context: MergeContext): Promise<void> {
  const { role, file, given, firstPage } = section;
  const source = await (given ? loadGiven(file, role) : SourcePdf.load(readFileSync(file)));
  if (given && source.pages.length !== given.pageCount) {
    throw new InputError(role, `the ${role} changed while the book was being made`, { file });
  }
  const copier = new Copier(source, context.file, context.pages.pageId(firstPage));
  context.pageTree.skipTo(firstPage);
  if (given) addGivenPages(copier, section, context);
  else addPartPages(copier, section, context);
}

function writeCatalog(xmp: number, context: MergeContext): number {
  const { plan, design, file, pages } = context;
  const destinations = writeDestinations(file, pages, plan.kind);
  const catalog = dictionary({
    Type: "/Catalog",
    Pages: reference(context.pageTree.finish()),
    PageLabels: pageLabels(pages),
    PageMode: "/UseOutlines",
    PageLayout: design.duplex ? "/TwoPageRight" : undefined,
    Outlines: reference(writeOutline(file, pages, plan.kind)),
    Names: destinations && dictionary({ Dests: reference(destinations) }),
    StructTreeRoot: reference(context.tagTree.finish()),
    OCProperties: context.layers.finish(),
    AcroForm: context.form.finish(),
    MarkInfo: dictionary({ Marked: "true" }),
    Lang: textString(languageTag(plan.lang)),
    OutputIntents: writeOutputIntents(file),
    Metadata: reference(xmp),
    ViewerPreferences: dictionary({
      DisplayDocTitle: "true",
      Duplex: design.duplex ? "/DuplexFlipLongEdge" : undefined,
    }),
  });
  return file.put(catalog);
}
