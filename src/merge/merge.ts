import type { Conformance, MergePlan } from "../model/merge-plan.js";
import type { Design } from "../model/design.js";
import { GlyphLog } from "../typeset/draw/glyphs.js";
import { dictionary, reference, textString } from "../typeset/draw/syntax.js";
import type { FontLibrary } from "../typeset/text/font-library.js";
import { addCoverPages, loadCover } from "./cover.js";
import { embedFonts } from "./fonts.js";
import { CaptionSetter } from "./margins/captions.js";
import { languageTag, writeMetadata } from "./metadata.js";
import { pageLabels, writeDestinations, writeOutline } from "./navigation.js";
import { PageMap } from "./page-map.js";
import { PageTree } from "./page-tree.js";
import { PdfFile } from "./writer/pdf-file.js";
import { mergeSection, type Trees } from "./section.js";
import { TagTree } from "./tag-tree.js";
import type { MergeContext } from "./context.js";

export interface Merged {
  pages: number;
  bytes: number;
  sha256: string;
  conformance: Conformance[];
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
    const cover = plan.coverFile === undefined ? undefined : await loadCover(plan.coverFile, file);
    const pages = new PageMap(plan, cover?.pageCount ?? 0, design, file);
    const glyphs = new GlyphLog();
    const context: MergeContext = {
      plan,
      design,
      file,
      pages,
      glyphs,
      xobjects: {},
      captions: new CaptionSetter(fonts, plan.lang),
    };
    const trees: Trees = {
      pageTree: new PageTree(file, pages, design.paper),
      tagTree: new TagTree(file),
    };

    if (cover) addCoverPages(cover, trees.pageTree, file);
    for (const section of pages.sections) await mergeSection(section, trees, context);
    const resources = {
      Font: embedFonts(file, glyphs.table(), fonts),
      XObject: dictionary(context.xobjects),
    };
    file.put(dictionary(resources), trees.pageTree.resourcesId);

    const { info, xmp } = writeMetadata(file, plan);
    const written = file.finish(writeCatalog(trees, xmp, context), info);
    return { pages: pages.pageCount, ...written, conformance: [], missing: [...glyphs.missing] };
  } finally {
    file.close();
  }
}

function writeCatalog(
  trees: Trees,
  xmp: number,
  { plan, design, file, pages }: MergeContext,
): number {
  const destinations = writeDestinations(file, pages, plan.kind);
  const catalog = dictionary({
    Type: "/Catalog",
    Pages: reference(trees.pageTree.finish()),
    PageLabels: pageLabels(pages),
    PageMode: "/UseOutlines",
    PageLayout: design.duplex ? "/TwoPageRight" : undefined,
    Outlines: reference(writeOutline(file, pages, plan.kind)),
    Names: destinations && dictionary({ Dests: reference(destinations) }),
    StructTreeRoot: reference(trees.tagTree.finish()),
    MarkInfo: dictionary({ Marked: "true" }),
    Lang: textString(languageTag(plan.lang)),
    Metadata: reference(xmp),
    ViewerPreferences: dictionary({
      DisplayDocTitle: "true",
      Duplex: design.duplex ? "/DuplexFlipLongEdge" : undefined,
    }),
  });
  return file.put(catalog);
}
