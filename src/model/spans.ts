// Helpers that restyle, cut and flatten spans (runs of text in one style), without mutating them.
import { isEastAsian } from "../base/scripts.js";
import type { Span, SpanStyle } from "./document.js";

export function restyled(spans: readonly Span[], change: Partial<SpanStyle>): Span[] {
  return spans.map((original) => ({ ...original, style: { ...original.style, ...change } }));
}

/**
 * Returns the style of a contents entry for something that is documented elsewhere: italic, or a
 * muted colour in East Asian languages, whose fonts have no italics and would show bold instead.
 */
export function pointerStyle(lang: string): Partial<SpanStyle> {
  return isEastAsian(lang) ? { muted: true } : { italic: true };
}

/** Returns the spans without the first `length` characters of their joined text. */
export function withoutStart(spans: readonly Span[], length: number): Span[] {
  let remaining = length;
  return spans.map((current) => {
    const cut = Math.min(remaining, current.text.length);
    remaining -= cut;
    return { ...current, text: current.text.slice(cut) };
  });
}

/**
 * Cuts spans into groups of `lengths` characters: "abcde" by `[2, 1]` gives "ab" and "cde", as the
 * last group takes what is left over. An anchor (a span with no text) goes with the text after it.
 */
export function splitByLengths(spans: readonly Span[], lengths: number[]): Span[][] {
  const groups = lengths.map((): Span[] => []);
  let index = 0;
  let remaining = lengths[0] ?? 0;
  for (const current of spans) {
    let start = 0;
    do {
      while (remaining === 0 && index < lengths.length - 1) remaining = lengths[++index]!;
      const text = current.text.slice(start, start + (remaining || Infinity));
      groups[index]!.push({ ...current, text });
      start += text.length;
      remaining = Math.max(0, remaining - text.length);
    } while (start < current.text.length);
  }
  return groups;
}

/** Returns the spans' text as one line, without soft hyphens or text that is marked deleted. */
export function plainText(spans: readonly Span[]): string {
  return spans
    .filter(({ style }) => style.edit !== "deleted")
    .map(({ text, style }) => style.icon?.alt ?? text)
    .join("")
    .replaceAll("\n", " ")
    .replaceAll("\u00ad", "");
}

/** Yields the spans in groups of `count` lines, cutting just after a "\n". */
export function* splitByLines(spans: readonly Span[], count: number): Generator<Span[]> {
  let taken: Span[] = [];
  let lines = 0;
  for (const current of spans) {
    const { text } = current;
    let start = 0;
    for (let end = text.indexOf("\n") + 1; end > 0; end = text.indexOf("\n", end) + 1) {
      if (++lines % count !== 0) continue;
      yield [...taken, { ...current, text: text.slice(start, end) }];
      taken = [];
      start = end;
    }
    if (start === 0) taken.push(current);
    else if (start < text.length) taken.push({ ...current, text: text.slice(start) });
  }
  if (taken.length > 0) yield taken;
}
