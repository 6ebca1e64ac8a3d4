// What the manual's prose says has become of a directive. The English text is read for this.
import type { Remark } from "../read/content/remarks.js";

export interface Fate {
  /** Names of today's directives or modules. */
  successors: string[];
  /** The sentences that say so. */
  remark: string;
}

/** Gives the name as today's manual spells it, if that has such a directive or module. */
type NameLookup = (word: string) => string | undefined;

const RENAMED_TO = /\brenamed (?:to|as)\b/i;
const REPLACED_BY =
  /\b(?:replaced|superseded|deprecated) (?:by|with|in favou?r of)\b|\bnow provided by\b|\buse(?=.*\binstead\b)/i;
const FORMER_NAME =
  /\b(?:old name|was called|formerly|previously (?:called|named|known)|renamed from)\b/i;
const REPLACES = /\b(?:replaces|supersedes)\b/i;
const STILL_WORKS = /\bstill (?:supported|accepted|works|recogni[sz]ed)\b/i;
const DEPRECATED = String.raw`(?:is|was|became|has been|has become)(?: now)? (?:deprecated|obsolete|superseded)`;
const NO_EFFECT = String.raw`(?:currently )?has no effect(?:\.| other than)`;
const ALL_DEPRECATED =
  /\b(?:directives (?:provided by|of|in) \w+(?: module)? (?:have been|are)|This module (?:is|has been)) deprecated/i;

function sentencesOf({ text }: Remark): string[] {
  return text.split(/(?<=[.!?])\s+(?=[A-Z<]|mod_)/);
}

/** Only marked words count, since "Options" and "Use" are also plain English. */
function namesIn(text: string, remark: Remark, lookUp: NameLookup): string[] {
  const marked = (text.match(/\w+/g) ?? []).filter(
    (word) => remark.names.includes(word) || /[a-z][A-Z]/.test(word),
  );
  const names = [...new Set(marked.flatMap((word) => lookUp(word) ?? []))];
  const directives = names.filter((name) => !name.startsWith("mod_"));
  return directives.length > 0 ? directives : names;
}

/** For a directive that today's manual no longer has. */
export function fateOfRemoved(
  name: string,
  remarks: Remark[],
  lookUp: NameLookup,
): (Fate & { isRenamed: boolean; stillWorks: boolean }) | undefined {
  const mention = new RegExp(`\\b${name}\\b`, "i");
  const fates = remarks
    .filter(({ text }) => mention.test(text))
    .flatMap((remark) => {
      const fate =
        fateFromFormerName(mention, remark, lookUp) ?? fateFromReplacement(mention, remark, lookUp);
      return fate ? { ...fate, stillWorks: STILL_WORKS.test(remark.text) } : [];
    });
  const best = fates.find(({ isRenamed }) => isRenamed) ?? fates[0];
  return best && { ...best, stillWorks: fates.some(({ stillWorks }) => stillWorks) };
}

/** "New was called Old", or "The old name Old is still supported" in the entry of New. */
function fateFromFormerName(
  mention: RegExp,
  remark: Remark,
  lookUp: NameLookup,
): (Fate & { isRenamed: boolean }) | undefined {
  for (const sentence of sentencesOf(remark)) {
    const cue = FORMER_NAME.exec(sentence) ?? REPLACES.exec(sentence);
    if (!cue || sentence.search(mention) < cue.index) continue;
    const enclosingDirective = remark.isInDirective ? lookUp(remark.anchor ?? "") : undefined;
    const successor =
      namesIn(sentence.slice(0, cue.index), remark, lookUp).at(-1) ?? enclosingDirective;
    if (successor) {
      return { successors: [successor], remark: sentence, isRenamed: FORMER_NAME.test(cue[0]) };
    }
  }
  return undefined;
}

/** "Old has been renamed to New", or "Old has been removed. This is now provided by New". */
function fateFromReplacement(
  mention: RegExp,
  remark: Remark,
  lookUp: NameLookup,
): (Fate & { isRenamed: boolean }) | undefined {
  const sentences = sentencesOf(remark);
  const first = sentences.findIndex((sentence) => mention.test(sentence));
  const near = sentences.slice(first, first + 2);
  for (const [index, sentence] of near.entries()) {
    const rest = index === 0 ? sentence.slice(sentence.search(mention)) : sentence;
    const cue = RENAMED_TO.exec(rest) ?? REPLACED_BY.exec(rest);
    // The next sentence may be about another directive.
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

/** For one that it still has. `remarks` are those of its own module. */
export function deprecation(
  { name, anchor }: { name: string; anchor: string },
  remarks: Remark[],
  lookUp: NameLookup,
): Fate | undefined {
  // With words before it, "this directive has no effect" is about one case only.
  const ofThisDirective = new RegExp(
    `^deprecated\\b|^This directive ${NO_EFFECT}|\\b(?:${name}|This directive)(?: directive)? ${DEPRECATED}`,
    "i",
  );
  const fates = remarks.flatMap((remark) => {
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
