// Fills the slots of a chapter PDF. A slot is room that was left for text that only the merge
// knows: a page number, or a kicker (the small line above a title).
import { type Slot, SLOT_MARKER } from "../model/chapter-pdf.js";
import { Canvas } from "../typeset/draw/canvas.js";
import type { MergeContext } from "./context.js";
import type { NumberedPdf } from "./page-map.js";

/**
 * The shape of the arrow before a page reference, in ems (multiples of the font size): the least
 * gaps around it, its length, the size of its head, its height above the baseline and its weight.
 */
const ARROW = { before: 0.16, after: 0.08, length: 0.62, head: 0.2, rise: 0.32, weight: 0.055 };
/** The width, in ems, into which the unseen text after a page number is squeezed. */
const CLOSING_EMS = 0.04;
/** The share of a slot's spare room that goes before the arrow. The rest follows the number. */
const SPARE_BEFORE = 0.75;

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
  const pageLabel = target && pages.locate(target)?.pageLabel;
  if (use === "reference") {
    if (pageLabel) fillReference(slot, pageLabel, canvas, context);
    return;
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
 * Draws a page reference such as "→ 12". The arrow is always the same, and a number that is too
 * wide for the rest of the slot is condensed.
 *
 * The reference is copied as " (p. 12)", since a bare number would spoil its sentence. The extra
 * characters are invisible text, because Firefox ignores PDF's `ActualText`.
 */
function fillReference(
  { x, width, baseline, size }: Slot,
  pageLabel: string,
  canvas: Canvas,
  { design, captions, plan }: MergeContext,
): void {
  const color = design.colors.muted;
  const room = width - (ARROW.before + ARROW.length + ARROW.after + CLOSING_EMS) * size;
  const numberWidth = Math.min(room, captions.width({ text: pageLabel, size, color }));
  const tail = x + ARROW.before * size + (room - numberWidth) * SPARE_BEFORE;
  const tip = tail + ARROW.length * size;
  const [y, head, weight] = [baseline - ARROW.rise * size, ARROW.head * size, ARROW.weight * size];
  canvas.stroke(
    [tail, y, tip, y, tip - head, y - head, tip, y, tip - head, y + head],
    weight,
    color,
  );

  const [opening = "", closing = ""] = ` (${plan.labels.pageReference})`.split("{page}");
  const numberX = tip + ARROW.after * size;
  const numberEnd = numberX + numberWidth;
  const draw = (text: string, left: number, right: number, isVisible: boolean): void =>
    captions.drawFitted(canvas, { text, size, color, isVisible }, { left, right, baseline });
  canvas.beginText();
  draw(opening, x, numberX, false);
  draw(pageLabel, numberX, numberEnd, true);
  draw(closing, numberEnd, x + width, false);
}
