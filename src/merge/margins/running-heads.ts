// merge/margins/ draws what the merge adds around the text of a page: running heads, change bars
// and the watermark. This file draws the running heads, which are the lines at the top and foot of
// a page that show the title, the page number and so on. Each has a text at its inner end (by the
// spine) and another at its outer end. Lengths are in points, and y grows downwards.
import { SAFE_MARGIN, UNPRINTABLE_EDGE } from "../../base/paper.js";
import { fillIn } from "../../base/strings.js";
import { textArea } from "../../template/design.js";
import { type Canvas, PAGINATION } from "../../typeset/draw/canvas.js";
import type { MergeContext } from "../context.js";
import type { NumberedPdf } from "../page-map.js";
import type { Placement } from "./captions.js";

/** The usual distance from the text area to the far side of a running head or foot. */
const DISTANCE_FROM_TEXT = 30;
/** The logo's height where there is room for it. */
const LOGO_HEIGHT = 20;
/** The gap between the logo and the text beside it. */
const LOGO_GAP = 10;

export function drawRunningHeads(
  canvas: Canvas,
  pdf: NumberedPdf,
  pageInPdf: number,
  context: MergeContext,
): void {
  const { paper, margins, sizes, colors, runningHeads } = context.design;
  if (pdf.role === "cover" || pdf.role === "copyright") return;
  const patterns = runningHeads[context.plan.kind];
  const values = placeholders(pdf, pageInPdf, context);
  const size = sizes.runningHead;
  const page = pdf.firstPage + pageInPdf;
  const fill = (pattern: string): string => fillIn(pattern, values);
  const drawPair = (inner: string, outer: string, baseline: number, inset = 0): void =>
    drawLine(canvas, [fill(inner), fill(outer)], { page, baseline, inset }, context);

  // A baseline is the line that letters stand on. Allow for their height above and below it.
  const headBaseline = edgeDistance(margins.top, size) + size * 1.05;
  const footBaseline = paper.height - edgeDistance(margins.bottom, size) - size * 0.42;
  const inset = drawLogo(canvas, page, headBaseline, context);
  canvas.mark(PAGINATION, "text");
  // A first page shows a title and needs no head, but a `sequel` (more of the index) has no title.
  const hasHead = pageInPdf > 0 || pdf.role === "sequel";
  if (hasHead) drawPair(patterns.headInner, patterns.headOuter, headBaseline, inset);
  drawPair(patterns.footInner, patterns.footOuter, footBaseline);
  // Draw a thin line under the head.
  if (hasHead && patterns.headInner + patterns.headOuter !== "") {
    canvas.mark(PAGINATION, "graphics");
    const left = margins.inner + context.pages.shiftOf(page);
    canvas.fill(left, headBaseline + size * 0.6, textArea(context.design).width, 0.4, colors.rule);
  }
}

/**
 * Returns how far from the paper's edge a head or a foot starts. It keeps the distance that print
 * shops want if the margin has room, and never enters the unprintable edge.
 */
function edgeDistance(margin: number, size: number): number {
  const safe = Math.min(SAFE_MARGIN, margin - 2.6 * size);
  return Math.max(margin - DISTANCE_FROM_TEXT, safe, UNPRINTABLE_EDGE);
}

/**
 * Draws the logo in the outer margin if it fits, or else at the outer end of the head. Returns the
 * width that it takes from the head.
 */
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

/** Draws the inner and outer texts of a head or foot. `inset` is left free at the outer end. */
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
    maxWidth: maxWidth + 0.01, // So that rounding does not cut a text that just fits.
  });

  const innerText = { text: inner, size, color: design.colors.muted };
  const outerText = { text: outer, size, color: design.colors.text, bold: true };
  // If the two texts do not both fit, the outer text may take 60% of the room, or more if the inner
  // text needs less than the rest.
  const room = width - 2 * size;
  const outerRoom = Math.min(
    captions.width(outerText),
    Math.max(room * 0.6, room - captions.width(innerText)),
  );
  captions.draw(canvas, innerText, placement(innerX, room - outerRoom));
  captions.draw(canvas, outerText, placement(outerX, outerRoom));
}

/** Returns the value of each `{placeholder}` that a template's running heads may use. */
function placeholders(
  pdf: NumberedPdf,
  pageInPdf: number,
  context: MergeContext,
): Record<string, string> {
  const { labels } = context.plan;
  const pageLabel = context.pages.pageLabel(pdf.firstPage + pageInPdf);
  const pages = String(context.pages.lastPageNumber);
  return {
    page: pageLabel,
    pages,
    pageOfPages: fillIn(labels.pageOfPages, { page: pageLabel, pages }),
    title: pdf.title,
    section: currentSection(pdf, pageInPdf, context),
    part: pdf.partTitle ?? "",
    manual: labels.manual,
    version: labels.version,
  };
}

/**
 * Returns the value of `{section}`. A page with several directives or other entries shows the first
 * and last, as in "Alias – AliasMatch". Most other pages show the first section that starts in
 * their upper half, or else the section that continues from an earlier page.
 */
function currentSection(
  { bookmarks }: NumberedPdf,
  pageInPdf: number,
  { design, plan }: MergeContext,
): string {
  const heads = bookmarks.filter(({ runningHead }) => runningHead !== undefined);
  const starting = heads.filter(({ page }) => page === pageInPdf);
  const [first] = starting;
  // A bookmark with no title marks a table row. The first such row counts as opening its page,
  // although the table's repeated header row lies above it.
  const opensPage = first && (first.title === "" || first.y < design.margins.top + 1);
  // The section or entry that continues from an earlier page, if any.
  const carried = opensPage ? undefined : heads.findLast(({ page }) => page < pageInPdf);

  const entries = [carried, ...starting].flatMap((bookmark) =>
    bookmark?.isEntry ? bookmark.runningHead! : [],
  );
  if (entries.length > 1) return `${entries[0]} – ${entries.at(-1)}`;
  if (first && (first.y < design.paper.height / 2 || (first.isEntry && !carried))) {
    return entries[0] ?? first.runningHead!;
  }
  return carried ? fillIn(plan.labels.continued, { title: carried.runningHead! }) : "";
}
