// Fills the room that a part has kept for what only the whole knows.
import { type Slot, SLOT_MARKER } from "../model/chapter-pdf.js";
import { Canvas } from "../typeset/draw/canvas.js";
import type { MergeContext } from "./context.js";
import type { NumberedPdf } from "./page-map.js";

/** In ems: the blanks before and after a reference's arrow, and the size of its head. */
const ARROW = { before: 0.17, after: 0.1, head: 0.2, rise: 0.32, weight: 0.055 };
const MIN_ARROW_LENGTH = 0.35;
/** They stand for the page of a missing anchor, and of a target that only the website has. */
const NO_PAGE = { missing: "–", elsewhere: "www" };

/** `content` is a page's stream, with a marker for each slot. */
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
  const bold = use === "major-entry";
  const caption = { text: pageLabel ?? "", size, bold, color: bold ? colors.accent : colors.text };
  captions.draw(canvas, caption, { x: x + width, baseline, align: "right" });
}

/** An arrow takes the room that the number leaves, so a short number makes no hole in its line. */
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
  captions.draw(
    canvas,
    { text, size: size * scale, color },
    { x: x + width, baseline, align: "right" },
  );
}
