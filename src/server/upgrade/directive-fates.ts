// Finds out what has become of a directive, by looking for phrases such as "renamed to" in the
// English manual. A `Remark` is a paragraph that may have such a phrase. The result only suggests a
// successor: whether an old name still works is known from the traps alone.
import type { Remark } from "../../read/content/remarks.js";

/** What the manual says has become of a directive. */
export interface Fate {
  /** The names of today's directives or modules that take its place. */
  successors: string[];
  /** The sentences of the manual that state the fate. */
  remark: string;
}

/** Returns today's spelling of a directive or a module, or `undefined` for any other word. */
type NameLookup = (word: string) => string | undefined;

// The phrases that come before the new name: "Old was renamed to New", "use New instead".
const RENAMED_TO = /\brenamed (?:to|as)\b/i;
const REPLACED_BY =
  /\b(?:replaced|superseded|deprecated) (?:by|with|in favou?r of)\b|\bnow provided by\b|\buse(?=.*\binstead\b)/i;
// The phrases that come before the old name: "New was called Old", "New replaces Old".
const FORMER_NAME =
  /\b(?:old name|was called|formerly|previously (?:called|named|known)|renamed from)\b/i;
const REPLACES = /\b(?:replaces|supersedes)\b/i;
const DEPRECATED = String.raw`(?:is|was|became|has been|has become)(?: now)? (?:deprecated|obsolete|superseded)`;
/** Matches "has no effect." and "has no effect other than", but not "has no effect if". */
const NO_EFFECT = String.raw`(?:currently )?has no effect(?:\.| other than)`;
/** Matches a statement about a whole module, such as "This module is deprecated". */
const ALL_DEPRECATED =
  /\b(?:directives (?:provided by|of|in) \w+(?: module)? (?:have been|are)|This module (?:is|has been)) deprecated/i;

/** Splits a remark at each sentence end that a capital, a `<Section>` or a `mod_` name follows. */
function sentencesOf({ text }: Remark): string[] {
  return text.split(/(?<=[.!?])\s+(?=[A-Z<]|mod_)/);
}

/**
 * Returns the directives that `text` names, or else the modules. A word counts only if it is marked
 * up as a name or is in CamelCase, since "Options" and "Use" are also plain English.
 */
function namesIn(text: string, remark: Remark, lookUp: NameLookup): string[] {
  const marked = (text.match(/\w+/g) ?? []).filter(
    (word) => remark.names.includes(word) || /[a-z][A-Z]/.test(word),
  );
  const names = [...new Set(marked.flatMap((word) => lookUp(word) ?? []))];
  const directives = names.filter((name) => !name.startsWith("mod_"));
  return directives.length > 0 ? directives : names;
}

/** Returns the fate of a directive that today's manual lacks. "Renamed" wins over "replaced". */
export function fateOfRemoved(
  name: string,
  remarks: Remark[],
  lookUp: NameLookup,
): (Fate & { isRenamed: boolean }) | undefined {
  const oldName = new RegExp(`\\b${name}\\b`, "i");
  const fates = remarks
    .filter(({ text }) => oldName.test(text))
    .flatMap(
      (remark) =>
        fateFromFormerName(oldName, remark, lookUp) ??
        fateFromReplacement(oldName, remark, lookUp) ??
        [],
    );
  return fates.find(({ isRenamed }) => isRenamed) ?? fates[0];
}

/** Reads "New was called Old", or "The old name Old is still supported" in the entry of New. */
function fateFromFormerName(
  oldName: RegExp,
  remark: Remark,
  lookUp: NameLookup,
): (Fate & { isRenamed: boolean }) | undefined {
  for (const sentence of sentencesOf(remark)) {
    const cue = FORMER_NAME.exec(sentence) ?? REPLACES.exec(sentence);
    if (!cue || sentence.search(oldName) < cue.index) continue;
    const enclosingDirective = remark.isInDirective ? lookUp(remark.anchor ?? "") : undefined;
    const successor =
      namesIn(sentence.slice(0, cue.index), remark, lookUp).at(-1) ?? enclosingDirective;
    if (successor) {
      return { successors: [successor], remark: sentence, isRenamed: FORMER_NAME.test(cue[0]) };
    }
  }
  return undefined;
}

/** Reads "Old has been renamed to New", or "Old has been removed. This is now provided by New". */
function fateFromReplacement(
  oldName: RegExp,
  remark: Remark,
  lookUp: NameLookup,
): (Fate & { isRenamed: boolean }) | undefined {
  const sentences = sentencesOf(remark);
  const first = sentences.findIndex((sentence) => oldName.test(sentence));
  const near = sentences.slice(first, first + 2);
  for (const [index, sentence] of near.entries()) {
    const rest = index === 0 ? sentence.slice(sentence.search(oldName)) : sentence;
    const cue = RENAMED_TO.exec(rest) ?? REPLACED_BY.exec(rest);
    // The second sentence may be about another directive, unless it starts with "This" or the like.
    if (!cue || (index > 0 && !/^(This|These|It|They|Use)\b/.test(sentence))) continue;
    const successors = namesIn(rest.slice(cue.index), remark, lookUp);
    const isRenamed = RENAMED_TO.test(cue[0]);
    if (successors.length === 0) continue;
    return {
      successors: isRenamed ? successors.slice(0, 1) : successors,
      remark: sentence,
      isRenamed,
    };
  }
  return undefined;
}

/**
 * Returns the fate of a directive that today's manual still has, or `undefined` unless it is
 * deprecated. `remarks` are from the directive's own module.
 */
export function fateOfDeprecated(
  { name, anchor }: { name: string; anchor: string },
  remarks: Remark[],
  lookUp: NameLookup,
): Fate | undefined {
  // "This directive has no effect" must open the sentence. Later on, it is about one case only.
  const ofThisDirective = new RegExp(
    `^deprecated\\b|^This directive ${NO_EFFECT}|\\b(?:${name}|This directive)(?: directive)? ${DEPRECATED}`,
    "i",
  );
  const fates = remarks.flatMap((remark) => {
    // A remark with no anchor is in the module's summary. Others must be in this directive.
    const cue = remark.anchor === undefined ? ALL_DEPRECATED : ofThisDirective;
    if (remark.anchor !== undefined && !(remark.isInDirective && remark.anchor === anchor)) {
      return [];
    }
    const sentences = sentencesOf(remark);
    const at = sentences.findIndex((sentence) => cue.test(sentence));
    if (at < 0) return [];
    const [sentence = "", next = ""] = sentences.slice(at);
    const quoted = /^Use\b/.test(next) ? `${sentence} ${next}` : sentence;
    const after = quoted.slice(quoted.search(/deprecated|obsolete|superseded|no effect/i));
    return {
      successors: namesIn(after, remark, lookUp).filter((other) => other !== name),
      remark: quoted,
    };
  });
  return fates.find(({ successors }) => successors.length > 0) ?? fates[0];
}
