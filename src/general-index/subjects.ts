// The entries for concepts: the glossary's terms, and the subjects of titles and descriptions.
import { groupBy } from "../base/collections.js";
import { isWide } from "../base/scripts.js";
import { ENGLISH } from "../read/files/language.js";
import { addPage, Entries, type Entry, type Occurrence } from "./entries.js";
import { isName, joinWords, type Wording } from "./wording.js";

/** In words. */
const LONGEST_SUBJECT = 4;
/** A longer title is a sentence, of which only names and known subjects count. */
const LONGEST_TITLE = 9;
/** A section's title that so many chapters have, as "Examples", is no subject in any language. */
const COMMONPLACE = 5;
/** "Regular Expression (Regex)". */
const OTHER_NAME = /^(.+?)\s*[(（]([^()]+)[)）]$/;

export function subjectEntries(
  places: Occurrence[],
  named: Entry[],
  wordingOf: (lang: string) => Wording,
): Entry[] {
  const subjects = new Subjects(named, wordingOf);
  const of = (kind: string): Occurrence[] => places.filter(({ term }) => term.kind === kind);
  const glossary = of("glossary");
  for (const place of glossary.filter(({ term }) => term.defines)) subjects.define(place);
  for (const place of glossary.filter(({ term }) => !term.defines)) subjects.mention(place);

  const titles = [...groupBy(of("title"), ({ term }) => term.label.toLowerCase()).values()];
  for (const same of titles) {
    const isCommonplace = new Set(same.map(({ chapter }) => chapter)).size >= COMMONPLACE;
    for (const place of same) if (!isCommonplace || place.term.defines) subjects.harvest(place);
  }
  for (const place of of("description")) subjects.harvest(place);
  for (const place of [...titles.flat(), ...of("description")]) subjects.findKnown(place);
  return subjects.entries.all();
}

class Subjects {
  readonly entries = new Entries();
  /** The glossary's entries by their anchors, and by the keys of their other names. */
  private readonly aliases = new Map<string, Entry>();
  private readonly named: Map<string, Entry[]>;

  constructor(
    named: Entry[],
    private readonly wordingOf: (lang: string) => Wording,
  ) {
    this.named = groupBy(named, ({ label }) => label);
  }

  define(place: Occurrence): void {
    const { label: written, key, aliases = [] } = place.term;
    const wording = this.wordingOf(place.chapter.lang);
    const [, label = written, other] = OTHER_NAME.exec(written) ?? [];
    const entry = this.entries.open(wording.keyOf(label), { kind: "glossary", label });
    addPage(entry, place);
    for (const anchor of [key, ...aliases]) this.aliases.set(`#${anchor}`, entry);
    // A translated glossary keeps many English terms, which the untranslated chapters use.
    this.aliases.set(this.wordingOf(ENGLISH).keyOf(label), entry);
    if (other === undefined || this.named.has(other) || this.entries.get(wording.keyOf(other))) {
      return;
    }
    this.aliases.set(wording.keyOf(other), entry);
    this.entries.open(`see ${other}`, { kind: "glossary", label: other, see: label });
  }

  mention(place: Occurrence): void {
    const { label, key: anchor } = place.term;
    const key = this.wordingOf(place.chapter.lang).keyOf(label);
    const entry =
      this.aliases.get(`#${anchor}`) ??
      this.find(key) ??
      this.entries.open(key, { kind: "glossary", label });
    addPage(entry, place);
  }

  /** Opens entries for the subjects of a title or a description. */
  harvest({ term }: Occurrence): void {
    const wording = this.wordingOf(term.key);
    for (const label of subjectsOf(term.label, term.kind === "title", wording)) {
      const key = wording.keyOf(label);
      if (this.namedAs(label, term.label) || this.aliases.has(key) || /^RFC ?\d/.test(label)) {
        continue;
      }
      const entry = this.entries.open(key, { kind: "subject", label });
      if (entry.kind === "subject" && capitalsIn(label) < capitalsIn(entry.label)) {
        entry.label = label;
      }
    }
  }

  /** Gives its page to every entry whose name is in a title or a description. */
  findKnown(place: Occurrence): void {
    const wording = this.wordingOf(place.term.key);
    const words = wording.wordsOf(place.term.label);
    for (let start = 0; start < words.length; start++) {
      for (let end = start + 1; end <= Math.min(words.length, start + LONGEST_SUBJECT); end++) {
        const some = words.slice(start, end);
        if (wording.isWeak(some)) continue;
        const text = joinWords(some);
        const named = this.namedAs(text, place.term.label);
        const subject = this.find(wording.keyOf(text));
        if (named) addPage(named, place, false);
        else if (subject && isAbout(subject, text, place)) addPage(subject, place);
      }
    }
  }

  private find(key: string): Entry | undefined {
    return this.aliases.get(key) ?? this.entries.get(key);
  }

  /** An ordinary word, such as "Header", need not mean the directive of that name. */
  private namedAs(text: string, title: string): Entry | undefined {
    const [only, second] = this.named.get(text) ?? [];
    const isExact =
      isName(text) ||
      title.includes("|") ||
      only?.kind.endsWith("variable") ||
      (only?.kind === "program" && title.startsWith(text));
    return isExact && !second ? only : undefined;
  }
}

/** In a description, one ordinary word is too little to go by, unless the glossary has it. */
function isAbout({ kind, label }: Entry, text: string, { term }: Occurrence): boolean {
  const opensIt = term.label.startsWith(text);
  return (
    term.kind === "title" ||
    kind === "glossary" ||
    opensIt ||
    isName(label) ||
    /[\s-]/.test(text) ||
    isWide(text)
  );
}

function subjectsOf(text: string, isTitle: boolean, wording: Wording): string[] {
  const words = wording.wordsOf(text);
  const names = words.filter((word) => isName(word) && !wording.isStop(word));
  const isSentence = isTitle && (words.length > LONGEST_TITLE || /[?!？]|\.\.\./.test(text));
  if (isSentence) return names;
  const phrases = wording
    .phrasesOf(words)
    .filter((phrase) => !phrase.some((word) => word.includes("_")));
  const isSubject = (phrase: string[]): boolean => {
    const label = joinWords(phrase);
    // A description is a sentence, whose verbs come before what it is about.
    if (!isTitle && phrases.length > 1) {
      return phrase.length === 2 && text.replace(/[.。]$/, "").endsWith(label);
    }
    if (phrase.length > 1) return phrase.length <= (isTitle ? LONGEST_SUBJECT : 3);
    // One word is a subject only if it is all that the text is about.
    const standsOut = words.length <= 2 || !/^\p{Ll}/u.test(label);
    return phrases.length === 1 && standsOut && label.length > (isWide(label) ? 1 : 2);
  };
  return [...names, ...phrases.filter(isSubject).map(joinWords)];
}

function capitalsIn(text: string): number {
  // An acronym keeps its capitals.
  return text.match(/\p{Lu}\p{Ll}/gu)?.length ?? (/\p{Lu}{6}/u.test(text) ? Infinity : 0);
}
