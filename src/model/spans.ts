// Small changes to runs of text.
import { isEastAsian } from "../base/scripts.js";
import type { Span, SpanStyle } from "./document.js";

export function restyled(spans: readonly Span[], change: Partial<SpanStyle>): Span[] {
  return spans.map((original) => ({ ...original, style: { ...original.style, ...change } }));
}

/** For an entry that points to another place. East Asian type has no italics, and would be bold. */
export function pointerStyle(lang: string): Partial<SpanStyle> {
  return isEastAsian(lang) ? { muted: true } : { italic: true };
}

/** The spans less the first so many characters of their joined text. */
export function withoutStart(spans: readonly Span[], length: number): Span[] {
  let remaining = length;
  return spans.map((current) => {
    const cut = Math.min(remaining, current.text.length);
    remaining -= cut;
    return { ...current, text: current.text.slice(cut) };
  });
}

/** Cuts spans into pieces of so many characters. An anchor goes with the text after it. */
export function cutAt(spans: readonly Span[], lengths: number[]): Span[][] {
  const pieces = lengths.map((): Span[] => []);
  let index = 0;
  let remaining = lengths[0] ?? 0;
  for (const current of spans) {
    let start = 0;
    do {
      while (remaining === 0 && index < lengths.length - 1) remaining = lengths[++index]!;
      const text = current.text.slice(start, start + (remaining || Infinity));
      pieces[index]!.push({ ...current, text });
      start += text.length;
      remaining = Math.max(0, remaining - text.length);
    } while (start < current.text.length);
  }
  return pieces;
}

/** Without what a redline has struck. */
export function plainText(spans: readonly Span[]): string {
  return spans
    .filter(({ style }) => style.edit !== "deleted")
    .map(({ text, style }) => style.icon?.alt ?? text)
    .join("")
    .replaceAll("\n", " ")
    .replaceAll("\u00ad", "");
}

/** Cuts spans after every so many line ends. */
export function* inLines(spans: readonly Span[], count: number): Generator<Span[]> {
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
