// Prints the current English value beside a stale field (a field of a translation that differs from
// the English), so that a reader never sees the outdated value alone.
import { type Block, paragraph, span, type Span } from "../../model/document.js";
import { ENGLISH } from "../files/language.js";
import type { Field, StaleField } from "../manual/fields.js";
import { type Context, label } from "./context.js";

/** Returns the paragraph "Current value: …" to go under `field`, if that field is stale. */
export function currentValue(stale: StaleField[], field: Field, context: Context): Block[] {
  const staleField = stale.find((candidate) => candidate.field === field);
  if (!staleField) return [];
  return [paragraph([currentMark(context), valueOf(staleField, context)], "hanging")];
}

/** Returns "Current value (Context): …", for use where the value is not under its field. */
export function namedCurrentValue(staleField: StaleField, context: Context): Span[] {
  const field = ` (${context.document.messages.text(staleField.field)})`;
  return [currentMark(context, field), valueOf(staleField, context)];
}

function currentMark({ document: { messages } }: Context, field = ""): Span {
  const heading = messages.labelled(messages.text("currentvalue") + field);
  return span(heading, { lang: messages.lang, bold: true, accent: true });
}

function valueOf({ field, current }: StaleField, context: Context): Span {
  const { messages } = context.document;
  if (current === "") return label(context, "notstated");
  if (field === "default") return span(current, { lang: ENGLISH, code: true });
  const terms = current
    .split(", ")
    .map((term) => (field === "override" ? term : messages.term(term)));
  return span(terms.join(", "), { lang: messages.lang });
}
