// typeset/layout/ turns a document's blocks into pages of positioned items, ready to be drawn. Each
// block is typeset into the galley: one endless column of strips, each a line or an image. The
// paginator cuts pages off its top as it fills. Lengths are in points, unless they are said to be
// in ems (multiples of the font size).
import { InputError } from "../../base/diagnostic.js";
import type { Block, Document, Span } from "../../model/document.js";
import { type Design, overhangOf, textArea } from "../../template/design.js";
import type { FontLibrary } from "../text/font-library.js";
import { typesetBands } from "./bands.js";
import { typesetBlock } from "./blocks.js";
import { GUTTER_EMS } from "./contents.js";
import { Galley } from "./galley.js";
import { withNeededReferences } from "./page-references.js";
import type { Page, Row } from "./page.js";
import { type Frames, Paginator, toRow } from "./paginator.js";
import { withChanges, type Scope, withText } from "./scope.js";
import { typesetText } from "./text.js";

/** The space between paragraphs, in lines. */
const PARAGRAPH_GAP = 0.4;
/** Below this text width, a two-column document is printed in one column. */
const MIN_TWO_COLUMN_EMS = 30;
/**
 * The width of a page reference in a short PDF and in a long book, in ems of its own font. It holds
 * the arrow and two or three digits with a little to spare, or one more digit if it is condensed.
 */
const REFERENCE_EMS = { short: 2.15, long: 2.65 };
/** A reading-order number above those of all the document's content. */
const LAST_IN_ORDER = 1e9;
/** Separates the bands of a cover that is too long for one page, and so flows as ordinary text. */
const BETWEEN_BANDS: Block = { kind: "vertical-space", share: 0.04 };

/** Typesets a document, and passes each page to `onSettled` as soon as it can no longer change. */
export function layOut(
  document: Document,
  design: Design,
  fonts: FontLibrary,
  onSettled: (page: Page) => void,
): void {
  const onPage = (page: Page): void => onSettled(withNeededReferences(page, document.id));
  const scope = outermostScope(document, design, fonts);
  // Bands, the horizontal stripes of a page such as a cover, are first tried on a single page.
  const bandedPage = document.bands && typesetBands(document.bands, scope);
  if (bandedPage) return onPage(bandedPage);
  const blocks =
    document.bands?.flatMap((band, index) =>
      index > 0 ? [BETWEEN_BANDS, ...band.blocks] : band.blocks,
    ) ?? document.blocks;
  const notice = typesetNotice(document.notice ?? [], scope);
  if (!document.inColumns) {
    const frames = {
      columns: 1,
      // A kicker, such as "Part II" above the title, shows that this is a chapter of a book.
      marksEnd: blocks.some(({ kind }) => kind === "kicker"),
      inset: (index: number) => ({ top: 0, bottom: index === 0 ? notice.height : 0 }),
    };
    return paginate(blocks, scope, frames, (page) => {
      page.rows.push(...notice.rows.splice(0)); // This leaves no rows for the later pages.
      onPage(page);
    });
  }

  // In a two-column document, `blocks` is the title above the columns, and fits on one page.
  let page: Page = { panels: [], rows: [] };
  const wholePages = { columns: 1, inset: () => ({ top: 0, bottom: 0 }) };
  paginate(document.blocks, scope, wholePages, (titlePage) => (page = titlePage));
  const top =
    page.rows.length > 0 ? page.rows.at(-1)!.baseline - design.margins.top + 3 * scope.gap : 0;
  const columns = scope.width >= MIN_TWO_COLUMN_EMS * scope.text.size ? 2 : 1;
  const pitch = (scope.width + GUTTER_EMS * scope.text.size) / columns;
  const column = withChanges(scope, {
    width: pitch - GUTTER_EMS * scope.text.size,
    wideArea: undefined,
  });
  const frames = {
    columns,
    inset: (index: number) => ({ top: index < columns ? top : 0, bottom: 0 }),
  };
  // Each column is cut as a narrow page, and the columns are then put side by side.
  let frameCount = 0;
  paginate(document.inColumns, column, frames, ({ panels, rows }) => {
    const shift = (frameCount++ % columns) * pitch;
    page.panels.push(...panels.map((panel) => ({ ...panel, x: panel.x + shift })));
    page.rows.push(...rows.map((row) => ({ ...row, x: row.x + shift })));
    if (frameCount % columns > 0) return;
    onPage(page);
    page = { panels: [], rows: [] };
  });
  if (page.rows.length > 0) onPage(page);
}

/** Typesets blocks into a new galley, and cuts it into frames, which are pages or columns. */
function paginate(
  blocks: Block[],
  scope: Scope,
  frames: Frames,
  onFrame: (frame: Page) => void,
): void {
  const paginator = new Paginator(scope.job.design, frames, onFrame);
  for (const [index, block] of blocks.entries()) {
    typesetBlock(block, blocks[index - 1], scope, paginator.galley);
    paginator.cutFullPages();
    paginator.forgetCutStrips();
  }
  paginator.cutLastPages();
}

/** Typesets the small print at the foot of the first page. It comes last in reading order. */
function typesetNotice(spans: Span[], outer: Scope): { rows: Row[]; height: number } {
  const { design, textHeight } = outer.job;
  const job = { ...outer.job, nextOrder: LAST_IN_ORDER };
  const style = {
    family: "heading",
    size: design.sizes.footnote,
    color: design.colors.muted,
    align: "left",
  } as const;
  const galley = new Galley();
  typesetText(spans, withText({ ...outer, job }, style), galley, { role: "P" });
  if (galley.y > textHeight / 2) {
    throw new InputError("template", "the notice takes more than half a page");
  }
  const shift = design.margins.top + textHeight - galley.y;
  const rows = galley.strips.map((strip) => toRow(strip, design.margins.inner, shift));
  return { rows, height: galley.y === 0 ? 0 : galley.y + 2 * outer.gap };
}

/** Returns the scope for a document's top-level blocks: body text across the whole text area. */
function outermostScope(
  { id, lang, hasFewPages }: Document,
  design: Design,
  fonts: FontLibrary,
): Scope {
  const { width, height } = textArea(design);
  const { sizes, colors, lineHeight } = design;
  const overhang = overhangOf(design);
  return {
    job: {
      design,
      fonts,
      document: id,
      lang,
      textWidth: width,
      textHeight: height,
      referenceEms: hasFewPages ? REFERENCE_EMS.short : REFERENCE_EMS.long,
      lastFootnote: { url: "", number: 0 },
      nextOrder: 0,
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
    wideArea: overhang > 0 ? { x: -overhang, width: width + 2 * overhang } : undefined,
    gap: sizes.text * lineHeight.text * PARAGRAPH_GAP,
    tag: undefined,
    listDepth: 0,
  };
}
