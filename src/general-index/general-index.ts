import { compareText, groupBy, remember } from "../base/collections.js";
import { isWide } from "../base/scripts.js";
import { type Block, type Document, paragraph, span, type Term } from "../model/document.js";
import type { Mention } from "../model/part.js";
import { collatorFor, ENGLISH } from "../read/files/language.js";
import type { Messages } from "../read/manual/messages.js";
import type { Entry, IndexedChapter, Occurrence } from "./entries.js";
import { indexEntry, isConcept } from "./entry.js";
import { namedEntries } from "./names.js";
import { subjectEntries } from "./subjects.js";
import { Wording } from "./wording.js";

/** After so many page numbers, the next entry begins a new part. */
const PAGES_PER_PART = 6000;
const HANGUL_INITIALS = "ㄱㄱㄴㄷㄷㄹㅁㅂㅂㅅㅅㅇㅈㅈㅊㅋㅌㅍㅎ";
const KANA_ROWS = [..."あかさたなはまやらわ"];

/** Gathers the terms of a book's chapters, and lists them under letters. */
export class GeneralIndex {
  private readonly places: Occurrence[] = [];
  private readonly documents = new Set<string>();
  private divided: (string | Entry)[][] | undefined;
  /** How many entries have each label, in lower case. */
  private readonly labelCounts = new Map<string, number>();
  private readonly compare: (a: string, b: string) => number;

  /** `messagesOf` gives the labels of a chapter that is in another language than the book. */
  constructor(
    private readonly messages: Messages,
    private readonly messagesOf: (lang: string) => Messages,
  ) {
    this.compare = collatorFor(messages.lang, "base");
  }

  add(chapter: IndexedChapter, mentions: Mention[]): void {
    this.documents.add(chapter.document);
    for (const [term, page] of mentions) this.places.push({ term, chapter, page });
  }

  isEmpty(): boolean {
    return !this.places.some(({ term }) => isWorthAnIndex(term));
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
        : indexEntry(item, this.labelCounts.get(item.label.toLowerCase())! > 1, messages),
    );
    return { title, lang, blocks: number === 0 ? opening : [], inColumns };
  }

  /** The letters and the entries of each part. */
  private parts(): (string | Entry)[][] {
    if (this.divided) return this.divided;
    const parts: (string | Entry)[][] = [[]];
    let count = 0;
    for (const [letter, entries] of this.byLetter()) {
      for (const [index, entry] of entries.entries()) {
        if (index === 0) parts.at(-1)!.push(letter);
        else if (count > PAGES_PER_PART) {
          parts.push([]);
          count = 0;
        }
        parts.at(-1)!.push(entry);
        count += entry.pages.size;
      }
    }
    return (this.divided = parts);
  }

  private entries(): Entry[] {
    const wordings = new Map<string, Wording>();
    const wordingOf = (lang: string): Wording =>
      remember(wordings, lang, () => new Wording(this.messagesOf(lang)));
    const places = this.places.splice(0);
    const named = namedEntries(places, this.documents);
    const entries = [...named, ...subjectEntries(places, named, wordingOf)].filter(
      ({ pages, see }) => pages.size > 0 || see !== undefined,
    );
    for (const [label, same] of groupBy(entries, (entry) => entry.label.toLowerCase())) {
      this.labelCounts.set(label, same.length);
    }
    return entries;
  }

  private byLetter(): Map<string, Entry[]> {
    const keyed = this.entries()
      .map((entry) => ({ entry, key: this.sortKey(entry) }))
      .sort(
        (a, b) =>
          this.compare(a.key, b.key) ||
          compareText(a.entry.owner ?? "", b.entry.owner ?? "") ||
          compareText(a.entry.label, b.entry.label),
      );
    const groups = groupBy(keyed, ({ key }) => this.letterOf(key));
    return new Map(
      [...groups].map(([letter, members]) => [letter, members.map(({ entry }) => entry)]),
    );
  }

  /** Names are lowered as English, or Turkish would sort `Include` under its dotless i. */
  private sortKey(entry: Entry): string {
    const { label, kind } = entry;
    if (kind === "rfc") {
      return label.toLowerCase().replace(/\d+/, (digits) => digits.padStart(5, "0"));
    }
    const bare = label.replace(/^[^\p{L}\p{N}]+/u, "") || label;
    const isOwnWord = isConcept(entry) && /\P{ASCII}/u.test(bare);
    return isOwnWord ? bare.toLocaleLowerCase([this.messages.lang, ENGLISH]) : bare.toLowerCase();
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

/** Much code only looks like the name of a variable. */
function isWorthAnIndex({ kind, defines }: Term): boolean {
  if (kind === "title" || kind === "description") return false;
  return kind !== "variable" || defines === true;
}
