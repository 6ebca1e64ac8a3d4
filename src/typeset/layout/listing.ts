// Typesets listings: blocks of code, whose lines and spaces are kept as written.
import { type Code, type Span, span } from "../../model/document.js";
import { splitByLines } from "../../model/spans.js";
import type { TagDetails } from "../../model/tag.js";
import { extentOf } from "../text/paragraph.js";
import type { Galley, Strip } from "./galley.js";
import { toSegment, toSegments } from "./inline.js";
import { type Scope, withTag, type TextStyle, withText } from "./scope.js";
import { typesetText } from "./text.js";

/** The indent of the continuation of a wrapped line, in ems (font sizes). */
const HANG_EMS = 1.8;
/** A listing is typeset this many lines at a time, so that pages can be cut from a long listing. */
const LINES_AT_ONCE = 200;

export function styledAsCode(scope: Scope): Scope {
  const lineHeight = scope.job.design.lineHeight.code;
  return withText(scope, {
    family: "code",
    size: scope.codeSize,
    align: "left",
    lineHeight,
    isListing: true,
  });
}

/** Appends a listing to the galley, the column that pages are cut from. Dots mark a page break. */
export function typesetCode(block: Code, scope: Scope, galley: Galley): void {
  const inner = withTag(shrunkToFit(block.spans, styledAsCode(scope)), "P");
  const code = withTag(inner, "Code", langDetails(block.spans, inner));
  const color = scope.job.design.colors.muted;
  const dots = { kind: "goes-on", x: scope.x, width: scope.width, color } as const;
  const options = { role: undefined, hang: HANG_EMS, isCode: true };
  let previous: Strip | undefined;
  for (const spans of splitByLines(block.spans, LINES_AT_ONCE)) {
    for (const { strip } of typesetText(spans, code, galley, options)) {
      if (previous) previous.atPageEnd = dots;
      previous = strip;
    }
    galley.allowPageCuts();
  }
}

function langDetails([first]: Span[], { job }: Scope): TagDetails | undefined {
  const lang = first?.style.lang ?? job.lang;
  return lang === job.lang ? undefined : { lang };
}

/** Returns the scope with the smallest size of code if that saves a line from wrapping. */
export function shrunkToFit(spans: readonly Span[], scope: Scope): Scope {
  const { text, job, width } = scope;
  const { smallestCode } = job.design.sizes;
  const { size } = toSegment(span("", { lang: job.lang, code: true }), text, job);
  if (smallestCode >= size) return scope;
  const smaller = withText(scope, { size: (text.size * smallestCode) / size });
  const fits = (line: Span[], style: TextStyle): boolean =>
    extentOf(toSegments(line, style, job)).line <= width;
  for (const line of splitByLines(spans, 1)) {
    if (!fits(line, text) && fits(line, smaller.text)) return smaller;
  }
  return scope;
}
