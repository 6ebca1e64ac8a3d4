import { InputError } from "../../base/diagnostic.js";
import type { Block, Document, Span } from "../../model/document.js";
import { type Design, textArea } from "../../template/design.js";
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

/** In lines. */
const PARAGRAPH_GAP = 0.4;
/** A page that is narrower than so many ems has one column where others have two. */
const MIN_TWO_COLUMN_EMS = 30;
const LAST_IN_ORDER = 1e9;
const BETWEEN_BANDS: Block = { kind: "vertical-space", share: 0.04 };

/** Sets a document block by block, and hands over each page as soon as it is settled. */
export function layOut(
  document: Document,
  design: Design,
  fonts: FontLibrary,
  onSettled: (page: Page) => void,
): void {
  const onPage = (page: Page): void => onSettled(withNeededReferences(page, document.id));
  const scope = outermostScope(document, design, fonts);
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
      marksEnd: blocks.some(({ kind }) => kind === "kicker"),
      inset: (index: number) => ({ top: 0, bottom: index === 0 ? notice.height : 0 }),
    };
    return paginate(blocks, scope, frames, (page) => {
      page.rows.push(...notice.rows.splice(0));
      onPage(page);
    });
  }

  // What stands above the columns is a title, which one page holds.
  let page: Page = { panels: [], rows: [] };
  paginate(
    document.blocks,
    scope,
    { columns: 1, inset: () => ({ top: 0, bottom: 0 }) },
    (titlePage) => (page = titlePage),
  );
  const top =
    page.rows.length > 0 ? page.rows.at(-1)!.baseline - design.margins.top + 3 * scope.gap : 0;
  const columns = scope.width >= MIN_TWO_COLUMN_EMS * scope.text.size ? 2 : 1;
  const pitch = (scope.width + GUTTER_EMS * scope.text.size) / columns;
  const column = withChanges(scope, { width: pitch - GUTTER_EMS * scope.text.size });
  const frames = {
    columns,
    inset: (index: number) => ({ top: index < columns ? top : 0, bottom: 0 }),
  };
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

function paginate(
  blocks: Block[],
  scope: Scope,
  frames: Frames,
  onFrame: (frame: Page) => void,
): void {
  const galley = new Galley(() => paginator.cutFullPages());
  const paginator: Paginator = new Paginator(galley, scope.job.design, frames, onFrame);
  for (const [index, block] of blocks.entries()) {
    typesetBlock(block, blocks[index - 1], scope, galley);
    paginator.cutFullPages();
    paginator.forgetCutStrips();
  }
  paginator.cutLastPages();
}

/** Small print at the foot of the text area. It is read after all the rest. */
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
  return { rows, height: galley.y && galley.y + 2 * outer.gap };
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
      textHeight: height,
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
    codeSize: sizes.code,
    gap: sizes.text * lineHeight.text * PARAGRAPH_GAP,
    tag: undefined,
    listDepth: 0,
  };
}
