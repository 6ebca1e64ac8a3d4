import path from "node:path";
import type { Progress } from "../index.js";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };
const BAR_CELLS = 24;
const REDRAW_MS = 80;
const PLAIN_LINE_MS = 2000;
const CLEAR_LINE = "\r\x1b[K";

export function paint(
  text: string,
  style: keyof typeof STYLES,
  stream: NodeJS.WriteStream,
): string {
  const usesColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return usesColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Text from a stranger's file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** A path from the working directory, unless the absolute one is shorter. */
export function shownPath(file: string): string {
  const relative = path.relative(".", file) || ".";
  return relative.length <= file.length ? relative : file;
}

/** A bar on a terminal. Elsewhere a plain line now and then, for a log. */
export class ProgressDisplay {
  private readonly isBar = process.stderr.isTTY && process.env.TERM !== "dumb";
  private shownAt = -Infinity;

  show({ phase, done, total, file }: Progress): void {
    const now = performance.now();
    if (
      now - this.shownAt < (this.isBar ? REDRAW_MS : PLAIN_LINE_MS) ||
      (!this.isBar && total < 3)
    ) {
      return;
    }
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
