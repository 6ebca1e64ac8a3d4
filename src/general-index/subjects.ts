// Builds the entries for concepts: the glossary's terms, status codes, and the subjects that
// find-subjects.ts has found in each chapter. The `key` of a subject's or a title's term is its
// language. The key of an entry is made of word stems. A weak word is generic, like "server".
import { groupBy } from "../base/collections.js";
import { isWide } from "../base/scripts.js";
import { ENGLISH } from "../read/files/language.js";
import { addMention, Entries, type Entry, type Occurrence } from "./entries.js";
import { isAcronym, Vocabulary } from "./vocabulary.js";
import { isName, joinWords, MAX_SUBJECT_WORDS, type Wording } from "./wording.js";

/** An acronym that this many chapters use gets its own entry, even if a parameter has its name. */
const WIDESPREAD_CHAPTERS = 4;
/** Matches a glossary term with a second name, such as "Regular Expression (Regex)". */
const OTHER_NAME = /^(.+?)\s*[(（]([^()]+)[)）]$/;

/**
 * Returns the entries for concepts. `named` has the entries for directives, modules and the like,
 * which gain pages here when a subject or a title mentions them.
 */
export function subjectEntries(
  occurrences: Occurrence[],
  named: Entry[],
  wordingOf: (lang: string) => Wording,
): Entry[] {
  const subjects = new Subjects(named, wordingOf);
  const ofKind = (kind: string): Occurrence[] =>
    occurrences.filter(({ term }) => term.kind === kind);
  const glossary = ofKind("glossary");
  for (const occurrence of glossary.filter(({ term }) => term.defines)) {
    subjects.addGlossaryDefinition(occurrence);
  }
  for (const occurrence of glossary.filter(({ term }) => !term.defines)) {
    subjects.addGlossaryMention(occurrence);
  }

  for (const occurrence of ofKind("status")) subjects.addStatus(occurrence);
  const titles = [...ofKind("title"), ...ofKind("description")];
  const vocabulary = new Vocabulary(titles);
  // Add the shortest labels first, so that ".htaccess files" can be dropped for ".htaccess".
  const groups = [...groupBy(ofKind("subject"), ({ term }) => term.label).values()];
  for (const group of groups.sort(([a], [b]) => a!.term.label.length - b!.term.label.length)) {
    const isWidespread = new Set(group.map(({ chapter }) => chapter)).size >= WIDESPREAD_CHAPTERS;
    if (!vocabulary.isWorthAnEntry(group) && !subjects.isGlossaryAcronym(group[0]!)) continue;
    for (const occurrence of group) subjects.addSubject(occurrence, isWidespread);
  }
  for (const occurrence of titles) subjects.addMentionsInTitle(occurrence);
  return subjects.entries.all();
}

/** Collects the entries for concepts, so that all spellings of a concept share one entry. */
class Subjects {
  readonly entries = new Entries();
  /**
   * Further keys of entries: "#" and an anchor in the glossary, "=" and a spelling in lower case,
   * or the key of another name.
   */
  private readonly aliases = new Map<string, Entry>();
  private readonly named: Map<string, Entry[]>;

  constructor(
    named: Entry[],
    private readonly wordingOf: (lang: string) => Wording,
  ) {
    this.named = groupBy(named, ({ label }) => label);
  }

  /** Adds a term that the glossary defines, and a "see" entry for its second name, if any. */
  addGlossaryDefinition(occurrence: Occurrence): void {
    const { label: fullLabel, key, aliases = [] } = occurrence.term;
    const wording = this.wordingOf(occurrence.chapter.lang);
    const [, label = fullLabel, otherName] = OTHER_NAME.exec(fullLabel) ?? [];
    const entry = this.entries.getOrCreate(wording.keyOf(label), { kind: "glossary", label });
    addMention(entry, occurrence);
    for (const anchor of [key, ...aliases]) this.aliases.set(`#${anchor}`, entry);
    // A translated glossary keeps many English terms, which the untranslated chapters use.
    this.aliases.set(this.wordingOf(ENGLISH).keyOf(label), entry);
    const isTaken = this.named.get(otherName ?? "")?.some(({ kind }) => kind !== "parameter");
    if (otherName === undefined || isTaken || this.entries.get(wording.keyOf(otherName))) return;
    this.aliases.set(wording.keyOf(otherName), entry);
    const reference = { kind: "glossary", label: otherName, see: label } as const;
    this.entries.getOrCreate(`see ${otherName}`, reference);
  }

