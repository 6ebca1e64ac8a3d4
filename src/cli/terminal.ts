// Helpers for writing to a terminal: colours, safe text, short paths and the progress bar.
import path from "node:path";
import { printable } from "../base/strings.js";
import type { Progress } from "../index.js";

/** The ANSI code of each style. */
const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };
/** The width of the progress bar, in characters. */
const BAR_CELLS = 24;
/** The shortest time between two drawings of the bar. */
const REDRAW_MS = 80;
/** The shortest time between two lines of progress, where there is no bar. */
const PLAIN_LINE_MS = 2000;
const CLEAR_LINE = "\r\x1b[K";

/** Returns the text in a colour or style if the stream can show it, and otherwise unchanged. */
export function paint(
  text: string,
  style: keyof typeof STYLES,
  stream: NodeJS.WriteStream,
): string {
  const usesColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return usesColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Returns a path to print: relative to the working directory, unless the absolute is shorter. */
export function shownPath(file: string): string {
  const relative = path.relative(".", file) || ".";
  return printable(relative.length <= file.length ? relative : file);
}

/** Shows progress on standard error: a bar on a terminal, or else an occasional plain line. */
export class ProgressDisplay {
  private readonly isBar = process.stderr.isTTY && process.env.TERM !== "dumb";
  private shownAt = -Infinity;

  show({ phase, done, total, file }: Progress): void {
    const now = performance.now();
    const isTooSoon = now - this.shownAt < (this.isBar ? REDRAW_MS : PLAIN_LINE_MS);
    const isTooShortToLog = !this.isBar && total < 3;
    if (isTooSoon || isTooShortToLog) return;
    this.shownAt = now;
    const text = `${done}/${total} ${phase} ${printable(file)}`;
    if (!this.isBar) {
      process.stderr.write(`${text}\n`);
      return;
    }
    const filled = Math.round((BAR_CELLS * done) / total);
    const bar = `${"█".repeat(filled)}${"░".repeat(BAR_CELLS - filled)} ${text}`;
    process.stderr.write(CLEAR_LINE + bar.slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.isBar && this.shownAt > -Infinity) process.stderr.write(CLEAR_LINE);
  }
}
