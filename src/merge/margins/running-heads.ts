import { fillIn } from "../../base/strings.js";
import { textArea } from "../../template/design.js";
import { type Canvas, PAGINATION } from "../../typeset/draw/canvas.js";
import { type MergeContext, UNPRINTABLE_EDGE } from "../context.js";
import type { PlacedSection } from "../page-map.js";
import type { Placement } from "./captions.js";

const HEAD_DISTANCE = 24;
const FOOT_DISTANCE = 26;
const LOGO_HEIGHT = 20;
const LOGO_GAP = 10;

/** Draws what surrounds the text of a page. `page` counts from the section's first. */
export function drawFurniture(
  canvas: Canvas,
  section: PlacedSection,
  page: number,
  context: MergeContext,
): void {
  const { paper, margins, sizes, colors, runningHeads } = context.design;
  if (section.role === "cover" || section.role === "copyright") return;
  const patterns = runningHeads[context.plan.kind];
  const values = placeholders(section, page, context);
  const size = sizes.runningHead;
  const absolute = section.firstPage + page;
  const drawPair = (inner: string, outer: string, baseline: number): void =>
    drawLine(canvas, [fillIn(inner, values), fillIn(outer, values)], absolute, baseline, context);

  canvas.mark(PAGINATION, "text");
  const foot = Math.min(
    paper.height - margins.bottom + FOOT_DISTANCE,
    paper.height - UNPRINTABLE_EDGE - size * 0.45,
  );
  // A first page has its title, and needs no head.
  const head = Math.max(margins.top - HEAD_DISTANCE, UNPRINTABLE_EDGE + size * 1.2);
  if (page > 0) drawPair(patterns.headInner, patterns.headOuter, head);
  drawPair(patterns.footInner, patterns.footOuter, foot);
  drawLogo(canvas, absolute, head, context);
  if (page > 0 && patterns.headInner + patterns.headOuter !== "") {
    canvas.mark(PAGINATION, "graphics");
    const left = margins.inner + context.pages.shiftOf(absolute);
    canvas.fill(left, head + size * 0.6, textArea(context.design).width, 0.4, colors.rule);
  }
}

/** The logo stands in the outer margin, level with the head, where it takes no room from it. */
function drawLogo(
  canvas: Canvas,
  page: number,
  baseline: number,
  { plan, design, pages }: MergeContext,
): void {
  if (!plan.logo) return;
  const { paper, margins } = design;
  const room = margins.outer - LOGO_GAP - UNPRINTABLE_EDGE;
  const bottom = baseline + design.sizes.runningHead * 0.6;
  const height = Math.min(LOGO_HEIGHT, bottom - UNPRINTABLE_EDGE, room / plan.logo.aspect);
  const width = height * plan.logo.aspect;
  const x = pages.isLeftHand(page)
    ? margins.outer - LOGO_GAP - width
    : paper.width - margins.outer + LOGO_GAP;
  canvas.mark(PAGINATION, "graphics");
  canvas.image(plan.logo.id, x, bottom - height, width, height);
}

function drawLine(
  canvas: Canvas,
  [inner, outer]: [string, string],
  page: number,
  baseline: number,
  { design, pages, captions }: MergeContext,
): void {
  const size = design.sizes.runningHead;
  const { width } = textArea(design);
  const left = design.margins.inner + pages.shiftOf(page);
  const [innerX, outerX] = pages.isLeftHand(page) ? [left + width, left] : [left, left + width];
  const placed = (x: number, maxWidth: number): Placement => ({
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
  captions.draw(canvas, innerText, placed(innerX, room - outerRoom));
  captions.draw(canvas, outerText, placed(outerX, outerRoom));
}

function placeholders(
  section: PlacedSection,
  page: number,
  context: MergeContext,
): Record<string, string> {
  const { labels } = context.plan;
  const folio = context.pages.folio(section.firstPage + page);
  const pages = String(context.pages.lastFolio);
  return {
    page: folio,
    pages,
    pageOfPages: fillIn(labels.pageOfPages, { page: folio, pages }),
    title: section.title,
    section: currentSection(section, page, context),
    part: section.partTitle ?? "",
    manual: labels.manual,
    version: labels.version,
  };
}

/** The first and last directive on a page, as in a dictionary, or else the section that has most of it. */
function currentSection(
  { bookmarks }: PlacedSection,
  page: number,
  { design, plan }: MergeContext,
): string {
  const heads = bookmarks.filter(
    (bookmark) => bookmark.runningHead !== undefined && bookmark.page <= page,
  );
  const starting = heads.filter((head) => head.page === page);
  const [first] = starting;
  // A row of a table has no title, and opens its page under the repeated column heads.
  const opensPage = first && (first.title === "" || first.y < design.margins.top + 1);
  const carried = opensPage ? undefined : heads.findLast((head) => head.page < page);

  const entries = [carried, ...starting].flatMap((head) =>
    head?.isEntry ? head.runningHead! : [],
  );
  if (entries.length > 1) return `${entries[0]} – ${entries.at(-1)}`;
  if (first && (first.y < design.paper.height / 2 || (first.isEntry && !carried))) {
    return entries[0] ?? first.runningHead!;
  }
  return carried ? fillIn(plan.labels.continued, { title: carried.runningHead! }) : "";
}
