// Finds the translations whose "English Revision" comment a change has destroyed. Without it,
// httpd's build never again notices that the English has moved on.
import { type Diagnostic, warning } from "../../base/diagnostic.js";
import type { SourceTree } from "../../documents/source-tree.js";
import { ENGLISH } from "../../read/files/language.js";
import { REVISION_COMMENT } from "../../read/manual/translation-state.js";
import { SourceText } from "../../read/source/source-text.js";
import type { Edits } from "./edits.js";

/** Returns a warning for each translation that has lost a comment that all earlier versions had. */
export function lostRevisionComments(
  allEdits: Edits[],
  today: SourceTree,
  langs: string[] | undefined,
): Diagnostic[] {
  const { inventory, manual } = today;
  const translations = inventory.documents().flatMap((id) =>
    inventory
      .languagesOf(id)
      .filter((lang) => lang !== ENGLISH && (langs?.includes(lang) ?? true))
      .map((lang) => inventory.fileOf({ id, lang })),
  );
  return translations.flatMap((file) => {
    const text = manual.reader.markupOf(file);
    if (REVISION_COMMENT.test(text)) return [];
    const earlier = allEdits.map((edits) => REVISION_COMMENT.exec(edits.earlierText(file))?.[0]);
    if (earlier.includes(undefined)) return [];
    // Point at what is left of the comment, or at the English file's own comment in its place.
    const remains = text.search(/<!--[^>]{0,40}Revision/i);
    const message = `httpd's build can no longer read which English revision this translates; it needs a line like the earlier one, spaces included: ${earlier[0]}`;
    return warning(
      "english-revision",
      message,
      new SourceText(file, text).position(Math.max(0, remains)),
    );
  });
}
