// Readers rebuild text from where the glyphs stand. Here are the places where they would go wrong.
import { type Line, textOfRun } from "../text/lines.js";
import { BREAK_PENALTY, type Strip } from "./galley.js";
import type { TextItem } from "./page.js";

/** Marks the text that is to be copied as one piece. `isCode` keeps lines and spaces as written. */
export function markPassages(
  lines: readonly Line[],
  strips: readonly Strip[],
  isCode: boolean,
): void {
  for (let start = 0; start < lines.length;) {
    const continuesBelow = (index: number): boolean =>
      isCode ? lines[index + 1]?.continues === true : lines[index]!.dividesName;
    let end = start + 1;
    for (; continuesBelow(end - 1); end++) strips[end - 1]!.penalty = BREAK_PENALTY.widow;
    const lineStrips = strips.slice(start, end);
    if (isCode) markCodeLine(lineStrips);
    else if (end > start + 1) markDividedName(lineStrips);
    start = end;
  }
}

function textsIn(strip: Strip): TextItem[] {
  return strip.items.filter((item): item is TextItem => item.kind === "text");
}

function markCodeLine(strips: Strip[]): void {
  const items = strips.flatMap(textsIn);
  const texts = items.map(({ run }) => textOfRun(run));
  const line = texts.join("");
  if (line.trim() === "") return;
  if (strips.length > 1 || line.endsWith("-")) return joinIntoPassage(items, true);
  // A reader shows a selection only roughly within a passage, so it is no longer than it must be.
  const lastDoubleSpace = line.lastIndexOf("  ");
  if (lastDoubleSpace < 0 && !line.startsWith(" ")) return;
  const firstAfterSpaces = lastDoubleSpace < 0 ? 1 : lastDoubleSpace + 2;
  let count = 0;
  for (let length = 0; length <= firstAfterSpaces && count < items.length; count++) {
    length += texts[count]!.length;
  }
  joinIntoPassage(items.slice(0, count));
}

/** From the run in which the name starts to that in which it ends. */
function markDividedName(strips: Strip[]): void {
  const lines = strips.map(textsIn);
  const endsWord = ({ run }: TextItem): boolean =>
    textOfRun(run).endsWith(" ") || run.actualText === " ";
  const [first, last] = [lines[0]!, lines.at(-1)!];
  const start = first.findLastIndex(endsWord) + 1;
  const end = last.findIndex(({ run }) => textOfRun(run).includes(" ")) + 1 || last.length;
  joinIntoPassage([...first.slice(start), ...lines.slice(1, -1).flat(), ...last.slice(0, end)]);
}

/** Marked content must nest, so a passage has one owner in the structure. */
function joinIntoPassage(items: TextItem[], isWholeLine = false): void {
  const passage = { isWholeLine };
  for (const item of items) Object.assign(item, { passage, tag: items[0]!.tag });
}
