// What stands between a directive's name and its text. The syntax and the default are what a reader
// looks for, so they have a panel, and the other fields share a line of small print.
import { type Block, paragraph, span, type Span } from "../../model/document.js";
import { plainText } from "../../model/spans.js";
import type { StaleField } from "../manual/fields.js";
import { type Context, label } from "./context.js";
import { paragraphIfAny, factsTable, joinSpans } from "./common-blocks.js";
import { currentValue, namedCurrentValue } from "./stale.js";

const DETAILS = ["context", "override", "status", "module"] as const;
const BETWEEN_DETAILS = "\u2003 ";

type HeadFields = Record<
  "description" | "syntax" | "default" | (typeof DETAILS)[number],
  Span[]
> & {
  compatibility: Block[];
};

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
  const current = stale
    .filter(({ field }) => field !== "default")
    .map((staleField) => paragraph(namedCurrentValue(staleField, context), "details"));
  return [
    ...paragraphIfAny(fields.description, "gloss"),
    { ...synopsis, variant: "synopsis" },
    paragraph(joinSpans(details, BETWEEN_DETAILS, context), "details"),
    ...current,
    ...compatibility(fields.compatibility, context),
  ];
}

function labelled(id: string, value: Span[], context: Context): Span[] {
  const name = label(context, id, { ...context.style, bold: true, muted: true, isLabel: true });
  return [name, span("\u00a0\u00a0", context.style), ...value];
}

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
