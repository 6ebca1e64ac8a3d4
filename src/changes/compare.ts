// changes/ compares the manual with an earlier version, for `--since`. It finds that version
// (earlier-root.ts), marks the differences in each document (mark.ts), lists them (list.ts) and
// writes the chapter of changes (chapter.ts). This file compares one source file.
import { type Diagnostic, InputError, warning } from "../base/diagnostic.js";
import { type Document, paragraph, type Span, span } from "../model/document.js";
import type { ConvertOptions } from "../read/content/context.js";
import { convertDocument, type ConvertedDocument } from "../read/content/convert.js";
import { languageName } from "../read/files/language.js";
import { parseHtmlName } from "../read/html/names.js";
import type { Manual } from "../read/manual/manual.js";
import { type Messages, termId } from "../read/manual/messages.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { type Inputs, isDigest } from "../read/source/sandbox.js";
import { changedFields, type Comparison, type DirectiveState, documentFactsOf } from "./list.js";
import {
  citeOnlyPrinted,
  markDocument,
  type MarkOptions,
  markUncompared,
  titleEnd,
} from "./mark.js";
import { movedDirectives, type ReadEarlier } from "./moved.js";

/** The earlier version of a source, and how to mark the differences from it. */
export interface EarlierSource extends MarkOptions {
  root: string;
  /** The file within the earlier manual's `root`, or `undefined` if the document is new. */
  file: string | undefined;
  lang: string;
  /** Whether the document is printed whole and with no marks, though the book is of excerpts. */
  isUnmarked?: boolean;
  /** The revision's name, for a line under the title. A book has it on the cover instead. */
  label?: string;
}

interface MarkedSource {
  /** Today's document, with its differences marked. */
  value: ConvertedDocument;
  comparison: Comparison;
  /** The files that were read from today's manual. */
  inputs: Inputs;
  /** The files that were read from the earlier manual. */
  earlierInputs: Inputs;
}

/** Matches the files of translated labels and the version number. Both versions use today's. */
const SHARED_BY_BOTH = /^style\/(lang\/|version\.ent)/;

/**
 * Converts a source into blocks, and marks how they differ from its earlier version. If that
 * version cannot be read, a warning is reported and the document counts as changed, with no marks.
 */
export function convertAndCompare(
  options: ConvertOptions,
  since: EarlierSource,
  earlier: Manual,
): MarkedSource {
  const today = options.manual.files.trace(() => convertDocument(options));
  const { id, document, module, messages } = today.value;
  const now = documentFactsOf(document.title, module);
  if (since.isUnmarked) {
    citeOnlyPrinted(document, new Set(since.printedSections));
    return { ...today, comparison: { now, differs: true }, earlierInputs: {} };
  }
  // If every file that was read is the same in the earlier manual, there is nothing to compare.
  // An excerpt goes on regardless, because marking is what removes its unchanged sections.
  const filesRead = Object.fromEntries(
    Object.entries(today.inputs).filter(
      ([name, record]) => isDigest(record) && !SHARED_BY_BOTH.test(name),
    ),
  );
  if (!since.excerpt && since.file === options.file && earlier.files.isUnchanged(filesRead)) {
    nameEarlierVersion(document, since, messages);
    return { ...today, comparison: { now, before: now, differs: false }, earlierInputs: filesRead };
  }

  // Convert the earlier version with today's labels and version number, ignoring its faults.
  const todaysManual = options.parentManual ?? options.manual;
  const readEarlier: ReadEarlier = (file, lang) =>
    convertDocument({
      ...options,
      manual: earlier,
      parentManual: todaysManual,
      usesParentVersion: true,
      messages,
      statusOf: [file, options.file].some(parseHtmlName) ? statusFromToday(module) : undefined,
      file,
      lang,
      id,
      report: () => {},
    });
  const compare = (): Comparison => {
    const old = since.file === undefined ? undefined : readEarlier(since.file, since.lang);
    const before = old && documentFactsOf(old.document.title, old.module);
    if (old && old.document.lang !== document.lang) {
      const why = whyUncompared(old.document, document, todaysManual.messages(options.lang));
      markUncompared(document, why, since);
      // Directives are still compared by their English fields (default, syntax and so on), but a
      // page that is not in the language asked for has no such fields.
      const hasFields = old.document.lang === since.lang && document.lang === options.lang;
      return { now, before: hasFields ? before : undefined, differs: true };
    }
    // Find the directives that count as changed even if they print the same, and mark the text.
    const earlierStateOf = ({ anchor }: DirectiveState): DirectiveState | undefined =>
      before?.directives.find((directive) => directive.anchor === anchor);
    const withNewFields = now.directives.filter(
      (current) => earlierStateOf(current) && changedFields(earlierStateOf(current)!, current),
    );
    const added = now.directives.filter((current) => !earlierStateOf(current));
    const moved = movedDirectives(added, options.manual, earlier, document.lang, readEarlier);
    const anchors = new Set([...withNewFields.map(({ anchor }) => anchor), ...moved.keys()]);
    const marks = markDocument(document, old?.document, since, anchors, moved);
    if (since.excerpt && !marks.differs) {
      document.blocks.push(paragraph([span(messages.text("nochanges"), { lang: messages.lang })]));
    }
    nameEarlierVersion(document, since, messages);
    return { now, before, isNew: !old, ...marks };
  };
  // Compare, recording which files of each manual are read.
  const traced = earlier.files.trace(() =>
    options.manual.files.trace((): Comparison => {
      try {
        return compare();
      } catch (thrown) {
        if (!(thrown instanceof InputError)) throw thrown;
        options.report(unreadableEarlierWarning(thrown.diagnostic, options.file));
        return { now, differs: true };
      }
    }),
  );
  const { value: comparison, inputs: furtherInputs } = traced.value;
  const inputs = { ...furtherInputs, ...today.inputs };
  return { value: today.value, comparison, inputs, earlierInputs: traced.inputs };
}

/** Prints "Changes since r1234" under the title, if the earlier version has a label. */
function nameEarlierVersion(
  document: Document,
  { label }: EarlierSource,
  messages: Messages,
): void {
  if (label === undefined) return;
  const text = messages.text("changessince", { version: label });
  document.blocks.splice(
    titleEnd(document),
    0,
    paragraph([span(text, { lang: messages.lang })], "small"),
  );
}

/** Returns the notice that the two versions are in different languages. */
function whyUncompared(old: Document, now: Document, messages: Messages): Span {
  const { lang } = messages;
  const names = { old: languageName(old.lang, lang), new: languageName(now.lang, lang) };
  return span(messages.text("otherlanguage", names), { lang, changed: true });
}

/**
 * Returns a function that gives an earlier directive today's status, such as "Experimental", unless
 * the module's status has changed. Generated HTML gives every directive its module's status, so
 * when either version is HTML, only a change of the module's status can be detected.
 */
function statusFromToday(today: ModuleFacts | undefined): ConvertOptions["statusOf"] {
  return (anchor, moduleStatus) =>
    today && termId(today.status) === termId(moduleStatus)
      ? today.directives.find((directive) => directive.anchor === anchor)?.status
      : undefined;
}

/** Returns a warning that points at today's file, because the earlier file may be temporary. */
export function unreadableEarlierWarning(fault: Diagnostic, today: string): Diagnostic {
  const position = [fault.file, fault.line, fault.column].filter(Boolean).join(":");
  const text = `its earlier version cannot be read, so its changes are not marked: ${position}: ${fault.message}`;
  return warning("since", text, { file: today, line: 1, column: 1 });
}
