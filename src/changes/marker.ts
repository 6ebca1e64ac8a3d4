// Marks blocks against their earlier version, in place. Changed text gets a bar in the margin. In a
// redline, new text is also underlined, and removed text is put back and struck through. Generated
// blocks, such as a list of contents, are never compared.
import { allBlocks, contentOf, rowGroups } from "../model/blocks.js";
import type { Block, Cell, Code, Edit, List, Marked, Span } from "../model/document.js";
import { splitByLines } from "../model/spans.js";
import { matchEqualItems, gapsBetween, matchSimilarItems } from "./align.js";
import { blockSimilarity, keyedSimilarity, textSimilarity } from "./similarity.js";
import {
  gridOf,
  isGenerated,
  overlapOf,
  shapeOf,
  signatureOf,
  textSignature,
  wordSetOf,
} from "./signature.js";
import { withEdit, joinPieces, redlineOf } from "./words.js";

/** One step of a diff: what became of one item, such as a block or a table row. */
export interface MarkStep<T> {
  state: "same" | "changed" | Edit;
  /** Today's item, or the earlier item if it was deleted. */
  item: T;
  /** What is printed for the item. A deleted item is printed only in a redline. */
  printed: T[];
}

/** How to compare the items of one kind of sequence: blocks, list items, definitions or rows. */
interface SequenceKind<T> {
  blocksOf(item: T): Block[];
  /** Returns what two items must have in common, besides their blocks, to count as equal. */
  arrangementOf?(item: T): string;
  /** Scores two items, with 0 if they are unrelated. `overlap` is their share of common words. */
  similarity(old: T, now: T, overlap: number): number;
  /** Returns what to print for a changed item, with its differences marked. */
  merge(old: T, now: T): T[];
}

interface NumberedItem {
  blocks: Block[];
  number: number;
  /** The item's number minus its index: 1 throughout a list that counts 1, 2, 3. */
  offset: number;
  edit?: Edit;
}

/** Marks the differences in one document, whose blocks it must be given in reading order. */
export class Marker {
  /** The blocks that were printed last, which `markRemoval` flags. */
  private lastPrinted: Block[] = [];

  constructor(private readonly isRedline: boolean) {}

  /** Compares and marks two lists of blocks. Today's generated blocks are kept, unmarked. */
  blockSteps(old: readonly Block[], now: readonly Block[]): MarkStep<Block>[] {
    const withoutGenerated = (blocks: readonly Block[]): Block[] =>
      blocks.filter((block) => !isGenerated(block));
    const steps = this.steps(withoutGenerated(old), withoutGenerated(now), {
      blocksOf: (block) => [block],
      similarity: blockSimilarity,
      merge: (before, after) => this.mergeBlocks(before, after),
    });
    // Put the generated blocks back between the steps, where they stand in today's version.
    const remaining = now.toReversed();
    const takeGenerated = (): MarkStep<Block>[] => {
      const taken: MarkStep<Block>[] = [];
      while (remaining.length > 0 && isGenerated(remaining.at(-1)!)) {
        const item = remaining.pop()!;
        taken.push({ state: "same", item, printed: [item] });
      }
      return taken;
    };
    const opening = takeGenerated();
    // Each step but a deletion stands for one of today's blocks, and so takes it off `remaining`.
    return [
      ...opening,
      ...steps.flatMap((step) =>
        step.state !== "deleted" && remaining.pop() ? [step, ...takeGenerated()] : step,
      ),
    ];
  }

  /** Marks an item that only one version has, and returns its step. */
  unpairedStep<T>(item: T, blocks: Block[], edit: Edit): MarkStep<T> {
    if (edit === "inserted") this.lastPrinted = blocks;
    if (edit === "inserted" || this.isRedline) this.markWhole(blocks, edit);
    return { state: edit, item, printed: edit === "inserted" || this.isRedline ? [item] : [] };
  }

  /**
   * Flags the last printed text or figure, so that a small triangle in the margin shows that more
   * was removed after it than was added. A redline prints the removed text instead.
   */
  markRemoval(): void {
    if (this.isRedline) return;
    const marks: Marked = { removed: true };
    const block = [...allBlocks(this.lastPrinted)].findLast(
      (candidate) =>
        candidate.kind === "figure" || contentOf(candidate).spans.some(({ text }) => text),
    );
    const lastSpan = block && contentOf(block).spans.findLast(({ text }) => text);
    if (lastSpan) lastSpan.style = { ...lastSpan.style, ...marks };
    else if (block) Object.assign(block, marks);
  }

  /** Compares two sequences: matches the equal items first, then similar items in the gaps. */
  private steps<T>(old: readonly T[], now: readonly T[], kind: SequenceKind<T>): MarkStep<T>[] {
    const signatures = (items: readonly T[]): string[] =>
      items.map((item) => signatureOf(kind.blocksOf(item)) + (kind.arrangementOf?.(item) ?? ""));
    const matches = matchEqualItems(signatures(old), signatures(now));
    return gapsBetween(old, now, matches).flatMap((gap) => {
      const steps = this.stepsInGap(gap.old, gap.now, kind);
      if (!gap.match) return steps;
      const [, item] = gap.match;
      this.lastPrinted = kind.blocksOf(item);
      return [...steps, { state: "same" as const, item, printed: [item] }];
    });
  }

