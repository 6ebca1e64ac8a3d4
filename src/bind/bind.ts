import type { Binding } from "../model/binding.js";
import type { Design } from "../model/design.js";
import { GlyphLog } from "../pdf/glyphs.js";
import { dictionary, reference, textString } from "../pdf/syntax.js";
import type { FontLibrary } from "../text/font-library.js";
import { addCoverPages, loadCover } from "./cover.js";
import { embedFonts } from "./fonts.js";
import { Lettering } from "./lettering.js";
import { languageTag, writeMetadata } from "./metadata.js";
import { pageLabels, writeDestinations, writeOutline } from "./navigation.js";
import { PageMap } from "./page-map.js";
import { PageTree } from "./page-tree.js";
import { PdfFile } from "./pdf-file.js";
import { bindSection, type Trees } from "./section.js";
import { TagTree } from "./tag-tree.js";
import type { Workshop } from "./workshop.js";

export interface Bound {
  pages: number;
  bytes: number;
  sha256: string;
  /** Characters in the running heads that no font had. */
  missing: number[];
}

/** Makes one finished PDF of some parts, with one part in memory at a time. */
export async function bind(
  binding: Binding,
  output: string,
  design: Design,
  fonts: FontLibrary,
): Promise<Bound> {
  const file = new PdfFile(output);
  try {
    const cover =
      binding.coverFile === undefined ? undefined : await loadCover(binding.coverFile, file);
    const pages = new PageMap(binding, cover?.pageCount ?? 0, design, file);
    const glyphs = new GlyphLog();
    const shop: Workshop = {
      binding,
      design,
      file,
      pages,
      glyphs,
      lettering: new Lettering(fonts, binding.lang),
    };
    const trees: Trees = {
      pageTree: new PageTree(file, pages, design.paper),
      tagTree: new TagTree(file),
      images: {},
    };

    if (cover) addCoverPages(cover, trees.pageTree, file);
    for (const section of pages.sections) await bindSection(section, trees, shop);
    const resources = {
      Font: embedFonts(file, glyphs.table(), fonts),
      XObject: dictionary(trees.images),
    };
    file.put(dictionary(resources), trees.pageTree.resourcesId);

    const { info, xmp } = writeMetadata(file, binding);
    const written = file.finish(writeCatalog(trees, xmp, shop), info);
    return { pages: pages.pageCount, ...written, missing: [...glyphs.missing] };
  } finally {
    file.close();
  }
}

function writeCatalog(
  trees: Trees,
  xmp: number,
  { binding, design, file, pages }: Workshop,
): number {
  const destinations = writeDestinations(file, pages, binding.kind);
  const catalog = dictionary({
    Type: "/Catalog",
    Pages: reference(trees.pageTree.finish()),
    PageLabels: pageLabels(pages),
    PageMode: "/UseOutlines",
    PageLayout: design.duplex ? "/TwoPageRight" : undefined,
    Outlines: reference(writeOutline(file, pages, binding.kind)),
    Names: destinations && dictionary({ Dests: reference(destinations) }),
    StructTreeRoot: reference(trees.tagTree.finish()),
    MarkInfo: dictionary({ Marked: "true" }),
    Lang: textString(languageTag(binding.lang)),
    Metadata: reference(xmp),
    ViewerPreferences: dictionary({
      DisplayDocTitle: "true",
      Duplex: design.duplex ? "/DuplexFlipLongEdge" : undefined,
    }),
  });
  return file.put(catalog);
}