  addGlossaryMention(occurrence: Occurrence): void {
    const { label, key: anchor } = occurrence.term;
    const key = this.wordingOf(occurrence.chapter.lang).keyOf(label);
    const entry =
      this.aliases.get(`#${anchor}`) ??
      this.find(key) ??
      this.entries.getOrCreate(key, { kind: "glossary", label });
    addMention(entry, occurrence);
  }

  isGlossaryAcronym({ term }: Occurrence): boolean {
    return (
      isAcronym(term.label) &&
      this.find(this.wordingOf(term.key).keyOf(term.label))?.kind === "glossary"
    );
  }

  addStatus(occurrence: Occurrence): void {
    const { label } = occurrence.term;
    addMention(this.entries.getOrCreate(label, { kind: "status", label }), occurrence);
  }

  /**
   * Adds a subject. A subject with the name of a directive, a parameter or the like gets no entry
   * of its own, unless it is an acronym that is widespread or already has such an entry.
   */
  addSubject(occurrence: Occurrence, isWidespread: boolean): void {
    const { label, key: lang } = occurrence.term;
    const wording = this.wordingOf(lang);
    const key = wording.keyOf(label);
    const namesakes = this.named.get(label) ?? [];
    const needsSeparateEntry = isAcronym(label) && (isWidespread || this.find(key));
    if (namesakes.length > 0 && !needsSeparateEntry) {
      // Only a keyword from the running text has a `count`.
      const isMeant = namesakes.length === 1 && (isName(label) || occurrence.term.count);
      if (isMeant) addMention(namesakes[0]!, occurrence, false);
      return;
    }
    if (/^RFC ?\d/.test(label) || this.addsNothing(wording.wordsOf(label), wording)) return;
    // Chapters in two languages stem one name differently, so look it up by its spelling too.
    const spelling = `=${label.toLowerCase()}`;
    const entry =
      this.find(key) ??
      this.find(spelling) ??
      this.entries.getOrCreate(key, { kind: "subject", label });
    this.aliases.set(spelling, entry).set(key, entry);
    if (entry.kind === "subject" && isPlainer(label, entry.label)) entry.label = label;
    addMention(entry, occurrence);
  }

  /** Adds the page of a title or a description to each existing entry that it names. */
  addMentionsInTitle(occurrence: Occurrence): void {
    const wording = this.wordingOf(occurrence.term.key);
    const words = wording.wordsOf(occurrence.term.label);
    for (let start = 0; start < words.length; start++) {
      for (let end = start + 1; end <= Math.min(words.length, start + MAX_SUBJECT_WORDS); end++) {
        const phrase = words.slice(start, end);
        if (wording.isWeak(phrase)) continue;
        const text = joinWords(phrase);
        const named = this.namedAs(text, occurrence);
        const subject = this.find(wording.keyOf(text));
        if (named) addMention(named, occurrence, false);
        else if (subject && isAbout(subject, text, occurrence)) addMention(subject, occurrence);
      }
    }
  }

  /** Checks whether a phrase only adds weak words to a known name, as ".htaccess files" does. */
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

  /**
   * Returns the named entry that some words of a title surely mean, if any. An ordinary word such
   * as "Header" need not mean the directive of that name, nor need an acronym mean the parameter.
   */
  private namedAs(text: string, { term }: Occurrence): Entry | undefined {
    const [only, second] = this.named.get(text) ?? [];
    if (!only || second) return undefined;
    const listsNames = term.label.includes("|"); // As the title "QSA|qsappend" does.
    if (only.kind === "parameter" && isAcronym(text) && !listsNames) return undefined;
    const isExact =
      isName(text) ||
      listsNames ||
      only.kind.endsWith("variable") ||
      (only.kind === "program" && term.label.startsWith(text));
    return isExact ? only : undefined;
  }
}

/**
 * Checks whether `text`, in a title or a description, means the entry. In a description, one
 * ordinary word is too little to go by, unless it comes first or the glossary has it.
 */
function isAbout({ kind, label }: Entry, text: string, { term }: Occurrence): boolean {
  return (
    term.kind === "title" ||
    kind === "glossary" ||
    term.label.startsWith(text) ||
    isName(label) ||
    /[\s-]/.test(text) ||
    isWide(text)
  );
}

/**
 * Checks whether `label` is a better spelling than `current`: it has fewer capitalised words, or as
 * many and is shorter. A label with none, but five capitals in a row ("PROXY"), counts as 9.
 */
function isPlainer(label: string, current: string): boolean {
  const capitalsIn = (text: string): number =>
    text.match(/(?<= )\p{Lu}\p{Ll}|^\p{Lu}(?=\p{Ll}+( |$))/gu)?.length ??
    (/\p{Lu}{5}/u.test(text) ? 9 : 0);
  return (capitalsIn(label) - capitalsIn(current) || label.length - current.length) < 0;
}
