import { type Design, textArea } from "../../model/design.js";
import type { Document } from "../../model/document.js";
import type { FontLibrary } from "../text/font-library.js";
import { setBlock } from "./blocks.js";
import { Galley } from "./galley.js";
import type { Page } from "./page.js";
import { Paginator } from "./paginator.js";
import type { Scope } from "./scope.js";

/** In lines. */
const PARAGRAPH_GAP = 0.4;

/** Sets a document block by block, and hands over each page as soon as it is settled. */
export function layOut(
  document: Document,
  design: Design,
  fonts: FontLibrary,
  onPage: (page: Page) => void,
): void {
  const scope = outermostScope(document, design, fonts);
  const galley = new Galley(() => paginator.cutFullPages());
  const paginator: Paginator = new Paginator(galley, design, onPage);
  for (const [index, block] of document.blocks.entries()) {
    setBlock(block, document.blocks[index - 1], scope, galley);
    paginator.cutFullPages();
    paginator.forgetCutStrips();
  }
  paginator.cutLastPages();
}

function outermostScope({ lang }: Document, design: Design, fonts: FontLibrary): Scope {
  const { width, height } = textArea(design);
  const { sizes, colors, lineHeight } = design;
  return {
    job: {
      design,
      fonts,
      lang,
      textWidth: width,
      pageHeight: height,
      footnoteNumbers: new Map(),
      sequence: 0,
    },
    x: 0,
    width,
    text: {
      family: "text",
      size: sizes.text,
      color: colors.text,
      bold: false,
      italic: false,
      align: "justify",
      lineHeight: undefined,
    },
    codeSize: sizes.code,
    gap: sizes.text * lineHeight.text * PARAGRAPH_GAP,
    tag: undefined,
    listDepth: 0,
  };
}
