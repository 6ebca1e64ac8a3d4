// The pages that the book writes itself: its cover, its contents and the opening of each part.
import { fillIn, romanNumeral } from "../base/strings.js";
import type { Design } from "../model/design.js";
import {
  type Block,
  type ContentsEntry,
  type Document,
  paragraph,
  span,
} from "../model/document.js";
import { ENGLISH, formatDate, languageName } from "../read/manual/language.js";
import type { Messages } from "../read/manual/messages.js";
import type { BookPart, Chapter } from "./chapters.js";

export interface CoverFacts {
  messages: Messages;
  version: string;
  date: Date;
}

/** The name by which links reach a part's opening. */
export function openingName({ id }: BookPart): string {
  return `part:${id}`;
}

export function partLabel(index: number, messages: Messages): string {
  return messages.text("part", { number: romanNumeral(index + 1) });
}

export function coverPage(
  texts: Design["cover"],
  { messages, version, date }: CoverFacts,
): Document {
  const { lang } = messages;
  const values = {
    manual: messages.text("apachehttpserver"),
    documentation: messages.text("documentation"),
    version,
    language: languageName(lang),
    date: formatDate(date, lang),
  };
  const title = fillIn(texts.title, values);
  const lines = texts.lines.map((line) => fillIn(line, values)).filter(Boolean);
  const blocks: Block[] = [
    { kind: "sink", share: 0.3 },
    { kind: "heading", level: 1, variant: "cover", spans: [span(title, { lang, name: true })] },
    paragraph([span(fillIn(texts.subtitle, values), { lang })], "lead"),
    { kind: "sink", share: 0.25 },
    paragraph([span(lines.join("\n"), { lang })], "imprint"),
  ];
  return { title, lang, blocks };
}

/** What stands in a book outside its parts, such as an appendix. */
export interface Extra {
  document: string;
  title: string;
}

export function contentsPages(parts: BookPart[], back: Extra[], messages: Messages): Document {
  const { lang } = messages;
  const title = messages.text("contents");
  const lists = parts.map((part, index): Block => {
    const spans = [
      { text: "", style: { lang }, anchor: part.id },
      span(`${romanNumeral(index + 1)}\u2002`, { lang }),
      span(part.title.text, { lang: part.title.lang }),
    ];
    const link = { to: { document: openingName(part) }, cited: false };
    return {
      kind: "contents",
      entries: [{ spans, link, major: true }, ...part.chapters.map(entryFor)],
    };
  });
  const extra = ({ document, title: text }: Extra): Block => ({
    kind: "contents",
    entries: [
      { spans: [span(text, { lang })], link: { to: { document }, cited: false }, major: true },
    ],
  });
  const heading: Block = { kind: "heading", level: 1, spans: [span(title, { lang })] };
  return { title, lang, blocks: [heading, ...lists, ...back.map(extra)] };
}

export function openingPage(part: BookPart, index: number, messages: Messages): Document {
  const { lang } = messages;
  const blocks: Block[] = [
    { kind: "sink", share: 0.12 },
    paragraph([span(partLabel(index, messages), { lang })], "lead"),
    {
      kind: "heading",
      level: 1,
      variant: "part",
      spans: [span(part.title.text || part.id, { lang: part.title.lang })],
    },
    { kind: "contents", entries: part.chapters.map(entryFor) },
  ];
  return { title: part.title.text, lang, blocks };
}

function entryFor({ title, to, document, isStandIn }: Chapter): ContentsEntry {
  const spans = [span(title.text, { lang: title.lang, italic: document === undefined })];
  if (isStandIn) spans.push(span(`\u00a0(${ENGLISH})`, { lang: title.lang, muted: true }));
  return { spans, link: to && { to, cited: "url" in to } };
}
