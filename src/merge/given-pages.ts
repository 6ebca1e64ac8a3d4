// The pages of a cover or an appendix, which arrive as a viewer shows them.
import path from "node:path";
import { ARTIFACT } from "../typeset/draw/canvas.js";
import { dictionary, reference } from "../typeset/draw/syntax.js";
import type { MergeContext } from "./context.js";
import { copyBookmarks } from "./import/bookmarks.js";
import type { Copier } from "./import/copier.js";
import { pdfLib } from "./import/pdf-lib.js";
import type { Value } from "./import/source-pdf.js";
import { placeWatermark, WATERMARK } from "./margins/watermark.js";
import type { PlacedSection } from "./page-map.js";

const INHERITED = ["MediaBox", "CropBox", "Rotate", "Resources"];
const OWN = ["TrimBox", "BleedBox", "ArtBox", "Group", "UserUnit", "Annots", "Tabs"];

export function addGivenPages(copier: Copier, section: PlacedSection, context: MergeContext): void {
  const { source } = copier;
  const { file, pageTree } = context;
  context.form.add(copier);
  context.layers.add(copier);
  if (section.role === "appendix") section.ownOutline = copyBookmarks(copier);
  for (const standard of ["PDF/UA-1", "PDF/A-2a"] as const) {
    const cause = `the ${section.role} ${path.basename(section.file)} is not tagged or checked with the book`;
    context.shortfalls.push({ standard, cause });
  }
  // A cover's structure is unknown, and it is decoration. An appendix is to be read, so is not.
  const [opening, closing] = section.role === "cover" ? [`q ${ARTIFACT}`, "EMC Q"] : ["q", "Q"];
  const stream = (operators: string): string =>
    reference(file.putRawStream({}, Buffer.from(`\n${operators}\n`)));
  source.pages.forEach(({ node }, index) => {
    const valueOf = (key: string): Value => {
      const name = pdfLib.PDFName.of(key);
      return INHERITED.includes(key) ? node.getInheritableAttribute(name) : node.get(name);
    };
    const entries: Record<string, string> = { Resources: "<<>>" };
    for (const key of [...INHERITED, ...OWN].filter(valueOf)) {
      entries[key] = copier.copy(valueOf(key));
    }
    let watermark = "";
    const box = source
      .items(valueOf("CropBox") ?? valueOf("MediaBox"))
      .map((side) => Number(source.get(side)));
    if (context.design.watermark && box.length === 4) {
      entries.Resources = withWatermark(valueOf("Resources"), copier, context);
      watermark = placeWatermark(box as [number, number, number, number]);
    }
    const own = source.contentsOf(index).map((content) => copier.copy(content));
    const contents = [stream(opening), ...own, stream(`${closing} ${watermark}`)];
    pageTree.add({ ...entries, Contents: `[${contents.join(" ")}]` });
  });
}

function withWatermark(resources: Value, copier: Copier, { xobjects }: MergeContext): string {
  const copied = (...keys: string[]): Record<string, string> =>
    Object.fromEntries(
      copier.source.entries(resources, ...keys).map(([key, value]) => [key, copier.copy(value)]),
    );
  return dictionary({
    ...copied(),
    XObject: dictionary({ ...copied("XObject"), [WATERMARK]: xobjects[WATERMARK] }),
  });
}
