import { remember } from "../../base/collections.js";
import { span } from "../../model/document.js";
import { type Footnote, Galley } from "./galley.js";
import { type StyledSegment, toSegment } from "./inline.js";
import { changed, type Job, type Scope, tagged, type TextStyle, withText } from "./scope.js";
import { labelItems, setText } from "./text.js";

const NOTE_HOLDERS = new Set(["Div", "BlockQuote", "TD", "TH", "LBody"]);

/** An address keeps its number through the document, so no page break can change a mark's width. */
export function footnoteMark(url: string, lang: string, base: TextStyle, job: Job): StyledSegment {
  const number = remember(job.footnoteNumbers, url, () => job.footnoteNumbers.size + 1);
  const plain: TextStyle = {
    ...base,
    family: "heading",
    bold: false,
    italic: false,
    color: job.design.colors.accent,
  };
  const mark = toSegment({ text: String(number), style: { lang, shift: "up" } }, plain, job);
  return { ...mark, attached: true, noteUrl: url };
}

/** The footnote for an address. In the structure it follows the paragraph that has its mark. */
export function setFootnote(url: string, paragraph: Scope): Footnote {
  const { job } = paragraph;
  const { sizes, colors, lineHeight } = job.design;
  const number = job.footnoteNumbers.get(url)!;
  const indent = sizes.footnote * Math.max(1.8, 0.55 * String(number).length + 0.7);
  const style = {
    family: "heading",
    size: sizes.footnote,
    color: colors.text,
    bold: false,
    italic: false,
    align: "left",
    lineHeight: lineHeight.text,
  } as const;
  let holder = paragraph.tag;
  while (holder && !NOTE_HOLDERS.has(holder.role)) holder = holder.parent;
  const area = changed(paragraph, { x: indent, width: job.textWidth - indent, tag: holder });
  const note = tagged(withText(area, style), "Note");

  const numberScope = tagged(withText(note, { color: colors.accent }), "Lbl");
  const label = labelItems(`${number} `, indent - sizes.footnote * 0.4, numberScope);
  const galley = new Galley();
  const link = { to: { url }, cited: false };
  setText([span(url, { lang: job.lang, name: true, link })], note, galley, { role: "P" });
  galley.strips[0]!.items.unshift(...label);
  return { number, lines: galley.strips };
}
