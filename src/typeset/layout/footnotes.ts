// Typesets footnotes, which give the URLs of external links in the print edition.
import { span } from "../../model/document.js";
import { type Footnote, Galley } from "./galley.js";
import { withChanges, type Scope, withTag, withText } from "./scope.js";
import { labelItems, typesetText } from "./text.js";

/** The tags (elements of the PDF's logical structure) that may hold a footnote's `Note` tag. */
const NOTE_PARENT_ROLES = new Set(["Div", "BlockQuote", "TD", "TH", "LBody"]);

/**
 * Typesets the footnote for a URL, for the paginator to put at the foot of a page. `paragraph` is
 * the scope of the text with the footnote's mark. The footnote's tag comes after that text's tag.
 */
export function typesetFootnote(url: string, number: number, paragraph: Scope): Footnote {
  const { job } = paragraph;
  const { sizes, colors, lineHeight } = job.design;

  // The indent holds the number, at about 0.55 em for each digit.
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
  let parent = paragraph.tag;
  while (parent && !NOTE_PARENT_ROLES.has(parent.role)) parent = parent.parent;
  const area = withChanges(paragraph, { x: indent, width: job.textWidth - indent, tag: parent });
  const note = withTag(withText(area, style), "Note");

  const numberScope = withTag(withText(note, { color: colors.accent }), "Lbl");
  const label = labelItems(`${number} `, indent - sizes.footnote * 0.4, numberScope);
  const galley = new Galley();
  const link = { to: { url }, cited: false };
  typesetText([span(url, { lang: job.lang, name: true, link })], note, galley, { role: "P" });
  galley.strips[0]!.items.unshift(...label);
  return { number, lines: galley.strips };
}
