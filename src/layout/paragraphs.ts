import type { Code, Paragraph } from "../model/document.js";
import { BREAK, type Galley } from "./galley.js";
import { type Scope, tagged, type TextStyle } from "./scope.js";
import { setText } from "./text.js";

const HANG_EMS = 1.2;
const CODE_HANG_EMS = 1.8;

export function textStyleOf(block: Paragraph | Code, scope: Scope): TextStyle {
  const { text, job } = scope;
  const { colors, sizes, lineHeight } = job.design;
  if (block.kind === "code") {
    return {
      ...text,
      family: "code",
      size: scope.codeSize,
      align: "left",
      lineHeight: lineHeight.code,
    };
  }
  switch (block.variant) {
    case "term":
      return { ...text, family: "heading", bold: true, align: "left" };
    case "centered":
      return { ...text, align: "center" };
    case "attribution":
      return { ...text, align: "right" };
    case "hanging":
      return { ...text, align: "left" };
    case "small":
      return { ...text, family: "heading", size: sizes.table, color: colors.muted, align: "left" };
    case "lead":
      return {
        ...text,
        family: "heading",
        size: sizes.section,
        color: colors.muted,
        align: "left",
      };
    case "imprint":
      return {
        ...text,
        family: "heading",
        size: sizes.subsection,
        color: colors.muted,
        align: "left",
      };
    case undefined:
      return text;
  }
}

export function setParagraph(block: Paragraph, scope: Scope, galley: Galley): void {
  const { variant, spans } = block;
  // Hanging paragraphs follow each other as lines do.
  const gap = variant === "hanging" ? 0 : scope.gap;
  const first = galley.strips.length;
  galley.space(gap);
  const options = { role: "P", hang: variant === "hanging" ? HANG_EMS : 0 };
  const lines = setText(spans, { ...scope, text: textStyleOf(block, scope) }, galley, options);
  if (lines.length === 0) return;

  if (variant === "term") {
    galley.discourageBreaksSince(first, BREAK.keep);
    galley.discourageBreak(BREAK.keep);
    galley.fixSpace(0);
    return;
  }
  if (/[:：]$/.test(spans.at(-1)!.text)) galley.discourageBreak(BREAK.afterLeadIn);
  galley.space(gap);
}

export function setCode(block: Code, scope: Scope, galley: Galley): void {
  const inner = tagged({ ...scope, text: textStyleOf(block, scope) }, "P");
  setText(block.spans, inner, galley, { role: "Code", hang: CODE_HANG_EMS, marksWraps: true });
}
