import { type Code, type Span, span } from "../../model/document.js";
import { inLines } from "../../model/spans.js";
import type { TagDetails } from "../../model/tag.js";
import { extentOf } from "../text/paragraph.js";
import type { Galley, Strip } from "./galley.js";
import { toSegment, toSegments } from "./inline.js";
import { type Scope, tagged, withText } from "./scope.js";
import { setText } from "./text.js";

const HANG_EMS = 1.8;
/** A listing is set so many lines at a time, so that pages can be cut from a long one. */
const LINES_AT_ONCE = 200;

export function styledAsCode(scope: Scope): Scope {
  const lineHeight = scope.job.design.lineHeight.code;
  return withText(scope, { family: "code", size: scope.codeSize, align: "left", lineHeight });
}

export function setCode(block: Code, scope: Scope, galley: Galley): void {
  const inner = tagged(shrunkToFit(block.spans, styledAsCode(scope)), "P");
  const code = tagged(inner, "Code", langDetails(block.spans, inner));
  const mark = {
    kind: "goes-on",
    x: scope.x,
    width: scope.width,
    color: scope.job.design.colors.muted,
  } as const;
  let previous: Strip | undefined;
  for (const spans of inLines(block.spans, LINES_AT_ONCE)) {
    for (const { strip } of setText(spans, code, galley, {
      role: undefined,
      hang: HANG_EMS,
      isCode: true,
    })) {
      if (previous) previous.atPageEnd = mark;
      previous = strip;
    }
    galley.allowCut();
  }
}

function langDetails([first]: Span[], { job }: Scope): TagDetails | undefined {
  const lang = first?.style.lang ?? job.lang;
  return lang === job.lang ? undefined : { lang };
}

/**
 * One size for all the lines: the largest that wraps no more of them than the template's smallest
 * would. A line that is too long even for that does not shrink the others.
 */
export function shrunkToFit(spans: readonly Span[], scope: Scope): Scope {
  const { text, job, width } = scope;
  const { size: codeSize } = toSegment(span("", { lang: job.lang, code: true }), text, job);
  const least = Math.min(1, job.design.sizes.smallestCode / codeSize);
  const widthOf = (some: Span[]): number => extentOf(toSegments(some, text, job)).line;
  let factor = 1;
  for (const line of least < 1 ? inLines(spans, 1) : []) {
    // Each word's width is rounded, so a little is left to spare.
    const needed = (width - 0.05) / widthOf(line);
    if (needed >= least) factor = Math.min(factor, needed);
  }
  if (factor === 1) return scope;
  const size = Math.max(text.size * least, Math.floor(text.size * factor * 100) / 100);
  return withText(scope, { size });
}
