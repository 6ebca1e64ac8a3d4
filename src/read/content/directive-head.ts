// Builds the head of a directive's entry, between its name and its text. Readers look for the
// syntax and the default, so these get a shaded table. The `DETAILS` share a line of small print.
import { type Block, paragraph, span, type Span } from "../../model/document.js";
import { plainText } from "../../model/spans.js";
import type { StaleField } from "../manual/fields.js";
import { type Context, label } from "./context.js";
import { paragraphIfAny, factsTable, joinSpans } from "./common-blocks.js";
import { currentValue, namedCurrentValue } from "./stale.js";

const DETAILS = ["context", "override", "status", "module"] as const;
/** An em space and a plain space, which make a wide gap between the fields on the line. */
const BETWEEN_DETAILS = "\u2003 ";

type SpanField = "description" | "syntax" | "default" | (typeof DETAILS)[number];
type HeadFields = Record<SpanField, Span[]> & { compatibility: Block[] };

/** Returns the head. A `stale` field (one that differs from the English) shows both values. */
export function directiveHead(fields: HeadFields, stale: StaleField[], context: Context): Block[] {
  const synopsis = factsTable(context, {
    syntax: paragraphIfAny(fields.syntax, "command"),
    default: [
      ...paragraphIfAny(fields.default, "command"),
      ...currentValue(stale, "default", context),
    ],
  });
  const details = DETAILS.filter((id) => plainText(fields[id]) !== "").map((id) =>
    labelled(id, fields[id], context),
  );
  const englishValues = stale
    .filter(({ field }) => field !== "default")
    .map((staleField) => paragraph(namedCurrentValue(staleField, context), "details"));
  return [
    ...paragraphIfAny(fields.description, "gloss"),
    { ...synopsis, variant: "synopsis" },
    paragraph(joinSpans(details, BETWEEN_DETAILS, context), "details"),
    ...englishValues,
    ...compatibility(fields.compatibility, context),
  ];
}

function labelled(id: string, value: Span[], context: Context): Span[] {
  const name = label(context, id, { ...context.style, bold: true, muted: true, isLabel: true });
  return [name, span("\u00a0\u00a0", context.style), ...value];
}

/** Puts the label "Compatibility" before `blocks`, on the same line if a paragraph is first. */
function compatibility(blocks: Block[], context: Context): Block[] {
  const [first, ...rest] = blocks;
  if (!first) return [];
  const sharesLine = first.kind === "paragraph";
  const opening = labelled("compatibility", sharesLine ? first.spans : [], context);
  return [
    paragraph(opening, "details"),
    ...(sharesLine ? rest : blocks).map((block) =>
      block.kind === "paragraph" ? paragraph(block.spans, "details") : block,
    ),
  ];
}
