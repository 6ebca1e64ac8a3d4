// Makes a translator's list: the translations that are outdated, each with what to do next, and
// those whose state is unknown.
import path from "node:path";
import { mirroredRevisions } from "../changes/history/git-mirror.js";
import type { SourceTree } from "../documents/source-tree.js";
import { ENGLISH } from "../read/files/language.js";
import type { SourceName } from "../read/files/names.js";
import type { Outdated, Translation } from "../read/manual/coverage.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import {
  revisionComment,
  type TranslationState,
  translationState,
} from "../read/manual/translation-state.js";
import { nameWithin } from "../read/source/sandbox.js";

/** The translations of one manual that need a look. */
export class TranslatorList {
  readonly outdated: Outdated[] = [];
  readonly unknown: Translation[] = [];
  private revisions: Map<string, number> | undefined;

  constructor(private readonly tree: SourceTree) {}

  /** Returns a translation's state. In a git mirror, the first call may read the history. */
  readonly stateOf = (source: SourceName): TranslationState => {
    const { manual } = this.tree;
    return translationState(manual, source, (file) =>
      (this.revisions ??= mirroredRevisions(manual.files.root)).get(file),
    );
  };

  /**
   * Lists a source if it is a translation that needs a look. One that counts as current is listed
   * too if a directive's default or other field is stale, that is, differs from the English.
   */
  add(source: SourceName, module: ModuleFacts | undefined): void {
    const { inventory, root } = this.tree;
    const { id, lang } = source;
    if (lang === ENGLISH || !inventory.sourceFor(id, ENGLISH)) return;
    const { state, translatedRevision, englishRevision } = this.stateOf(source);
    const file = path.resolve(root, inventory.fileOf(source));
    const comment = state !== "current" && englishRevision && revisionComment(englishRevision);
    const translation = { language: lang, id, file, ...(comment && { comment }) };
    if (state === "unknown") this.unknown.push(translation);

    const fields = (module?.directives ?? []).flatMap(({ label, stale }) =>
      stale.map((field) => ({ directive: label, ...field })),
    );
    if (state !== "outdated" && fields.length === 0) return;
    const original = nameWithin(".", path.join(root, inventory.fileOf({ id, lang: ENGLISH })));
    const since = translatedRevision && {
      revision: `r${translatedRevision}`,
      command: `manual-pdf page ${shellQuote(original)} --since r${translatedRevision} --redline --only-changed=sections`,
    };
    this.outdated.push({ ...translation, marked: state === "outdated", ...since, fields });
  }
}

/**
 * Quotes a path for the user's shell. On Windows that may be cmd, PowerShell or Git's bash, which
 * all take double quotes and forward slashes. No file's name there can hold a double quote.
 */
function shellQuote(file: string): string {
  if (/^[\w./-]+$/.test(file)) return file;
  return process.platform === "win32" ? `"${file}"` : `'${file.replaceAll("'", "'\\''")}'`;
}
