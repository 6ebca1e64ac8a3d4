// A source beside its earlier version.
import { type Diagnostic, InputError, warning } from "../base/diagnostic.js";
import type { Setting } from "../read/content/context.js";
import { convertDocument, type Converted } from "../read/content/convert.js";
import { parseHtmlName } from "../read/html/names.js";
import { termId } from "../read/manual/messages.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import type { Manual } from "../read/manual/manual.js";
import { type Inputs, isDigest } from "../read/source/sandbox.js";
import { type Comparison, changedFields, factsOf } from "./list.js";
import { markDocument, type MarkOptions } from "./mark.js";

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
  setting: Setting,
  since: EarlierSource,
  earlier: Manual,
): MarkedSource {
  const today = setting.manual.files.trace(() => convertDocument(setting));
  const { id, document, module, messages } = today.value;
  const now = factsOf(document.title, module);
  const read = Object.fromEntries(
    Object.entries(today.inputs).filter(
      ([name, seen]) => isDigest(seen) && !SHARED_BY_BOTH.test(name),
    ),
  );
  if (!since.excerpt && since.file === setting.file && earlier.files.isUnchanged(read)) {
    return { ...today, comparison: { now, before: now, differs: false }, earlierInputs: read };
  }

  const { value: comparison, inputs: earlierInputs } = earlier.files.trace((): Comparison => {
    const { file, lang } = since;
    if (file === undefined) {
      return { now, ...markDocument(document, undefined, since), isNew: true };
    }
    try {
      const home = setting.home ?? setting.manual;
      const old = convertDocument({
        ...setting,
        manual: earlier,
        home,
        hasHomeVersion: true,
        messages,
        statusOf: [file, setting.file].some(parseHtmlName) ? statusIn(module) : undefined,
        file,
        lang,
        id,
        report: () => {},
      });
      const before = factsOf(old.document.title, old.module);
      const withNewFields = now.directives.filter((directive) => {
        const twin = before.directives.find(({ anchor }) => anchor === directive.anchor);
        return twin && changedFields(twin, directive);
      });
      const anchors = new Set(withNewFields.map(({ anchor }) => anchor));
      return { now, before, ...markDocument(document, old.document, since, anchors) };
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      setting.report(unreadableBefore(thrown.diagnostic, setting.file));
      return { now, differs: true };
    }
  });
  return { ...today, comparison, earlierInputs };
}

/** Generated HTML gives each directive its module's status, so only that can be seen to change. */
function statusIn(today: ModuleFacts | undefined): Setting["statusOf"] {
  return (anchor, moduleStatus) =>
    today && termId(today.status) === termId(moduleStatus)
      ? today.directives.find((directive) => directive.anchor === anchor)?.status
      : undefined;
}

/** The earlier files may be temporary ones, so the warning stands at today's. */
export function unreadableBefore(fault: Diagnostic, today: string): Diagnostic {
  const place = [fault.file, fault.line, fault.column].filter(Boolean).join(":");
  const text = `its earlier version cannot be read, so its changes are not marked: ${place}: ${fault.message}`;
  return warning("since", text, { file: today, line: 1, column: 1 });
}
