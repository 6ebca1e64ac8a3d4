// Typesets a figure: a picture that is a block, rather than an icon in a line of text.
import { type Figure, POINTS_PER_PIXEL, type Target } from "../../model/document.js";
import { markChanges } from "./change-marks.js";
import { typesetFootnote } from "./footnotes.js";
import { BREAK_PENALTY, type Galley, type Strip } from "./galley.js";
import { takeFootnoteNumber } from "./inline.js";
import type { Item } from "./page.js";
import { makeTag, type Scope, withTag, withText } from "./scope.js";
import { labelItems } from "./text.js";

/** The most of the text area's height that a figure takes, leaving room for heading and caption. */
const MAX_HEIGHT_SHARE = 0.72;

/**
 * Appends a figure to the galley (the column that pages are cut from), scaled down if necessary. In
 * the print edition, a linked figure also says where it leads, with a footnote or a page number.
 */
export function typesetFigure(figure: Figure, scope: Scope, galley: Galley): void {
  const { image, alt, lacksAlt, link, align, ...wanted } = figure;
  const { job, gap } = scope;
  const scale = Math.min(
    figure.share ? (figure.share * scope.width) / wanted.width : POINTS_PER_PIXEL,
    scope.width / wanted.width,
    (job.textHeight * MAX_HEIGHT_SHARE) / wanted.height,
  );
  const width = wanted.width * scale;
  const height = wanted.height * scale;
  const x = scope.x + (align === "left" ? 0 : (scope.width - width) / 2);
  const linkTag = link && makeTag(job, scope.tag, "Link");
  const tag = makeTag(job, linkTag ?? scope.tag, "Figure", { alt, lacksAlt, edit: figure.edit });
  // A figure in a list needs a baseline near its top, for the item's marker to stand on.
  const ascent = Math.min(height, scope.text.size);
  const crossColor = figure.edit === "deleted" ? job.design.colors.accent : undefined;
  const items: Item[] = [{ kind: "image", x, top: -ascent, width, height, image, tag, crossColor }];
  if (linkTag) {
    items.push({ kind: "link", x, width, height, size: ascent, link, text: alt, tag: linkTag });
  }
  galley.requestSpace(gap * 1.5);
  const strip = galley.addStrip(height, ascent, items, job.nextOrder++);
  if (link?.cited && job.design.edition === "print") {
    if ("url" in link.to) {
      const right = Math.min(x + width + 10, scope.x + scope.width);
      items.push(...addFigureFootnote(link.to.url, right, strip, scope));
    } else addFigureReference(link.to, x + width, scope, galley);
  }
  markChanges(strip, figure);
  galley.requestSpace(gap * 1.5);
}

/** Gives a figure a footnote with its URL, and returns the mark for its upper right corner. */
function addFigureFootnote(url: string, right: number, strip: Strip, scope: Scope): Item[] {
  const { sizes, colors } = scope.job.design;
  const number = takeFootnoteNumber(url, scope.job);
  const style = { family: "heading", size: sizes.footnote, color: colors.accent } as const;
  const mark = withTag(withText(scope, style), "Reference");
  strip.footnotes = [typesetFootnote(url, number, scope)];
  return labelItems(String(number), right, mark);
}

/** Adds a slot under a figure's right edge: a gap that later gets the page number of `target`. */
function addFigureReference(target: Target, right: number, { job }: Scope, galley: Galley): void {
  const size = job.design.sizes.footnote;
  const width = job.referenceEms * size;
  const x = Math.max(0, right - width);
  const slot = { kind: "slot", use: "reference", target, x, width, size } as const;
  galley.discourageBreak(BREAK_PENALTY.keep);
  galley.addStrip(size * 1.2, size, [{ ...slot, tag: undefined }], job.nextOrder++);
}
