// The pages that the book writes itself: its cover, its contents and the opening of each part.
import { VERSION } from "../base/package.js";
import { fillIn, romanNumeral } from "../base/strings.js";
import type { Design } from "../template/design.js";
import {
  type Block,
  type ContentsEntry,
  type Document,
  paragraph,
  type Picture,
  span,
  type Span,
} from "../model/document.js";
import { restyled } from "../model/spans.js";
import { rightsOf } from "../read/manual/copyright.js";
import { ENGLISH, formatDate, languageName } from "../read/manual/language.js";
import type { Messages } from "../read/manual/messages.js";
import type { BookPart, Chapter } from "./chapters.js";

export interface CoverFacts {
  messages: Messages;
  title: string;
  version: string;
  date: Date;
  logo?: Picture;
  /** Further lines, which say what kind of edition this is. */
  edition: string[];
}

export interface Imprint {
  title: string;
  notice: Span[];
  revision: string | undefined;
  website: string | undefined;
  fonts: string[];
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
  { messages, title: manual, version, date, logo, edition }: CoverFacts,
): Document {
  const { lang } = messages;
  const values = {
    manual,
    documentation: messages.text("documentation"),
    version,
    language: languageName(lang),
    date: formatDate(date, lang),
  };
  const title = fillIn(texts.title, values);
  const lines = [...texts.lines.map((line) => fillIn(line, values)), ...edition].filter(Boolean);
  const blocks: Block[] = [
    { kind: "sink", share: logo ? 0.24 : 0.3 },
    ...(logo ? [{ kind: "figure", align: "left", ...logo } as const] : []),
    { kind: "heading", level: 1, variant: "cover", spans: [span(title, { lang, name: true })] },
    paragraph([span(fillIn(texts.subtitle, values), { lang })], "lead"),
    { kind: "sink", share: 0.25 },
    paragraph([span(lines.join("\n"), { lang })], "imprint"),
  ];
  return { title, lang, blocks };
}

export function copyrightPage(
  { title, notice, revision, website, fonts }: Imprint,
  { messages, version, date }: CoverFacts,
): Document {
  const { lang } = messages;
  const style = { lang };
  const address = (url: string): Span[] => [
    span(url, { lang, name: true, link: { to: { url }, cited: false } }),
  ];
  const licence = rightsOf(notice)?.url;
  const issue = [
    version,
    formatDate(date, lang),
    revision && messages.text("sourcerevision", { revision }),
  ];
  const families = new Intl.ListFormat([lang, ENGLISH]).format(fonts);
  const paragraphs = [
    [span(title, { lang, bold: true }), span(`\n${issue.filter(Boolean).join("\n")}`, style)],
    [...notice, ...(licence ? [span("\n", style), ...address(licence)] : [])],
    website ? address(website) : [],
    [span(messages.text("typesetin", { fonts: families, tool: `manual-pdf ${VERSION}` }), style)],
  ];
  const blocks = paragraphs.map((spans) => paragraph(spans, "small"));
  return { title, lang, blocks: [{ kind: "sink", share: 0.68 }, ...blocks] };
}

/** What stands in a book outside its parts, such as an appendix. */
export interface Extra {
  document: string;
  title: string;
}

export function contentsPages(
  parts: BookPart[],
  { front, back }: Record<"front" | "back", Extra[]>,
  messages: Messages,
): Document {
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
  return { title, lang, blocks: [heading, ...front.map(extra), ...lists, ...back.map(extra)] };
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

function entryFor({ title, to, document, standIn, description, note }: Chapter): ContentsEntry {
  const { lang } = title;
  const spans = [
    span(title.text, { lang, italic: document === undefined, name: description && true }),
  ];
  if (standIn) spans.push(span(`\u00a0(${standIn})`, { lang, muted: true }));
  if (note) {
    spans.push(span(`\u00a0(${note.text})`, { lang: note.lang, bold: true, changed: true }));
  }
  if (description?.length) {
    spans.push(
      span(" – ", { lang, muted: true }),
      ...restyled(description, { muted: true, code: false }),
    );
  }
  return { spans, link: to && { to, cited: "url" in to } };
}
