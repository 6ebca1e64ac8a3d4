// Small changes to runs of text.
import type { Span, SpanStyle } from "./document.js";

export function restyled(spans: readonly Span[], change: Partial<SpanStyle>): Span[] {
  return spans.map((original) => ({ ...original, style: { ...original.style, ...change } }));
}

/** The spans less the first so many characters of their joined text. */
export function withoutStart(spans: readonly Span[], length: number): Span[] {
  let left = length;
  return spans.map((current) => {
    const cut = Math.min(left, current.text.length);
    left -= cut;
    return { ...current, text: current.text.slice(cut) };
  });
}

export function plainText(spans: readonly Span[]): string {
  return spans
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
