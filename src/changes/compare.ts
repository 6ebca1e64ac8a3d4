// A source beside its earlier version.
import { type Diagnostic, InputError, warning } from "../base/diagnostic.js";
import { type Document, paragraph, type Span, span } from "../model/document.js";
import type { ConvertOptions } from "../read/content/context.js";
import { convertDocument, type Converted } from "../read/content/convert.js";
import { languageName } from "../read/files/language.js";
import { parseHtmlName } from "../read/html/names.js";
import type { Manual } from "../read/manual/manual.js";
import { type Messages, termId } from "../read/manual/messages.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { type Inputs, isDigest } from "../read/source/sandbox.js";
import { changedFields, type Comparison, type DirectiveState, factsOf } from "./list.js";
import { markDocument, type MarkOptions, markUncompared } from "./mark.js";
import { movedDirectives, type ReadEarlier } from "./moved.js";

/** The version that a source is compared with. One that is new has no file there. */
export interface EarlierSource extends MarkOptions {
  root: string;
  file: string | undefined;
  lang: string;
}

interface MarkedSource {
  /** Today's document, with its differences marked. */
  value: Converted;
  comparison: Comparison;
  inputs: Inputs;
  earlierInputs: Inputs;
}

/** Labels and version numbers are taken from today's manual for both, so they cannot differ. */
const SHARED_BY_BOTH = /^style\/(lang\/|version\.ent)/;

export function convertAndCompare(
  options: ConvertOptions,
  since: EarlierSource,
  earlier: Manual,
): MarkedSource {
  const today = options.manual.files.trace(() => convertDocument(options));
  const { id, document, module, messages } = today.value;
  const now = factsOf(document.title, module);
  const filesRead = Object.fromEntries(
    Object.entries(today.inputs).filter(
      ([name, record]) => isDigest(record) && !SHARED_BY_BOTH.test(name),
    ),
  );
  if (!since.excerpt && since.file === options.file && earlier.files.isUnchanged(filesRead)) {
    return { ...today, comparison: { now, before: now, differs: false }, earlierInputs: filesRead };
  }

  const todaysManual = options.home ?? options.manual;
  const readEarlier: ReadEarlier = (file, lang) =>
    convertDocument({
      ...options,
      manual: earlier,
      home: todaysManual,
      hasHomeVersion: true,
      messages,
      statusOf: [file, options.file].some(parseHtmlName) ? statusFromToday(module) : undefined,
      file,
      lang,
      id,
      report: () => {},
    });
  const compare = (): Comparison => {
    const old = since.file === undefined ? undefined : readEarlier(since.file, since.lang);
    const before = old && factsOf(old.document.title, old.module);
    if (old && old.document.lang !== document.lang) {
      const why = whyUncompared(old.document, document, todaysManual.messages(options.lang));
      markUncompared(document, why, since);
      // A page that is in the wrong language has no English fields either.
      const hasFields = old.document.lang === since.lang && document.lang === options.lang;
      return { now, before: hasFields ? before : undefined, differs: true };
    }
    const earlierStateOf = ({ anchor }: DirectiveState): DirectiveState | undefined =>
      before?.directives.find((directive) => directive.anchor === anchor);
    const withNewFields = now.directives.filter(
      (current) => earlierStateOf(current) && changedFields(earlierStateOf(current)!, current),
    );
    const addedDirectives = now.directives.filter((current) => !earlierStateOf(current));
    const moved = movedDirectives(
      addedDirectives,
      options.manual,
      earlier,
      document.lang,
      readEarlier,
    );
    const anchors = new Set([...withNewFields.map(({ anchor }) => anchor), ...moved.keys()]);
    const marks = markDocument(document, old?.document, since, anchors, moved);
    if (since.excerpt && !marks.differs) {
      document.blocks.push(paragraph([span(messages.text("nochanges"), { lang: messages.lang })]));
    }
    return { now, before, isNew: !old, ...marks };
  };
  const traced = earlier.files.trace(() =>
    options.manual.files.trace((): Comparison => {
      try {
        return compare();
      } catch (thrown) {
        if (!(thrown instanceof InputError)) throw thrown;
        options.report(unreadableBefore(thrown.diagnostic, options.file));
        return { now, differs: true };
      }
    }),
  );
  const { value: comparison, inputs } = traced.value;
  return {
    value: today.value,
    comparison,
    inputs: { ...inputs, ...today.inputs },
    earlierInputs: traced.inputs,
  };
}

function whyUncompared(old: Document, now: Document, messages: Messages): Span {
  const { lang } = messages;
  const names = { old: languageName(old.lang, lang), new: languageName(now.lang, lang) };
  return span(messages.text("otherlanguage", names), { lang, changed: true });
}

/** Generated HTML gives each directive its module's status, so only that can be seen to change. */
function statusFromToday(today: ModuleFacts | undefined): ConvertOptions["statusOf"] {
  return (anchor, moduleStatus) =>
    today && termId(today.status) === termId(moduleStatus)
      ? today.directives.find((directive) => directive.anchor === anchor)?.status
      : undefined;
}

/** The earlier files may be temporary ones, so the warning stands at today's. */
export function unreadableBefore(fault: Diagnostic, today: string): Diagnostic {
  const position = [fault.file, fault.line, fault.column].filter(Boolean).join(":");
  const text = `its earlier version cannot be read, so its changes are not marked: ${position}: ${fault.message}`;
  return warning("since", text, { file: today, line: 1, column: 1 });
}
