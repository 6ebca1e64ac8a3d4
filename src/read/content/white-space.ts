// Normalises the white space in spans: it is collapsed in prose, and preserved in listings.
import { columnsOf } from "../../base/scripts.js";
import { collapseBlanks, meetsAtFullWidthPunctuation, joinsLines } from "../../base/strings.js";
import { type Span, span } from "../../model/document.js";
import { withoutStart } from "../../model/spans.js";

/** Stands for `br` until white space has been normalised. XML cannot contain this character. */
export const LINE_BREAK = "\v";

const TAB_STOP = 8;

/**
 * Collapses white space across spans, as a browser does. A space at the edge of a link or of code
 * moves out of it, and most white space between Japanese or Chinese characters disappears.
 */
export function collapseWhiteSpace(spans: readonly Span[]): Span[] {
  const result: Span[] = [];
  // The white space seen since `last`, the latest text. It is written only if more text follows.
  let space: { owner: Span; hasLineEnd: boolean } | undefined;
  let last: Span | undefined;
  const noteSpace = (blank: string, current: Span): void => {
    const owner = space && isPlain(space.owner) ? space.owner : current;
    if (blank) space = { owner, hasLineEnd: blank.includes("\n") || space?.hasLineEnd === true };
  };
  const append = (text: string, { style }: Span): void => {
    const previous = result[result.length - 1];
    if (previous?.style === style && !previous.anchor) previous.text += text;
    else result.push({ text, style });
  };

  for (const current of spans) {
    if (current.anchor) result.push(current);
    if (current.text === LINE_BREAK) {
      append("\n", current);
      last = space = undefined;
      continue;
    }
    const { start, end } = trimmedBounds(current.text);
    noteSpace(current.text.slice(0, start), current);
    if (start === end) continue;

    const text = collapseBlanks(
      current.text.slice(start, end),
      current.style.lang,
      !current.style.code,
    );
    if (space && last && !isDropped(last, { ...current, text }, space.hasLineEnd)) {
      append(" ", spaceOwner(space.owner, last, current));
    }
    append(text, current);
    last = { text, style: current.style };
    space = undefined;
    noteSpace(current.text.slice(end), current);
  }
  return trimOuterBreaks(result);
}

/**
 * Whether the white space between two spans disappears, as it mostly does between Japanese or
 * Chinese characters: writers put spaces round markup out of habit. It stays between two pieces of
 * code or two links, which would otherwise read as one.
 */
function isDropped(before: Span, after: Span, hasLineEnd: boolean): boolean {
  const isUnspacedScript = joinsLines(before.text, after.text, before.style.lang);
  if (hasLineEnd && isUnspacedScript) return true;
  if (before.style.code && after.style.code) return false;
  if (meetsAtFullWidthPunctuation(before.text, after.text)) return true;
  return isUnspacedScript && !(before.style.link && after.style.link);
}

/** Returns the range left after trimming ASCII white space. `trim` would drop no-break spaces. */
function trimmedBounds(text: string): { start: number; end: number } {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return { start, end };
}

function isPlain({ style }: Span): boolean {
  return !style.link && !style.code && !style.icon;
}

/** Returns a span whose style a space takes. It is linked or code only if both neighbours are. */
function spaceOwner(original: Span, before: Span, after: Span): Span {
  if (isPlain(original)) return original;
  const link = before.style.link === after.style.link ? before.style.link : undefined;
  const code = before.style.code && after.style.code && original.style.code;
  if (link === original.style.link && code === original.style.code) return original;
  return { text: "", style: { ...original.style, link, code } };
}

/** Removes the line breaks at both ends, in place, and returns the spans that are not empty. */
function trimOuterBreaks(spans: Span[]): Span[] {
  for (const current of spans) {
    if (current.text.startsWith("\n")) current.text = current.text.replace(/^\n+/, "");
    if (current.text) break;
  }
  for (const current of spans.toReversed()) {
    current.text = trimEnd(current.text, "\n");
    if (current.text) break;
  }
  return spans.filter(({ text, anchor }) => text || anchor);
}

function trimEnd(text: string, character: string): string {
  let end = text.length;
  while (text[end - 1] === character) end--;
  return text.slice(0, end);
}

/** Keeps white space, except for blank lines at both ends and the lines' common indentation. */
export function preserveWhiteSpace(spans: readonly Span[]): Span[] {
  let commonIndent = Infinity;
  for (const line of tidyLines(spans)) {
    const indent = line
      .map(({ text }) => text)
      .join("")
      .search(/[^ ]/);
    if (indent >= 0) commonIndent = Math.min(commonIndent, indent);
  }
  const result: Span[] = [];
  const append = (current: Span): void => {
    const last = result.at(-1);
    if (last?.style === current.style && !last.anchor && !current.anchor) last.text += current.text;
    else result.push(current);
  };
  for (const line of tidyLines(spans)) {
    withoutStart(line, commonIndent).forEach(append);
    append(span("\n", line.at(-1)!.style));
  }
  return trimOuterBreaks(result);
}

/** Yields lines lazily, as a listing can be huge. Each has tabs expanded and no trailing space. */
function* tidyLines(spans: readonly Span[]): Generator<Span[]> {
  let line: Span[] = [];
  for (const current of spans) {
    for (const [index, text] of current.text.split(/[\n\v\r]/).entries()) {
      if (index > 0) {
        yield trimTrailingSpace(expandTabs(line));
        line = [];
      }
      line.push({ ...current, text });
    }
  }
  if (line.length > 0) yield trimTrailingSpace(expandTabs(line));
}

function expandTabs(line: Span[]): Span[] {
  if (!line.some(({ text }) => text.includes("\t"))) return line;
  let column = 0;
  return line.map((current) => {
    let text = "";
    for (const character of current.text) {
      const width = character === "\t" ? TAB_STOP - (column % TAB_STOP) : columnsOf(character);
      text += character === "\t" ? " ".repeat(width) : character;
      column += width;
    }
    return { ...current, text };
  });
}

function trimTrailingSpace(line: Span[]): Span[] {
  for (const current of line.toReversed()) {
    current.text = trimEnd(current.text, " ");
    if (current.text) break;
  }
  return line;
}
