// Decides whether a new fault is one that the change's author can mend. In httpd's project, a build
// rewrites the generated files in a later commit, and translators follow the English months later.
import { type Diagnostic, isError } from "../../base/diagnostic.js";
import type { SourceTree } from "../../documents/source-tree.js";
import type { Target } from "../../model/document.js";
import { ENGLISH } from "../../read/files/language.js";
import { UNDECODABLE_NAME } from "../../read/files/listing.js";
import { metaFile, MODULE_LIST, SITEMAP, sourceFile } from "../../read/files/names.js";
import { isGenerated, parseHtmlName } from "../../read/html/names.js";
import { UNLISTED_MODULE } from "../../read/manual/outline.js";
import { linkTargetIn } from "../../read/manual/references.js";
import { IN_ONE_BOOK } from "../manual.js";
import { STALE_METAFILE } from "../metafiles.js";
import { cachedSurvey } from "../source.js";
import type { Edits } from "./edits.js";

/** The kinds of fault that an edit of the English can cause in a translation. */
const FOLLOWS_ENGLISH = ["broken-reference", "surplus-directive", "unlisted-document"];

/** Checks whether a fault only says that a metafile or the module list is behind the sources. */
export function isAboutStaleGeneratedFile({ code, file, message }: Diagnostic): boolean {
  return (
    (code === "metafile" && message.endsWith(STALE_METAFILE)) ||
    (code === "missing-document" && file === sourceFile(MODULE_LIST, ENGLISH)) ||
    message === UNLISTED_MODULE
  );
}

/** Checks whether a new fault should stop the change. An error always does. */
export async function isAuthorsFault(fault: Diagnostic, edits: Edits): Promise<boolean> {
  const { code, file = "", message } = fault;
  const { today } = edits;
  if (isError(fault)) return true;
  if (isGeneratedFile(file, today) || message.endsWith(UNDECODABLE_NAME)) return false;
  const source = today.manual.sources.nameOf(file);
  const lang = IN_ONE_BOOK.exec(message)?.[1] ?? source?.lang ?? ENGLISH;
  if (lang === ENGLISH || !FOLLOWS_ENGLISH.includes(code)) return true;

  // The fault shows only in a translated book.
  const target = linkTargetIn(message);
  if (target && (await isLostInTranslation(target, lang, edits))) return true;
  // A link that works in English is right. It only waits for another document's translation.
  const isRight =
    target && target.document !== source?.id && (await hasAnchor(target, ENGLISH, today));
  return !isRight && edits.isEdited(file);
}

/** Checks for a file that httpd's build writes, such as a page whose XML source has just gone. */
function isGeneratedFile(file: string, { manual }: SourceTree): boolean {
  if (file.endsWith(metaFile("")) || file.startsWith(sourceFile(MODULE_LIST, ENGLISH))) return true;
  const isPageBesideXml = parseHtmlName(file) && manual.sources.hasXml(SITEMAP, ENGLISH);
  return Boolean(isPageBesideXml) && isGenerated(manual.files.firstBytes(file));
}

/** Checks whether the change took an anchor out of a language's book, by editing a translation. */
async function isLostInTranslation(target: Target, lang: string, edits: Edits): Promise<boolean> {
  const { earlier, today } = edits;
  const source = today.inventory.sourceFor(target.document, lang);
  const isEdited = source?.lang === lang && edits.isEdited(today.inventory.fileOf(source));
  return isEdited && earlier !== undefined && hasAnchor(target, lang, earlier);
}

async function hasAnchor(
  { document, anchor }: Target,
  lang: string,
  tree: SourceTree,
): Promise<boolean> {
  const source = tree.inventory.sourceFor(document, lang);
  if (!source || anchor === undefined) return false;
  return (await cachedSurvey(source, tree))?.anchors.includes(anchor) ?? false;
}
