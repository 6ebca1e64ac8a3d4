// A document as a row of the smallest things that can be marked as changed.
import type { Block, Marked, Span } from "../model/document.js";
import { inLines } from "../model/spans.js";

export interface Unit {
  /** Equal for two units that print the same. */
  signature: string;
  mark(marks: Marked): void;
}

/** Generated lists and notices follow from other things, and are no units. */
export function unitsOf(blocks: Block[]): Unit[] {
  const units: Unit[] = [];
  // A row such as "Context: directory" must not be matched with another directive's.
  let entry = "";
  const addText = (kind: string, lines: Span[][]): void => {
    const signature = `${entry} ${kind} ${lines.map(signatureOf).join("\t")}`;
    const spans = lines.flat().filter(({ text }) => text !== "");
    if (spans.length > 0) units.push({ signature, mark: (marks) => markSpans(spans, marks) });
  };
  const visit = (block: Block, around: string): void => {
    const visitAll = (inner: Block[], kind = around): void =>
      inner.forEach((each) => visit(each, kind));
    switch (block.kind) {
      case "heading":
        if (block.level <= 2 && block.variant !== "label") {
          entry = block.variant === "entry" ? (block.runningHead ?? "") : "";
        }
        return block.isGenerated ? undefined : addText(`h${block.level}`, [block.spans]);
      case "paragraph":
        return block.variant === "small" ? undefined : addText(around, [block.spans]);
      case "code": {
        const lines = [...inLines(block.spans, 1)];
        block.spans = lines.flat();
        return lines.forEach((line) => addText("code", [line]));
      }
      case "list":
        return visitAll(block.items.flat(), `${around} ${block.marker}`);
      case "definitions":
        return block.items.forEach(({ terms, body }) => visitAll([...terms, ...body]));
      case "box":
        addText(block.variant, [block.title ?? []]);
        return visitAll(block.blocks, `${around} ${block.variant}`);
      case "table":
        for (const row of block.rows) {
          const inner = row.flatMap((cell) => cell.blocks);
          const isSimple =
            row.every((cell) => cell.blocks.length <= 1) &&
            inner.every((each) => each.kind === "paragraph");
          if (!isSimple) visitAll(inner);
          else {
            addText(
              "row",
              row.map(({ blocks: [only] }) => (only?.kind === "paragraph" ? only.spans : [])),
            );
          }
        }
        return;
      case "figure":
        units.push({
          signature: `${entry} ${block.image.id} ${block.width}`,
          mark: (marks) => Object.assign(block, marks),
        });
    }
  };
  for (const block of blocks) visit(block, "");
  return units;
}

/** The text, with a note wherever its look changes. How it is cut into spans makes no difference. */
function signatureOf(spans: Span[]): string {
  let signature = "";
  let last = "";
  for (const { text, style } of spans) {
    const printed = text.replace(/\n$/, "");
    const { bold, italic, code, shift, link, icon } = style;
    const url = link?.cited && "url" in link.to ? link.to.url : "";
    const look =
      [bold, italic, code].map((flag) => Number(flag === true)).join("") +
      (shift ?? "") +
      url +
      (icon?.image.id ?? "");
    // A space looks the same in any style.
    const start = printed.search(/\S/);
    const isNewLook = start >= 0 && look !== last;
    signature += isNewLook
      ? `${printed.slice(0, start)}\0${look}\0${printed.slice(start)}`
      : printed;
    if (isNewLook) last = look;
  }
  return signature;
}

function markSpans(spans: Span[], { changed, removed }: Marked): void {
  if (changed) for (const current of spans) current.style = { ...current.style, changed };
  const edge = removed === "before" ? spans[0]! : spans.at(-1)!;
  if (removed) edge.style = { ...edge.style, removed };
}
