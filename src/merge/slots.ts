// Fills the slots of a chapter PDF. A slot is room that was left for text that only the merge
// knows: a page number, or a kicker (the small line above a title).
import { type Slot, SLOT_MARKER } from "../model/chapter-pdf.js";
import { Canvas } from "../typeset/draw/canvas.js";
import type { MergeContext } from "./context.js";
import type { NumberedPdf } from "./page-map.js";

/**
 * The shape of the arrow before a page reference, in ems (multiples of the font size): the gaps
 * around it, the size of its head, its height above the baseline and its line width.
 */
const ARROW = { before: 0.17, after: 0.1, head: 0.2, rise: 0.32, weight: 0.055 };
/** The shortest that the arrow may be, in ems. A page number too wide to allow this is shrunk. */
const MIN_ARROW_LENGTH = 0.35;
/** The text in place of a page number, for a missing anchor or a target only on the website. */
const NO_PAGE = { missing: "–", elsewhere: "www" };

/** Returns a page's content stream with each slot's marker replaced by the slot's text. */
export function withSlotsFilled(
  content: string,
  slots: Slot[],
  pdf: NumberedPdf,
  context: MergeContext,
): string {
  let next = 0;
  return content.replaceAll(`\n${SLOT_MARKER}\n`, () => {
    const canvas = new Canvas(context.design.paper.height, context.glyphs);
    fillSlot(slots[next++]!, canvas, pdf, context);
    return `\n${canvas.finish()}`;
  });
}

function fillSlot(slot: Slot, canvas: Canvas, pdf: NumberedPdf, context: MergeContext): void {
  const { use, target, x, width, baseline, size } = slot;
  // A caption is any one line of text that the merge draws.
  const { design, pages, captions } = context;
  const { colors } = design;
  const position = target && pages.locate(target);
  const pageLabel = position && !position.isAnchorMissing ? position.pageLabel : undefined;
  if (use === "reference") {
    const text = pageLabel ?? (position ? NO_PAGE.missing : NO_PAGE.elsewhere);
    return fillReference(slot, text, canvas, context);
  }
  canvas.beginText();
  if (use === "kicker") {
    const caption = { text: pdf.kicker ?? "", size, color: colors.muted };
    return captions.draw(canvas, caption, { x, baseline, align: "left", maxWidth: width });
  }
  // Any other slot ends a line of a list such as the contents, where a part's line is "major".
  const bold = use === "major-entry";
  const caption = { text: pageLabel ?? "", size, bold, color: bold ? colors.accent : colors.text };
  captions.draw(canvas, caption, { x: x + width, baseline, align: "right" });
}

/**
 * Draws a page reference such as "→ 12". The arrow takes the room that the number leaves, so a
 * short number makes no hole in its line.
 */
function fillReference(
  { x, width, baseline, size }: Slot,
  text: string,
  canvas: Canvas,
  { design, captions }: MergeContext,
): void {
  const color = design.colors.muted;
  const room = width - (ARROW.before + MIN_ARROW_LENGTH + ARROW.after) * size;
  const naturalWidth = captions.width({ text, size, color });
  const scale = Math.min(1, room / naturalWidth);
  const tip = x + width - naturalWidth * scale - ARROW.after * size;
  const [y, head, weight] = [baseline - ARROW.rise * size, ARROW.head * size, ARROW.weight * size];
  const shaft = [x + ARROW.before * size, y, tip, y];
  canvas.stroke([...shaft, tip - head, y - head, tip, y, tip - head, y + head], weight, color);
  canvas.beginText();
  const caption = { text, size: size * scale, color };
  captions.draw(canvas, caption, { x: x + width, baseline, align: "right" });
}
