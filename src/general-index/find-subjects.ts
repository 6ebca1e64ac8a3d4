// Finds the subjects that a document treats, from its titles and its text. This runs before the
// document is typeset: a subject is added to the text as a term, whose page typesetting records.
import type { Document, Term } from "../model/document.js";
import type { Messages } from "../read/manual/messages.js";
import { markKeywords } from "./keywords.js";
import { sectionsOf, type TextSection } from "./sections.js";
import { isName, joinWords, MAX_SUBJECT_WORDS, Wording } from "./wording.js";

/** A title with more words is taken for a sentence, and only its names, like SSL, count. */
const MAX_TITLE_WORDS = 9;
/**
 * How often the text under a title must use a phrase for it to be a subject. A title is often only
 * a figure of speech, as "Fine Control" is. `title` is for a whole title, `minorTitle` for two
 * words that title a subsection, `partialTitle` for a piece of a title, and `word` for one word.
 */
const MIN_USES = { title: 1, minorTitle: 2, partialTitle: 3, word: 4 };
/** Matches what may be a directive and its first argument, such as `Require all`. */
const DIRECTIVE_WITH_ARGUMENT = /^([A-Z]\w+) [a-z][\w-]*$/;

/** Adds index terms to a document's headings and spans, in place. */
export function findSubjects({ blocks }: Document, messagesOf: (lang: string) => Messages): void {
  const wordingOf = (lang: string): Wording => Wording.of(messagesOf(lang));
  const sections = sectionsOf(blocks);
  const directives = directivesIn(sections);
  for (const section of sections) {
    const { heading } = section;
    // The key of a title's or a description's term is its language.
    const subjects = (heading.terms ?? []).flatMap((term) => {
      const labels = subjectsOf(term, section, directives, wordingOf(term.key));
      return labels.map((label): Term => ({ ...term, kind: "subject", label }));
    });
    heading.terms &&= [...heading.terms, ...subjects];
  }
  markKeywords(sections, wordingOf);
}

function directivesIn(sections: TextSection[]): Set<string> {
  const spans = sections
    .flatMap(({ heading, paragraphs }) => [heading.spans, ...paragraphs])
    .flat();
  return new Set(
    spans.flatMap(({ style: { term } }) => (term?.kind === "directive" ? term.label : [])),
  );
}

/** Returns the labels of the subjects that a title, or a module's description, names. */
function subjectsOf(
  { label: text, kind }: Term,
  section: TextSection,
  directives: ReadonlySet<string>,
  wording: Wording,
): string[] {
  if (directives.has(DIRECTIVE_WITH_ARGUMENT.exec(text)?.[1] ?? "")) return [text];
  const words = wording.wordsOf(text);
  const uses = (phrase: string[]): number => wording.countIn(section.searchText, phrase);
  const names = words.filter((word) => isIndexableName(word, wording) && uses([word]) > 0);
  if (words.length > MAX_TITLE_WORDS || /[?!？]|\.\.\./.test(text)) return names;

  const phrases = wording.phrasesOf(words);
  const { level } = section.heading;
  const isSubject = (phrase: string[]): boolean => {
    if (phrase.length > MAX_SUBJECT_WORDS || phrase.some((word) => word.includes("_"))) {
      return false;
    }
    // What follows a verb, as in "Getting the file path", counts as only a piece of the title.
    const isWholeTitle =
      kind === "title" &&
      phrases.length === 1 &&
      (phrase[0] === words[0] || !/^\p{Ll}/u.test(phrase[0]!));
    if (phrase.length === 1) {
      const word = phrase[0]!;
      const isMain = isWholeTitle && level <= 2 && words.length <= 2 && wording.isLongEnough(word);
      return isMain && section.searchText.split(word.toLowerCase()).length - 1 >= MIN_USES.word;
    }
    // "CacheFile Directive" adds only a weak (generic) word to the directive's own entry.
    const rest = phrase.filter((word) => !directives.has(word) || !isName(word));
    if (rest.length < phrase.length && wording.isWeak(rest)) return false;
    if (!isWholeTitle) return uses(phrase) >= MIN_USES.partialTitle;
    return (
      level === 1 ||
      uses(phrase) >= (level > 2 && phrase.length === 2 ? MIN_USES.minorTitle : MIN_USES.title)
    );
  };
  return [...new Set([...names, ...phrases.filter(isSubject).map(joinWords)])];
}

/**
 * Checks whether a word is a name that deserves an entry. That excludes one or two bare capitals
 * ("IP"), an identifier ("mod_ssl"), playful capitals ("gOOd"), and an adjective ("IP-based").
 */
function isIndexableName(word: string, wording: Wording): boolean {
  const isOdd = /^[A-Z]{1,2}s?$|_|^[a-z]+[A-Z].*[A-Z]|-[a-z]/.test(word);
  return isName(word) && !isOdd && !wording.isWeak(word.split("-").slice(-1));
}
