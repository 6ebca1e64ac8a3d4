// The pages of a cover or an appendix, which arrive as a viewer shows them.
import { ARTIFACT } from "../typeset/draw/canvas.js";
import { reference } from "../typeset/draw/syntax.js";
import type { MergeContext } from "./context.js";
import { copyBookmarks } from "./import/bookmarks.js";
import type { Copier } from "./import/copier.js";
import { pdfLib } from "./import/pdf-lib.js";
import type { PlacedSection } from "./page-map.js";

const INHERITED = ["MediaBox", "CropBox", "Rotate", "Resources"];
const OWN = ["TrimBox", "BleedBox", "ArtBox", "Group", "UserUnit", "Annots", "Tabs"];

export function addGivenPages(copier: Copier, section: PlacedSection, context: MergeContext): void {
  const { source } = copier;
  const { file, pageTree } = context;
  context.form.add(copier);
  context.layers.add(copier);
  if (section.role === "appendix") section.ownOutline = copyBookmarks(copier);
  // A cover's structure is unknown, and it is decoration. An appendix is to be read, so is not.
  const [opening, closing] = (section.role === "cover" ? [`${ARTIFACT}\n`, "\nEMC\n"] : []).map(
    (operators) => reference(file.putRawStream({}, Buffer.from(operators))),
  );
  source.pages.forEach(({ node }, index) => {
    const entries: Record<string, string | undefined> = { Resources: "<<>>" };
    for (const key of [...INHERITED, ...OWN]) {
      const name = pdfLib.PDFName.of(key);
      const value = INHERITED.includes(key) ? node.getInheritableAttribute(name) : node.get(name);
      if (value) entries[key] = copier.copy(value);
    }
    const streams = source.contentsOf(index).map((stream) => copier.copy(stream));
    pageTree.add({ ...entries, Contents: `[${[opening, ...streams, closing].join(" ")}]` });
  });
}
