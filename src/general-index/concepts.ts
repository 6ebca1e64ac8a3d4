// Builds the entries that are ordinary words: the glossary's terms, status codes, and the subjects
// that titles name. The `key` of a title's term is its language. The key of an entry is made of
// word stems, so that all spellings of a concept share one entry.
import { groupBy } from "../base/collections.js";
import { ENGLISH } from "../read/files/language.js";
import { addMention, Entries, type Entry, type Occurrence } from "./entries.js";
import { isName, joinWords, MAX_SUBJECT_WORDS, type Wording } from "./wording.js";

/**
 * Returns the entries for concepts. `named` has the entries for directives, modules and the like,
 * which gain pages here when a title mentions them. A chapter that `hasList` accepts gets its
 * subjects from a list, so none are taken from its titles.
 */
export function conceptEntries(
  occurrences: Occurrence[],
  named: Entry[],
  hasList: (title: Occurrence) => boolean,
  wordingOf: (lang: string) => Wording,
): Entry[] {
  const concepts = new Concepts(named, wordingOf);
  const ofKind = (kind: string): Occurrence[] =>
    occurrences.filter(({ term }) => term.kind === kind);
  const glossary = groupBy(ofKind("glossary"), ({ term }) => term.defines === true);
  for (const occurrence of glossary.get(true) ?? []) concepts.addGlossaryDefinition(occurrence);
  for (const occurrence of glossary.get(false) ?? []) concepts.addGlossaryMention(occurrence);
  for (const occurrence of ofKind("status")) {
    const { label } = occurrence.term;
    const facts = { kind: "status", label, lang: ENGLISH } as const;
    addMention(concepts.entries.getOrCreate(label, facts), occurrence);
  }
  for (const title of ofKind("title")) if (!hasList(title)) concepts.addSubjectsOf(title);
  for (const title of [...ofKind("title"), ...ofKind("description")]) {
    concepts.addMentionsIn(title, hasList(title));
  }
  return [...concepts.entries.values()];
}

class Concepts {
  readonly entries = new Entries();
  /** Further keys of entries: "#" and an anchor in the glossary, or the key of another name. */
  private readonly aliases = new Map<string, Entry>();
  private readonly named: Map<string, Entry[]>;

  constructor(
    named: Entry[],
    private readonly wordingOf: (lang: string) => Wording,
  ) {
    this.named = groupBy(named, ({ label }) => label);
  }

  /** Adds a term that the glossary defines, and a "see" entry for each name in brackets. */
  addGlossaryDefinition(occurrence: Occurrence): void {
    const { label: names, key, aliases = [] } = occurrence.term;
    const { lang } = occurrence.chapter;
    const wording = this.wordingOf(lang);
    const [label = names, ...otherNames] = names.split(/\s*[()（）]\s*/).filter(Boolean);
    const entry = this.entries.getOrCreate(wording.keyOf(label), { kind: "glossary", label, lang });
    addMention(entry, occurrence);
    for (const anchor of [key, ...aliases]) this.aliases.set(`#${anchor}`, entry);
    // A translated glossary keeps many English terms, which the untranslated chapters use.
    this.aliases.set(this.wordingOf(ENGLISH).keyOf(label), entry);
    for (const other of otherNames) {
      const isTaken = this.named.get(other)?.some(({ kind }) => kind !== "parameter");
      if (isTaken || this.entries.has(wording.keyOf(other))) continue;
      this.aliases.set(wording.keyOf(other), entry);
      const reference = { kind: "glossary", label: other, lang, see: entry } as const;
      this.entries.getOrCreate(`see ${other}`, reference);
    }
  }

  addGlossaryMention(occurrence: Occurrence): void {
    const { label, key: anchor } = occurrence.term;
    const { lang } = occurrence.chapter;
    const key = this.wordingOf(lang).keyOf(label);
    const entry =
      this.aliases.get(`#${anchor}`) ??
      this.find(key) ??
      this.entries.getOrCreate(key, { kind: "glossary", label, lang });
    addMention(entry, occurrence);
  }

  /** Creates an entry for each subject of a title. `addMentionsIn` then adds the pages. */
  addSubjectsOf({ term: { label: title, key: lang } }: Occurrence): void {
    const wording = this.wordingOf(lang);
    for (const label of wording.subjectsOf(title)) {
      const key = wording.keyOf(label);
      // "The CacheFile Directive" or ".htaccess files" adds nothing to the entry of its name.
      const words = wording.wordsOf(label);
      const rest = words.length > 1 ? words.filter((word) => !isName(word)) : words;
      if (this.named.has(label) || wording.isWeak(rest) || this.find(key)) continue;
      this.entries.getOrCreate(key, { kind: "subject", label, lang });
    }
  }

  /** Adds the page of a title or a module's description to each entry that it names. */
  addMentionsIn(occurrence: Occurrence, onlyNames: boolean): void {
    const { kind, label, key: lang } = occurrence.term;
    const wording = this.wordingOf(lang);
    const words = wording.wordsOf(label);
    for (let start = 0; start < words.length; start++) {
      const named = this.namedAs(words[start]!, label);
      if (named) addMention(named, occurrence, false);
      const longest = onlyNames ? 0 : Math.min(MAX_SUBJECT_WORDS, words.length - start);
      for (let length = named ? 2 : 1; length <= longest; length++) {
        const phrase = words.slice(start, start + length);
        const concept = this.find(wording.keyOf(joinWords(phrase)));
        // In a description, one ordinary word is too little to go by.
        const isMeant = kind === "title" || length > 1 || isName(phrase[0]!);
        if (concept && isMeant && !wording.isWeak(phrase)) addMention(concept, occurrence);
      }
    }
  }

  private find(key: string): Entry | undefined {
    return this.aliases.get(key) ?? this.entries.get(key);
  }

  /**
   * Returns the named entry that a word of a title surely means, if any. An ordinary word such as
   * "Header" need not mean the directive of that name, nor need an acronym mean the parameter.
   */
  private namedAs(word: string, title: string): Entry | undefined {
    const [only, second] = this.named.get(word) ?? [];
    if (!only || second) return undefined;
    if (title.includes("|")) return only; // It lists names, as "QSA|qsappend" does.
    if (only.kind === "parameter" && /^[A-Z]+$/.test(word)) return undefined;
    const isExact =
      isName(word) ||
      only.kind.endsWith("variable") ||
      (only.kind === "program" && title.startsWith(word));
    return isExact ? only : undefined;
  }
}
