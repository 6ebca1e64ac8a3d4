import { SAFE_MARGIN, UNPRINTABLE_EDGE } from "../../base/paper.js";
import { fillIn } from "../../base/strings.js";
import { textArea } from "../../template/design.js";
import { type Canvas, PAGINATION } from "../../typeset/draw/canvas.js";
import type { MergeContext } from "../context.js";
import type { NumberedPdf } from "../page-map.js";
import type { Placement } from "./captions.js";

/** From the text to the far side of a running head or foot. */
const DISTANCE_FROM_TEXT = 30;
const LOGO_HEIGHT = 20;
const LOGO_GAP = 10;

/** Draws what surrounds the text of a page. `page` counts from the section's first. */
export function drawRunningHeads(
  canvas: Canvas,
  pdf: NumberedPdf,
  page: number,
  context: MergeContext,
): void {
  const { paper, margins, sizes, colors, runningHeads } = context.design;
  if (pdf.role === "cover" || pdf.role === "copyright") return;
  const patterns = runningHeads[context.plan.kind];
  const values = placeholders(pdf, page, context);
  const size = sizes.runningHead;
  const pageInBook = pdf.firstPage + page;
  const drawPair = (inner: string, outer: string, baseline: number, inset = 0): void =>
    drawLine(
      canvas,
      [fillIn(inner, values), fillIn(outer, values)],
      { page: pageInBook, baseline, inset },
      context,
    );

  const headBaseline = edgeDistance(margins.top, size) + size * 1.05;
  const footBaseline = paper.height - edgeDistance(margins.bottom, size) - size * 0.42;
  const inset = drawLogo(canvas, pageInBook, headBaseline, context);
  canvas.mark(PAGINATION, "text");
  // A first page has its title, and needs no head.
  const hasHead = page > 0 || pdf.role === "sequel";
  if (hasHead) drawPair(patterns.headInner, patterns.headOuter, headBaseline, inset);
  drawPair(patterns.footInner, patterns.footOuter, footBaseline);
  if (hasHead && patterns.headInner + patterns.headOuter !== "") {
    canvas.mark(PAGINATION, "graphics");
    const left = margins.inner + context.pages.shiftOf(pageInBook);
    canvas.fill(left, headBaseline + size * 0.6, textArea(context.design).width, 0.4, colors.rule);
  }
}

/** How far from the paper's edge a head or a foot starts. A margin that can keeps a print shop's distance. */
function edgeDistance(margin: number, size: number): number {
  const safe = Math.min(SAFE_MARGIN, margin - 2.6 * size);
  return Math.max(margin - DISTANCE_FROM_TEXT, safe, UNPRINTABLE_EDGE);
}

/** The logo stands in the outer margin, or else at that end of the head. Returns the room that it takes there. */
function drawLogo(
  canvas: Canvas,
  page: number,
  baseline: number,
  { plan, design, pages }: MergeContext,
): number {
  if (!plan.logo) return 0;
  const { paper, margins } = design;
  const bottom = baseline + design.sizes.runningHead * 0.4;
  const maxWidth = textArea(design).width / 4;
  const height = Math.min(LOGO_HEIGHT, bottom - UNPRINTABLE_EDGE, maxWidth / plan.logo.aspect);
  const width = height * plan.logo.aspect;
  const fitsMargin = margins.outer - LOGO_GAP - width >= SAFE_MARGIN;
  const fromEdge = fitsMargin ? margins.outer - LOGO_GAP - width : margins.outer;
  const x = pages.isLeftHand(page) ? fromEdge : paper.width - fromEdge - width;
  canvas.mark(PAGINATION, "graphics");
  canvas.image(plan.logo.id, x, bottom - height, width, height);
  return fitsMargin ? 0 : width + LOGO_GAP;
}

/** `inset` is left free at the outer end. */
function drawLine(
  canvas: Canvas,
  [inner, outer]: [string, string],
  { page, baseline, inset }: { page: number; baseline: number; inset: number },
  { design, pages, captions }: MergeContext,
): void {
  const size = design.sizes.runningHead;
  const width = textArea(design).width - inset;
  const left = design.margins.inner + pages.shiftOf(page) + (pages.isLeftHand(page) ? inset : 0);
  const [innerX, outerX] = pages.isLeftHand(page) ? [left + width, left] : [left, left + width];
  const placement = (x: number, maxWidth: number): Placement => ({
    x,
    baseline,
    align: x === left ? "left" : "right",
    maxWidth: maxWidth + 0.01,
  });

  const innerText = { text: inner, size, color: design.colors.muted };
  const outerText = { text: outer, size, color: design.colors.text, bold: true };
  const room = width - 2 * size;
  const outerRoom = Math.min(
    captions.width(outerText),
    Math.max(room * 0.6, room - captions.width(innerText)),
  );
  captions.draw(canvas, innerText, placement(innerX, room - outerRoom));
  captions.draw(canvas, outerText, placement(outerX, outerRoom));
}

function placeholders(
  pdf: NumberedPdf,
  page: number,
  context: MergeContext,
): Record<string, string> {
  const { labels } = context.plan;
  const pageLabel = context.pages.pageLabel(pdf.firstPage + page);
  const pages = String(context.pages.lastPageNumber);
  return {
    page: pageLabel,
    pages,
    pageOfPages: fillIn(labels.pageOfPages, { page: pageLabel, pages }),
    title: pdf.title,
    section: currentSection(pdf, page, context),
    part: pdf.partTitle ?? "",
    manual: labels.manual,
    version: labels.version,
  };
}

/** The first and last directive on a page, as in a dictionary, or else the section that has most of it. */
function currentSection(
  { bookmarks }: NumberedPdf,
  page: number,
  { design, plan }: MergeContext,
): string {
  const heads = bookmarks.filter(
    (bookmark) => bookmark.runningHead !== undefined && bookmark.page <= page,
  );
  const starting = heads.filter((bookmark) => bookmark.page === page);
  const [first] = starting;
  // A row of a table has no title, and opens its page under the repeated column heads.
  const opensPage = first && (first.title === "" || first.y < design.margins.top + 1);
  const carried = opensPage ? undefined : heads.findLast((bookmark) => bookmark.page < page);

  const entries = [carried, ...starting].flatMap((bookmark) =>
    bookmark?.isEntry ? bookmark.runningHead! : [],
  );
  if (entries.length > 1) return `${entries[0]} – ${entries.at(-1)}`;
  if (first && (first.y < design.paper.height / 2 || (first.isEntry && !carried))) {
    return entries[0] ?? first.runningHead!;
  }
  return carried ? fillIn(plan.labels.continued, { title: carried.runningHead! }) : "";
}