  /** Pairs and merges the similar items of a gap. The rest count as deleted or inserted. */
  private stepsInGap<T>(old: T[], now: T[], kind: SequenceKind<T>): MarkStep<T>[] {
    const canPair = old.length > 0 && now.length > 0;
    const [before = [], after = []] = canPair
      ? [old, now].map((items) => items.map((item) => wordSetOf(kind.blocksOf(item))))
      : [];
    const pairs = matchSimilarItems(before.length, after.length, (a, b) =>
      kind.similarity(old[a]!, now[b]!, overlapOf(before[a]!, after[b]!)),
    );
    return gapsBetween(old, now, pairs).flatMap((gap) => {
      const steps = [
        ...gap.old.map((item) => this.unpairedStep(item, kind.blocksOf(item), "deleted")),
        ...gap.now.map((item) => this.unpairedStep(item, kind.blocksOf(item), "inserted")),
      ];
      if (gap.old.length > gap.now.length) this.markRemoval();
      if (!gap.match) return steps;
      const [, item] = gap.match;
      steps.push({ state: "changed", item, printed: kind.merge(...gap.match) });
      this.lastPrinted = kind.blocksOf(item);
      return steps;
    });
  }

  private markedBlocks(old: readonly Block[], now: readonly Block[]): Block[] {
    return printedIn(this.blockSteps(old, now));
  }

  /**
   * Marks the differences inside a changed block, and returns what to print. That is `now`, unless
   * a redline shows a rewritten paragraph as the old one followed by the new one.
   */
  private mergeBlocks(old: Block, now: Block): Block[] {
    if (old.kind === "heading" && now.kind === "heading") {
      now.spans = this.mergeTitles(old.spans, now.spans);
    } else if (old.kind === "code" && now.kind === "code") {
      now.spans = this.mergeLines(old.spans, now.spans);
    } else if (old.kind === "list" && now.kind === "list") this.mergeLists(old, now);
    else if (old.kind === "paragraph" && now.kind === "paragraph") {
      // Readers copy a command as they copy code, so it must not mix old words with new ones.
      const spans =
        now.variant === "command"
          ? this.mergeLines(old.spans, now.spans)
          : this.mergeWords(old.spans, now.spans);
      if (!spans) {
        return printedIn([
          this.unpairedStep<Block>(old, [old], "deleted"),
          this.unpairedStep<Block>(now, [now], "inserted"),
        ]);
      }
      now.spans = spans;
    } else if (old.kind === "box" && now.kind === "box") {
      const title = this.mergeTitles(old.title ?? [], now.title ?? []);
      now.title = title.length > 0 ? title : undefined;
      now.blocks = this.markedBlocks(old.blocks, now.blocks);
    } else if (old.kind === "definitions" && now.kind === "definitions") {
      const steps = this.steps(old.items, now.items, {
        blocksOf: ({ terms, body }) => [...terms, ...body],
        similarity: (a, b, overlap) => keyedSimilarity(a.terms, b.terms, overlap),
        merge: (a, b) => [
          { terms: this.markedBlocks(a.terms, b.terms), body: this.markedBlocks(a.body, b.body) },
        ],
      });
      now.items = printedIn(steps);
    } else if (old.kind === "table" && now.kind === "table") {
      now.rows = this.mergeRows(old.rows, now.rows);
    }

    if (shapeOf(old) !== shapeOf(now)) markWithBar([now]);
    return [now];
  }

  private mergeLists(old: List, now: List): void {
    // Adding or removing an item shifts the later numbers, which is no change to those items. So
    // items are compared by their offsets, which stay the same.
    const numbered = ({ items, numbers }: List): NumberedItem[] =>
      items.map((blocks, index) => {
        const number = numbers?.[index] ?? index + 1;
        return { blocks, number, offset: number - index };
      });
    const steps = this.steps(numbered(old), numbered(now), {
      blocksOf: ({ blocks }) => blocks,
      arrangementOf: ({ offset }) => String(offset),
      similarity: (_, _now, overlap) => textSimilarity(overlap),
      merge: (a, b): NumberedItem[] => {
        const blocks = this.markedBlocks(a.blocks, b.blocks);
        const isRenumbered = a.offset !== b.offset && a.number !== b.number;
        if (isRenumbered) markWithBar(blocks);
        return [{ ...b, blocks, edit: isRenumbered ? "inserted" : undefined }];
      },
    }).filter(({ printed }) => printed.length > 0);
    now.items = printedIn(steps).map(({ blocks }) => blocks);
    now.numbers = printedIn(steps).map(({ number }) => number);
    if (this.isRedline) {
      now.edits = steps.map(({ state, printed }) =>
        state === "deleted" || state === "inserted" ? state : printed[0]!.edit,
      );
    }
  }

