// Turns offsets in the text of a file into the lines and columns that diagnostics give.
import type { DiagnosticCode } from "../../base/codes.js";
import { firstPassing } from "../../base/collections.js";
import { SOURCE_LINE_CONTEXT, InputError, type Position } from "../../base/diagnostic.js";

/** A source text is a decoded file, which can turn an offset into a line and a column. */
export class SourceText {
  private lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  position(offset: number): Position {
    const starts = (this.lineStarts ??= this.findLineStarts());
    // The next line's index, which counts from 0, is this line's number, which counts from 1.
    const line = firstPassing(starts, (start) => start > offset);
    return { file: this.file, line, column: offset - starts[line - 1]! + 1 };
  }

  /** Creates an error at an offset. It quotes the source line, cut short if that is long. */
  errorAt(code: DiagnosticCode, message: string, offset: number): InputError {
    const position = this.position(offset);
    const start = offset - Math.min(position.column - 1, SOURCE_LINE_CONTEXT);
    const [sourceLine] = this.text.slice(start, offset + SOURCE_LINE_CONTEXT).split("\n");
    return new InputError(code, message, { ...position, sourceLine });
  }

  /** Finds the first use of a character, as itself or as a numeric reference such as `&#233;`. */
  findCharacter(codePoint: number): Position | undefined {
    const hex = codePoint.toString(16);
    const offset = this.text.search(new RegExp(`\\u{${hex}}|&#0*${codePoint};|&#x0*${hex};`, "iu"));
    return offset < 0 ? undefined : this.position(offset);
  }

  private findLineStarts(): number[] {
    const starts = [0];
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) {
      starts.push(at + 1);
    }
    return starts;
  }
}

/** A point in a file, kept as an offset so that lines are counted only when they are needed. */
export interface SourceOffset {
  source: SourceText;
  offset: number;
}

export function positionOf(location: SourceOffset): Position {
  return location.source.position(location.offset);
}

export function errorAt(location: SourceOffset, code: DiagnosticCode, message: string): InputError {
  return location.source.errorAt(code, message, location.offset);
}
