import { compareText, groupBy, remember } from "../base/collections.js";
import { isWide } from "../base/scripts.js";
import {
  type Block,
  type Document,
  isIndexed,
  paragraph,
  span,
  type Term,
} from "../model/document.js";
import type { Mention } from "../model/part.js";
import { collatorFor, ENGLISH } from "../read/manual/language.js";
import type { Messages } from "../read/manual/messages.js";
import { type IndexedChapter, indexEntry, type Subject } from "./entry.js";

export const GENERAL_INDEX = "general-index";

/** After so many page numbers, the next entry begins a new part. */
const PAGES_PER_PART = 6000;
const HANGUL_INITIALS = "ㄱㄱㄴㄷㄷㄹㅁㅂㅂㅅㅅㅇㅈㅈㅊㅋㅌㅍㅎ";
const KANA_ROWS = [..."あかさたなはまやらわ"];

/** Gathers the terms of a book's chapters, and lists them under letters. */
export class GeneralIndex {
  private readonly subjects = new Map<string, Subject>();
  private divided: (string | Subject)[][] | undefined;
  private readonly compare: (a: string, b: string) => number;

  constructor(private readonly messages: Messages) {
    this.compare = collatorFor(messages.lang, "base");
  }

  /** Chapters must come in their order. */
  add(chapter: IndexedChapter, mentions: Mention[]): void {
    for (const [term, page] of mentions) {
      const subject = remember(this.subjects, `${term.kind} ${term.key}`, (): Subject => ({
        term,
        pages: [],
      }));
      const defines = term.defines === true;
      if (defines && !subject.term.defines) subject.term = term;
      const last = subject.pages.at(-1);
      if (last?.chapter !== chapter || last.page !== page) {
        subject.pages.push({ chapter, page, defines });
      } else last.defines ||= defines;
    }
  }

  /** All the chapters must have been added. */
  get partCount(): number {
    return this.parts().length;
  }

  /** The text of one part, counted from 0. */
  document(number: number): Document {
    const { messages } = this;
    const { lang } = messages;
    const title = messages.text("generalindex");
    const opening: Block[] = [
      { kind: "heading", level: 1, spans: [span(title, { lang })] },
      paragraph([span(messages.text("indexnote"), { lang })], "small"),
    ];
    const inColumns = this.parts()[number]!.map((item): Block =>
      typeof item === "string"
        ? {
            kind: "heading",
            level: 2,
            variant: "entry",
            spans: [span(item, { lang })],
            runningHead: item,
          }
        : indexEntry(item, messages),
    );
    return { title, lang, blocks: number === 0 ? opening : [], inColumns };
  }

  /** The letters and the subjects of each part. */
  private parts(): (string | Subject)[][] {
    if (this.divided) return this.divided;
    const parts: (string | Subject)[][] = [[]];
    let count = 0;
    for (const [letter, subjects] of this.byLetter()) {
      for (const [index, subject] of subjects.entries()) {
        if (index === 0) parts.at(-1)!.push(letter);
        else if (count > PAGES_PER_PART) {
          parts.push([]);
          count = 0;
        }
        parts.at(-1)!.push(subject);
        count += subject.pages.length;
      }
    }
    return (this.divided = parts);
  }

  private byLetter(): Map<string, Subject[]> {
    const keyed = [...this.subjects.values()]
      .filter(({ term }) => isIndexed(term))
      .map((subject) => ({ subject, key: this.sortKey(subject.term) }))
      .sort(
        (a, b) =>
          this.compare(a.key, b.key) || compareText(a.subject.term.label, b.subject.term.label),
      );
    const groups = groupBy(keyed, ({ key }) => this.letterOf(key));
    return new Map(
      [...groups].map(([letter, members]) => [letter, members.map(({ subject }) => subject)]),
    );
  }

  /** Names are lowered as English, or Turkish would sort `Include` under its dotless i. */
  private sortKey({ label, kind }: Term): string {
    const bare = label.replace(/^[^\p{L}\p{N}]+/u, "") || label;
    return kind === "glossary"
      ? bare.toLocaleLowerCase([this.messages.lang, ENGLISH])
      : bare.toLowerCase();
  }

  private letterOf(key: string): string {
    const [first = ""] = key;
    if (!/\p{L}/u.test(first)) return "#";
    if (/[가-힣]/.test(first)) {
      return HANGUL_INITIALS[Math.floor((first.charCodeAt(0) - 0xac00) / 588)]!;
    }
    if (/[ぁ-ヺ]/.test(first)) {
      return KANA_ROWS.findLast((row) => this.compare(row, first) <= 0) ?? "あ";
    }
    // The source gives no reading by which ideographs could be grouped.
    if (isWide(first)) return this.messages.lang.startsWith("zh") ? "汉字" : "漢字";
    // An accented letter has a head of its own only where the language sorts it apart.
    const [plain = first] = first.normalize("NFD");
    return (this.compare(plain, first) === 0 ? plain : first).toLocaleUpperCase([
      this.messages.lang,
      ENGLISH,
    ]);
  }
}
