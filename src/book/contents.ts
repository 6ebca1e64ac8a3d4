// Writes a book's table of contents, and the opening page of each of its parts.
import { collapseBlanks, romanNumeral } from "../base/strings.js";
import {
  type Block,
  type ContentsEntry,
  type Document,
  paragraph,
  SPACE_ABOVE_TITLE,
  span,
  type Span,
} from "../model/document.js";
import { pointerStyle, restyled } from "../model/spans.js";
import { ENGLISH } from "../read/files/language.js";
import type { Messages } from "../read/manual/messages.js";
import type { BookLanguages, BookPart, Chapter } from "./chapters.js";

/** Returns the name by which links reach a part's opening. */
export function openingName({ id }: BookPart): string {
  return `part:${id}`;
}

/** Returns a label such as "Part II". `index` counts from 0. */
export function partLabel(index: number, messages: Messages): string {
  return messages.text("part", { number: romanNumeral(index + 1) });
}

/** An entry in the contents that is outside the parts, such as an appendix. */
export interface ExtraEntry {
  document: string;
  title: string;
}

/** Returns the table of contents. `volumes` maps each volume's first link target to its label. */
export function contentsPages(
  parts: BookPart[],
  { front, back }: Record<"front" | "back", ExtraEntry[]>,
  volumes: ReadonlyMap<string, string>,
  languages: BookLanguages,
  messages: Messages,
): Document {
  const { lang } = messages;
  const title = messages.text("contents");
  const majorEntry = (document: string, spans: Span[]): ContentsEntry => ({
    spans,
    link: { to: { document }, cited: false },
    major: true,
  });
  const volumeAt = (document = ""): ContentsEntry[] => {
    const text = volumes.get(document);
    return text ? [majorEntry(document, [span(text, { lang, muted: true })])] : [];
  };
  const lists = parts.map((part, index): Block => {
    const spans = [
      { text: "", style: { lang }, anchor: part.id }, // An empty span, only for links to reach.
      span(`${romanNumeral(index + 1)}\u2002`, { lang }),
      span(part.title.text, { lang: part.title.lang }),
    ];
    return {
      kind: "contents",
      entries: [
        ...volumeAt(openingName(part)),
        majorEntry(openingName(part), spans),
        ...part.chapters.flatMap((chapter) => [...volumeAt(chapter.document), entryFor(chapter)]),
      ],
    };
  });
  const extra = ({ document, title: text }: ExtraEntry): Block => ({
    kind: "contents",
    entries: [...volumeAt(document), majorEntry(document, [span(text, { lang })])],
  });
  const heading: Block = { kind: "heading", level: 1, spans: [span(title, { lang })] };
  const opening = [heading, ...translationNote(languages, messages)];
  return { title, lang, blocks: [...opening, ...front.map(extra), ...lists, ...back.map(extra)] };
}

/** Says how much of a translated book is translated, and what the marks in its contents mean. */
function translationNote(
  { translated, english, all, usualLang }: BookLanguages,
  messages: Messages,
): Block[] {
  const { lang } = messages;
  if (lang === ENGLISH) return [];
  const sentences = [messages.text("translatedcount", { translated, documents: all })];
  if (translated > 0 && english > 0) {
    sentences.push(
      usualLang === ENGLISH
        ? messages.text("translatedmarked", { mark: `(${lang})` })
        : messages.text("untranslatedmarked", { mark: `(${ENGLISH})` }),
    );
  }
  return [paragraph([span(collapseBlanks(sentences.join(" "), lang, true), { lang })], "small")];
}

/** Returns the page that opens a part, with its number, its title and its chapters. */
export function openingPage(part: BookPart, index: number, messages: Messages): Document {
  const { lang } = messages;
  const blocks: Block[] = [
    { kind: "vertical-space", share: SPACE_ABOVE_TITLE.part },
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

/** Returns a chapter's line in the contents, such as "mod_ssl (en) (new) – Strong cryptography". */
function entryFor(chapter: Chapter): ContentsEntry {
  const { title, printedTitle, to, document, markedLang, description, note } = chapter;
  const { lang } = title;
  const spans = [
    span(title.text, {
      lang,
      ...(document === undefined && pointerStyle(lang)), // It only points to another page.
      name: description && true, // Only a module has a description. Its name is not hyphenated.
    }),
  ];
  if (printedTitle) spans.push(span(` – ${printedTitle.text}`, { lang: printedTitle.lang }));
  if (markedLang) spans.push(span(`\u00a0(${markedLang})`, { lang, muted: true }));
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
