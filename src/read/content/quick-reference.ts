// Generates the quick reference: a table of every directive's syntax, default, context and status.
import { groupBy } from "../../base/collections.js";
import { type Block, cell, type Cell, paragraph, span, type Span } from "../../model/document.js";
import { plainText, withoutStart } from "../../model/spans.js";
import { CONTEXTS } from "../manual/messages.js";
import { type Context, label } from "./context.js";
import { blocksIn } from "./flow.js";
import { paragraphIfAny } from "./common-blocks.js";
import {
  allDirectives,
  anchorSpan,
  type IndexedDirective,
  indexPage,
  type IndexRow,
  indexTable,
  initial,
} from "./indexes.js";
import { namedCurrentValue } from "./stale.js";

/** Each column's wanted share of the width. Context and status hold only a few letters. */
const COLUMNS = { directive: 0.62, default: 0.24, context: 0.01, status: 0.01 };
/** Matches a quoted plus sign, as in the summary's sentence that long defaults are cut short. */
const ON_TRUNCATION = /["“«„「]\s*\+\s*["”»“」]/;

/** Converts a `quickreference` root: its summary, a legend of the abbreviations, and the table. */
export const quickReference = indexPage((children, context) => {
  const legends = children.takeAll("legend");
  const legend = legends.length > 0 ? blocksIn(legends, context) : [generatedLegend(context)];
  const byInitial = groupBy(allDirectives(context), ({ name }) => initial(name));
  const rows = [...byInitial].flatMap(([first, directives]): IndexRow[] => [
    { kind: "heading", level: 2, spans: [anchorSpan(first, context), span(first, context.style)] },
    ...directives.map((directive) => rowOf(directive, context)),
  ]);
  return [
    paragraph([anchorSpan("legend", context)]),
    ...legend,
    ...indexTable(context, COLUMNS, rows),
  ];
}, withTruncationNote);

/**
 * Adds an editor's note to the paragraph which says that long defaults are cut short. That is true
 * of the website but not of the PDF. The author's words stay.
 */
function withTruncationNote(block: Block, context: Context): Block {
  if (block.kind !== "paragraph" || !ON_TRUNCATION.test(plainText(block.spans))) return block;
  const note = label(context, "nottruncated");
  return { ...block, spans: [...block.spans, { ...note, text: ` [${note.text}]` }] };
}

function rowOf(directive: IndexedDirective, context: Context): IndexRow {
  // The guide word is shown at the top or foot of the page, as in a dictionary.
  const { link, name, label: guideWord, module } = directive;
  const cells = [
    [{ ...paragraph(usage(directive, context), "usage"), guideWord }],
    paragraphIfAny(withoutName(directive.default, name), "usage"),
    [letters(directive.contexts, context)],
    [letters([directive.status], context)],
  ];
  // Add the English value of each field whose translation differs, if the table has that field.
  const stale = directive.stale
    .filter(({ field }) => field !== "override")
    .map((staleField) => paragraph(namedCurrentValue(staleField, context), "hanging"));
  const owner = span(` (${module.name})`, { ...context.style, name: true, muted: true });
  return { cells, link, under: [...stale, paragraph([...directive.description, owner], "tight")] };
}

/** Returns a directive's syntax, with its name in bold and linked. */
function usage({ syntax, label: name, link }: IndexedDirective, context: Context): Span[] {
  const style = { ...context.style, code: true, bold: true, link };
  const opening = name.replace(/>$/, "");
  if (plainText(syntax).startsWith(opening)) {
    return [span(opening, style), ...withoutStart(syntax, opening.length)];
  }
  return syntax.length > 0
    ? [span(name, style), span("\n", context.style), ...syntax]
    : [span(name, style)];
}

/** Drops the directive's name from a default: "Timeout 60" gives "60". */
function withoutName(value: Span[], name: string): Span[] {
  return plainText(value).startsWith(`${name} `) ? withoutStart(value, name.length + 1) : value;
}

/** Abbreviates contexts or a status, as in "svdh". A term that has no letter is written in full. */
function letters(terms: string[], context: Context): Block {
  const { messages } = context.document;
  const text = terms.map((term) => messages.letterOf(term) ?? ` ${term} `).join("");
  return paragraph([span(text.trim(), { ...context.style, name: true })]);
}

/** Makes the table that explains the letters, with the contexts beside the statuses. */
function generatedLegend(context: Context): Block {
  const { messages } = context.document;
  const ids = messages.lettered();
  const contexts = ids.filter((id) => id in CONTEXTS);
  const statuses = ids.filter((id) => !(id in CONTEXTS));
  const pair = (id: string | undefined): Cell[] => {
    if (id === undefined) return [cell([]), cell([])];
    const letter = span(messages.letter(id)!, { ...context.style, bold: true });
    return [cell([paragraph([letter])]), cell([paragraph([label(context, id)])])];
  };
  const header = ["context", "status"].map((id) => ({
    ...cell([paragraph([label(context, id)])], true),
    columnSpan: 2,
  }));
  const length = Math.max(contexts.length, statuses.length);
  const rows = Array.from({ length }, (_, index) => [
    ...pair(contexts[index]),
    ...pair(statuses[index]),
  ]);
  const widthHints = [0.05, 0.45, 0.05, 0.45];
  return { kind: "table", variant: "plain", rows: [header, ...rows], widthHints };
}
