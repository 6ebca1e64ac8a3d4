// Breaks the HTML labels of an SVG figure into lines, and writes them as SVG text.
import { largest, sum } from "../../base/collections.js";
import { escapeMarkup } from "../../base/strings.js";
import { type LabelRun, replaceMarkers, type SvgImage, type SvgLabel } from "../../model/image.js";
import type { Font } from "../text/font.js";
import { typesetLine } from "../text/lines.js";

type FontFor = (family: string, bold: boolean, italic: boolean) => Font;
/** A word of a label. `width` includes any space after the word, and `inkWidth` does not. */
type LabelWord = LabelRun & { width: number; inkWidth: number };

/** How far the baseline lies below the middle of a line, as a share of the font size. */
const BASELINE_DROP = 0.35;
/** Matches where a line may end: after a space, and between ideographs or kana. */
const WORD_END = /(?<= )|(?<=[\u3040-\u9fff])(?=[\u3040-\u9fff])/;

/** Returns a figure's markup, with SVG text in place of the marker left for each label. */
export function withLabels({ markup, labels }: SvgImage, fontFor: FontFor): string {
  return replaceMarkers(markup, (index) => labelMarkup(labels[index]!, fontFor));
}

function labelMarkup(label: SvgLabel, fontFor: FontFor): string {
  const lines = label.lines.flatMap((runs) =>
    wrapped(wordsOf(runs, fontFor), label.wraps ? label.width : Infinity),
  );
  const defaultSize = label.lines.flat()[0]!.size;
  const sizes = lines.map((words) => largest(words.map(({ size }) => size)) || defaultSize);
  const width = largest(lines.map(widthOf));
  const height = sum(sizes) * label.lineHeight;
  // `alignX`, `alignY` and `align` are 0 for the start, 0.5 for the middle and 1 for the end.
  const left = label.x + (label.width - width) * label.alignX;
  let top = label.y + (label.height - height) * label.alignY;

  let markup = label.background
    ? `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="${label.background}"/>`
    : "";
  lines.forEach((words, index) => {
    const size = sizes[index]!;
    const x = left + (width - widthOf(words)) * label.align;
    const y = top + size * (label.lineHeight / 2 + BASELINE_DROP);
    markup += `<text x="${x}" y="${y}">${words.map(spanOf).join("")}</text>`;
    top += size * label.lineHeight;
  });
  // Reset what the label would inherit from the shapes around it, which does not apply to HTML.
  return `<g stroke="none" fill-opacity="1" text-anchor="start" dominant-baseline="auto">${markup}</g>`;
}

function wordsOf(runs: LabelRun[], fontFor: FontFor): LabelWord[] {
  return runs.flatMap((run) => {
    const font = (): Font => fontFor(run.family, run.bold, run.italic);
    const widthOfText = (text: string): number =>
      text ? typesetLine(text.replaceAll(" ", "\u00a0"), font(), run.size).width : 0;
    return run.text.split(WORD_END).map((text) => ({
      ...run,
      text,
      width: widthOfText(text),
      inkWidth: widthOfText(text.trimEnd()),
    }));
  });
}

/** Fills each line with as many words as fit. Leading and repeated spaces are dropped. */
function wrapped(words: LabelWord[], maxWidth: number): LabelWord[][] {
  const lines: LabelWord[][] = [[]];
  for (const word of words) {
    const line = lines.at(-1)!;
    const previous = line.at(-1)?.text;
    if (word.inkWidth === 0 && (previous?.endsWith(" ") ?? true)) continue;
    const mayBreak = previous !== undefined && (previous + word.text).split(WORD_END).length > 1;
    if (mayBreak && widthOf([...line, word]) > maxWidth) lines.push([word]);
    else line.push(word);
  }
  return lines;
}

function widthOf(words: LabelWord[]): number {
  return sum(words.slice(0, -1).map(({ width }) => width)) + (words.at(-1)?.inkWidth ?? 0);
}

function spanOf({ text, color, size, family, bold, italic, decoration }: LabelWord): string {
  const font = `font-size="${size}" font-family="${escapeMarkup(family)}" font-weight="${bold ? "bold" : "normal"}" font-style="${italic ? "italic" : "normal"}"`;
  return `<tspan fill="${color}" ${font} text-decoration="${decoration}">${escapeMarkup(text)}</tspan>`;
}
