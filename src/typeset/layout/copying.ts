// PDF viewers rebuild copied text from the positions of the glyphs, and so get indentation and
// wrapped code or names wrong. This file groups such text into passages, which are copied exactly.
import { type Line, textOfRun } from "../text/lines.js";
import { BREAK_PENALTY, type Strip } from "./galley.js";
import type { TextItem } from "./page.js";

/**
 * Marks the text that must be copied as a whole, and discourages page breaks inside it. `strips`
 * holds the drawable form of each of `lines`. With `isCode`, source lines and their spaces are
 * preserved. Otherwise only names that are divided between lines are marked.
 */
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

/** Marks one source line of code, which has several strips if it was wrapped. */
function markCodeLine(strips: Strip[]): void {
  const items = strips.flatMap(textsIn);
  const texts = items.map(({ run }) => textOfRun(run));
  const line = texts.join("");
  if (line.trim() === "") return;
  // A viewer would divide a wrapped line, and may drop a hyphen at the end of a line.
  if (strips.length > 1 || line.endsWith("-")) return joinIntoPassage(items, { isWholeLine: true });
  // Otherwise only indentation and repeated spaces need protecting. A viewer highlights a selection
  // only roughly inside a passage, so the passage ends with the first item after those spaces.
  const lastDoubleSpace = line.lastIndexOf("  ");
  if (lastDoubleSpace < 0 && !line.startsWith(" ")) return;
  const firstAfterSpaces = lastDoubleSpace < 0 ? 1 : lastDoubleSpace + 2;
  let count = 0;
  for (let length = 0; length <= firstAfterSpaces && count < items.length; count++) {
    length += texts[count]!.length;
  }
  joinIntoPassage(items.slice(0, count));
}

/** Marks a name that spans lines, from the text run where it starts to the run where it ends. */
function markDividedName(strips: Strip[]): void {
  const lines = strips.map(textsIn);
  const endsWord = ({ run }: TextItem): boolean =>
    textOfRun(run).endsWith(" ") || run.actualText === " ";
  const [first, last] = [lines[0]!, lines.at(-1)!];
  const start = first.findLastIndex(endsWord) + 1;
  const withSpace = last.findIndex(({ run }) => textOfRun(run).includes(" "));
  const end = withSpace < 0 ? last.length : withSpace + 1;
  joinIntoPassage([...first.slice(start), ...lines.slice(1, -1).flat(), ...last.slice(0, end)]);
}

/** Makes items one passage, in the first item's structure tag, as PDF marked content must nest. */
function joinIntoPassage(items: TextItem[], passage = { isWholeLine: false }): void {
  for (const item of items) Object.assign(item, { passage, tag: items[0]!.tag });
}
