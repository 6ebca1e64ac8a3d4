// The entries for concepts: the glossary's terms, and the subjects that the chapters have found in themselves.
import { groupBy } from "../base/collections.js";
import { isWide } from "../base/scripts.js";
import { ENGLISH } from "../read/files/language.js";
import { addMention, Entries, type Entry, type Occurrence } from "./entries.js";
import { isAcronym, Vocabulary } from "./vocabulary.js";
import { isName, joinWords, LONGEST_SUBJECT, type Wording } from "./wording.js";

/** An acronym that so many chapters use is more than some directive's parameter. */
const WIDESPREAD = 4;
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

  for (const place of of("status")) subjects.addStatus(place);
  const titles = [...of("title"), ...of("description")];
  const vocabulary = new Vocabulary(titles);
  // Names come first, so that a longer subject can give way to one.
  const found = [...groupBy(of("subject"), ({ term }) => term.label).values()];
  for (const same of found.sort(([a], [b]) => a!.term.label.length - b!.term.label.length)) {
    const isWidespread = new Set(same.map(({ chapter }) => chapter)).size >= WIDESPREAD;
    if (!vocabulary.isWorthAnEntry(same) && !subjects.has(same[0]!)) continue;
    for (const place of same) subjects.add(place, isWidespread);
  }
  for (const place of titles) subjects.findKnown(place);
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
    addMention(entry, place);
    for (const anchor of [key, ...aliases]) this.aliases.set(`#${anchor}`, entry);
    // A translated glossary keeps many English terms, which the untranslated chapters use.
    this.aliases.set(this.wordingOf(ENGLISH).keyOf(label), entry);
    const isTaken = this.named.get(other ?? "")?.some(({ kind }) => kind !== "parameter");
    if (other === undefined || isTaken || this.entries.get(wording.keyOf(other))) {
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
    addMention(entry, place);
  }

  /** Whether the glossary has it already. */
  has({ term }: Occurrence): boolean {
    return (
      isAcronym(term.label) &&
      this.find(this.wordingOf(term.key).keyOf(term.label))?.kind === "glossary"
    );
  }

  addStatus(place: Occurrence): void {
    const { label } = place.term;
    addMention(this.entries.open(label, { kind: "status", label }), place);
  }

  /** A subject that is a directive's name, or a parameter's, gets no second entry. */
  add(place: Occurrence, isWidespread: boolean): void {
    const { label, key: lang } = place.term;
    const wording = this.wordingOf(lang);
    const key = wording.keyOf(label);
    const namesakes = this.named.get(label) ?? [];
    const isOwnSubject = isAcronym(label) && (isWidespread || this.find(key));
    if (namesakes.length > 0 && !isOwnSubject) {
      const isMeant = namesakes.length === 1 && (isName(label) || place.term.count);
      if (isMeant) addMention(namesakes[0]!, place, false);
      return;
    }
    if (/^RFC ?\d/.test(label) || this.addsNothing(wording.wordsOf(label), wording)) return;
    // Chapters in two languages find different stems in one name.
    const spelling = `=${label.toLowerCase()}`;
    const entry =
      this.find(key) ?? this.find(spelling) ?? this.entries.open(key, { kind: "subject", label });
    this.aliases.set(spelling, entry).set(key, entry);
    if (entry.kind === "subject" && isPlainer(label, entry.label)) entry.label = label;
    addMention(entry, place);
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
        const named = this.namedAs(text, place);
        const subject = this.find(wording.keyOf(text));
        if (named) addMention(named, place, false);
        else if (subject && isAbout(subject, text, place)) addMention(subject, place);
      }
    }
  }

  /** ".htaccess files" is no other subject than ".htaccess". */
  private addsNothing(words: string[], wording: Wording): boolean {
    const rest = words.filter((word) => !wording.isWeak([word]));
    if (rest.length === 0 || rest.length === words.length) return false;
    const known = this.find(wording.keyOf(joinWords(rest)));
    return (
      known !== undefined &&
      (isName(known.label) || isName(rest[0]!) || (known.kind === "glossary" && rest.length > 1))
    );
  }

  private find(key: string): Entry | undefined {
    return this.aliases.get(key) ?? this.entries.get(key);
  }

  /** An ordinary word, such as "Header", need not mean the directive of that name, nor an acronym the parameter. */
  private namedAs(text: string, { term }: Occurrence): Entry | undefined {
    const [only, second] = this.named.get(text) ?? [];
    if (!only || second) return undefined;
    if (only.kind === "parameter" && isAcronym(text) && !term.label.includes("|")) return undefined;
    const isExact =
      isName(text) ||
      term.label.includes("|") ||
      only.kind.endsWith("variable") ||
      (only.kind === "program" && term.label.startsWith(text));
    return isExact ? only : undefined;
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

/** Of two spellings, the one with fewer capitalised words wins, and then the shorter. */
function isPlainer(label: string, known: string): boolean {
  const capitalsIn = (text: string): number =>
    text.match(/(?<= )\p{Lu}\p{Ll}|^\p{Lu}(?=\p{Ll}+( |$))/gu)?.length ??
    (/\p{Lu}{5}/u.test(text) ? 9 : 0);
  return (capitalsIn(label) - capitalsIn(known) || label.length - known.length) < 0;
}
