// Typesets listings: blocks of code, whose lines and spaces are kept as written.
import { type Code, type Span, span } from "../../model/document.js";
import { splitByLines } from "../../model/spans.js";
import type { TagDetails } from "../../model/tag.js";
import { extentOf } from "../text/paragraph.js";
import type { Galley, Strip } from "./galley.js";
import { toSegment, toSegments } from "./inline.js";
import { type Scope, withTag, withText } from "./scope.js";
import { typesetText } from "./text.js";

/** The indent of the continuation of a wrapped line, in ems (font sizes). */
const HANG_EMS = 1.8;
/** A listing is typeset this many lines at a time, so that pages can be cut from a long listing. */
const LINES_AT_ONCE = 200;

export function styledAsCode(scope: Scope): Scope {
  const lineHeight = scope.job.design.lineHeight.code;
  return withText(scope, {
    family: "code",
    size: scope.job.design.sizes.code,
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

/** Whether a listing has a line that is too long for the scope. */
export function wraps({ spans }: Code, scope: Scope): boolean {
  const styled = styledAsCode(scope);
  for (const line of splitByLines(spans, 1)) if (!fits(line, styled)) return true;
  return false;
}

function fits(line: Span[], { text, job, width }: Scope): boolean {
  return extentOf(toSegments(line, text, job)).line <= width;
}

/**
 * Returns the scope with the design's `smallestCode` if that saves a line from wrapping. Only a
 * user's template has such a second size.
 */
export function shrunkToFit(spans: readonly Span[], scope: Scope): Scope {
  const { text, job } = scope;
  const { code, smallestCode } = job.design.sizes;
  if (smallestCode >= code) return scope;
  const { size } = toSegment(span("", { lang: job.lang, code: true }), text, job);
  if (smallestCode >= size) return scope;
  const smaller = withText(scope, { size: (text.size * smallestCode) / size });
  for (const line of splitByLines(spans, 1)) {
    if (!fits(line, scope) && fits(line, smaller)) return smaller;
  }
  return scope;
}
