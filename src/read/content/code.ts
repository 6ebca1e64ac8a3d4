// Builds, indents and joins the blocks of code listings.
import { type Block, type Code, type Span, span } from "../../model/document.js";

const INDENT = "    ";

/**
 * Makes a code block, replacing no-break spaces with plain spaces in `spans` itself. Writers indent
 * with no-break spaces, which a server would not accept as white space in copied text.
 */
export function codeBlock(spans: Span[]): Code {
  for (const current of spans) current.text = current.text.replaceAll("\u00a0", " ");
  return { kind: "code", spans };
}

/** Indents every line with real spaces, so that copying from the PDF keeps the indentation. */
export function indented({ spans }: Code): Code {
  const margin = span(INDENT, { lang: spans[0]!.style.lang, code: true });
  const lines = spans.flatMap((old) =>
    old.text
      .split(/(?<=\n)/)
      .flatMap((text) => (text.endsWith("\n") ? [{ ...old, text }, margin] : { ...old, text })),
  );
  return codeBlock([margin, ...lines]);
}

/** Merges each run of code blocks into its first, in place, so that they share one font size. */
export function joinCode(blocks: Block[]): Block[] {
  const joined: Block[] = [];
  for (const block of blocks) {
    const last = joined.at(-1);
    if (block.kind !== "code" || last?.kind !== "code") {
      joined.push(block);
      continue;
    }
    const before = last.spans.findLast(({ text }) => text !== "");
    if (before && block.spans.some(({ text }) => text)) {
      last.spans.push(span("\n", { lang: before.style.lang, code: true }));
    }
    for (const current of block.spans) last.spans.push(current);
  }
  return joined;
}
