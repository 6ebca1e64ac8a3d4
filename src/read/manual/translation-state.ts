// Decides whether a translation is outdated, by the rules of httpd's own build. A translation names
// the Subversion revision of the English that it was made from, in a comment:
//
//   <!-- English Revision: 344972 -->
//
// When the build finds that the English has a later revision, it notes this in the comment, as
// "344972:1921401 (outdated)", and in the metafile. Both notes are stale until the next build.
import { ENGLISH } from "../files/language.js";
import { sourceFile, type SourceName } from "../files/names.js";
import type { Manual } from "./manual.js";

export interface TranslationState {
  state: "outdated" | "current" | "unknown";
  /** The revision of the English that was translated. */
  translatedRevision?: number;
  /** The latest revision of the English that is known. */
  englishRevision?: number;
}

/** Matches the comment in the forms that httpd's build can read. */
export const REVISION_COMMENT =
  /<!--\s*English\s+Revision\s*:\s*\d[\d.]*(?::\S+\s+\(outdated\)|\s+\(outdated:[^)]*\))?\s+-->/i;
/**
 * Captures the two numbers of the comment, even if it is mistyped. Old translations give a CVS
 * number such as 1.5, which is not captured, since no history can look it up.
 */
const REVISION_NUMBERS =
  /English\s+Revision\s*:\s*r?(\d+)(?![.\d])(?:(?::|\s+\(outdated:\s*)(\d+))?/i;
/** Captures the revision that Subversion writes into an English file as it checks the file out. */
const LAST_CHANGED = /<!-- \$LastChangedRevision:\s*(\d+)\s*\$ -->/;

export function revisionComment(revision: number): string {
  return `<!-- English Revision: ${revision} -->`;
}

/**
 * Returns the state of a translation. A git mirror's files do not hold their revisions, so a caller
 * that can read the history passes `mirroredRevisionOf`, which gives a file's latest.
 */
export function translationState(
  manual: Manual,
  source: SourceName,
  mirroredRevisionOf?: (file: string) => number | undefined,
): TranslationState {
  const file = manual.sources.fileOf(source);
  if (file === undefined || source.lang === ENGLISH) return { state: "unknown" };
  if (manual.sources.isHtml(source.id, source.lang)) {
    return { state: manual.reader.statesOutdated(file) ? "outdated" : "unknown" };
  }
  return xmlTranslationState(manual, source, file, mirroredRevisionOf);
}

/** Works like `translationState` for an XML file, which may lie outside any manual. */
export function xmlTranslationState(
  manual: Manual,
  { id, lang }: SourceName,
  file: string,
  mirroredRevisionOf?: (file: string) => number | undefined,
): TranslationState {
  const start = manual.files.firstBytes(file).replaceAll("\0", ""); // UTF-16 has zero bytes.
  const [translatedRevision, notedRevision] = numbersIn(start, REVISION_NUMBERS);
  const original = sourceFile(id, ENGLISH);
  const [keyword] = numbersIn(manual.files.firstBytes(original), LAST_CHANGED);
  const mirrored = keyword ? undefined : mirroredRevisionOf?.(original);
  const englishRevision = keyword ?? (Math.max(mirrored ?? 0, notedRevision ?? 0) || undefined);
  const revisions = { translatedRevision, englishRevision };

  if (translatedRevision !== undefined && englishRevision !== undefined) {
    // Only the keyword is exact. A mirror lacks the commits that changed only a file's properties.
    const isBehind = keyword
      ? translatedRevision !== keyword
      : translatedRevision < englishRevision;
    if (isBehind) return { state: "outdated", ...revisions };
    if (translatedRevision === (keyword ?? mirrored)) return { state: "current", ...revisions };
  }
  const variant = manual.metafile(id, () => {})?.variants.find((entry) => entry.lang === lang);
  if (variant?.outdated) return { state: "outdated", ...revisions };
  // A missing mark counts only if the build could read the comment, since it sets none otherwise.
  return { state: variant && REVISION_COMMENT.test(start) ? "current" : "unknown", ...revisions };
}

function numbersIn(text: string, pattern: RegExp): (number | undefined)[] {
  return (pattern.exec(text) ?? []).slice(1).map((digits) => Number(digits) || undefined);
}