  /** Merges a table's rows. Rows that a cell spans are compared as one, to keep the grid valid. */
  private mergeRows(old: Cell[][], now: Cell[][]): Cell[][] {
    const lengthOf = ({ blocks }: Cell): number => signatureOf(blocks).length;
    const firstCell = (rows: Cell[][]): Block[] => rows[0]![0]?.blocks ?? [];
    const steps = this.steps(rowGroups(old), rowGroups(now), {
      blocksOf: (rows) => rows.flat().flatMap(({ blocks }) => blocks),
      // The lengths reveal a block that has moved to the next cell, which `blocksOf` hides.
      arrangementOf: (rows) => gridOf(rows) + rows.flat().map(lengthOf).join(),
      similarity: (a, b, overlap) =>
        gridOf(a) === gridOf(b) ? keyedSimilarity(firstCell(a), firstCell(b), overlap) : 0,
      merge: (a, b) => [
        b.map((row, y) =>
          row.map((cell, x) => ({
            ...cell,
            blocks: this.markedBlocks(a[y]![x]!.blocks, cell.blocks),
          })),
        ),
      ],
    });
    return printedIn(steps).flat();
  }

  /** Merges code line by line. A line is old or new as a whole, so that a new one can be copied. */
  private mergeLines(old: Span[], now: Span[]): Span[] {
    const linesOf = (spans: Span[]): Code[] =>
      [...splitByLines(spans, 1)].map((line) => ({
        kind: "code",
        spans: line.map((span) => ({ ...span })),
      }));
    const [before, after] = [linesOf(old), linesOf(now)];
    const signatures = (lines: Code[]): string[] => lines.map(({ spans }) => textSignature(spans));
    const matches = matchEqualItems(signatures(before), signatures(after));
    const lines = gapsBetween(before, after, matches).flatMap((gap) => {
      const steps = [
        ...gap.old.map((line) => this.unpairedStep(line, [line], "deleted")),
        ...gap.now.map((line) => this.unpairedStep(line, [line], "inserted")),
      ];
      if (gap.old.length > gap.now.length) this.markRemoval();
      if (!gap.match) return printedIn(steps);
      const [, keptLine] = gap.match;
      this.lastPrinted = [keptLine];
      return [...printedIn(steps), keptLine];
    });
    // End every line but the last with a newline, wherever it stood in its own version.
    return lines.flatMap(({ spans }, index) => {
      const last = spans.findLast(({ text }) => text !== "");
      if (last) last.text = last.text.replace(/\n$/, "") + (index < lines.length - 1 ? "\n" : "");
      return spans;
    });
  }

  /** Merges prose. Returns `undefined` if it is better shown as the old text, then the new. */
  private mergeWords(old: Span[], now: Span[]): Span[] | undefined {
    if (textSignature(old) === textSignature(now)) return now;
    const spans = this.isRedline ? redlineOf(old, now) : now;
    // If no word is marked, as when only an emphasis or a URL has changed, a bar shows the change.
    return !spans || spans.some(({ style }) => style.edit) ? spans : withBar(spans);
  }

  /** Merges a title, keeping its anchors first. A rewritten title shows both texts in a row. */
  private mergeTitles(old: Span[], now: Span[]): Span[] {
    const anchors = now.filter(({ anchor }) => anchor);
    const text = now.filter(({ anchor }) => !anchor);
    return [
      ...anchors,
      ...(this.mergeWords(old, text) ??
        joinPieces([withEdit(old, "deleted"), withEdit(text, "inserted")])),
    ];
  }

  /** Marks blocks, and all that they contain, as inserted or deleted. */
  private markWhole(blocks: Block[], edit: Edit): void {
    if (!this.isRedline) return markWithBar(blocks);
    for (const block of allBlocks(blocks)) {
      if (isGenerated(block) && edit === "inserted") continue;
      replaceText(block, (spans) => withEdit(spans, edit));
      if (block.kind === "list") block.edits = block.items.map(() => edit);
      if (block.kind === "figure") {
        Object.assign(block, { edit, changed: true }, edit === "deleted" && { link: undefined });
      }
    }
  }
}

export function printedIn<T>(steps: MarkStep<T>[]): T[] {
  return steps.flatMap(({ printed }) => printed);
}

function replaceText(block: Block, change: (spans: Span[]) => Span[]): void {
  if (block.kind === "box") block.title &&= change(block.title);
  else if ("spans" in block) block.spans = change(block.spans);
}

function withBar(spans: Span[]): Span[] {
  return spans.map((span) => ({ ...span, style: { ...span.style, changed: true } }));
}

function markWithBar(blocks: Block[]): void {
  for (const block of allBlocks(blocks)) {
    if (block.kind === "figure") block.changed = true;
    else if (!isGenerated(block)) replaceText(block, withBar);
  }
}
