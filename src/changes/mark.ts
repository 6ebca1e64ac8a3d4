// Marks a whole document against its earlier version, and finds the sections that have changed.
// An excerpt is a document cut down to those sections. A step says what became of one block.
import {
  type Block,
  type Document,
  type Heading,
  paragraph,
  type Span,
} from "../model/document.js";
import { allBlocks, contentOf } from "../model/blocks.js";
import { plainText } from "../model/spans.js";
import { matchEqualItems, gapsBetween } from "./align.js";
import { Marker, type MarkStep, printedIn } from "./marker.js";
import { isGenerated } from "./signature.js";

export interface MarkOptions {
  /** Whether to print removed text struck through and new text underlined, besides margin bars. */
  redline?: boolean;
  /** Whether to leave out the sections and directives that have not changed. */
  excerpt?: boolean;
  /** If set, an excerpt has only the changed directives with these anchors. */
  anchors?: string[];
  /** The sections that are printed in a book of excerpts, each as `mod/core:documentroot`. */
  printedSections?: string[];
}

export interface ChangedSection {
  change: "added" | "removed" | "changed";
  isDirective: boolean;
  title: string;
  /** The heading's anchor, in the version that has the section. */
  anchor: string;
}

/** A heading and the text under it. A document's first section is its title and its summary. */
interface ComparedSection {
  heading: MarkStep<Block> | undefined;
  /** The section's blocks, including its heading. */
  steps: MarkStep<Block>[];
  title: string;
  anchor: string;
}

/** Returns the anchor of a removed heading. The "#" keeps it out of the PDF's public names. */
export function removedAnchor(anchor: string): string {
  return `#removed:${anchor}`;
}

/**
 * Marks the differences from `earlier` in `document`, in place, and returns the sections that
 * differ. `alsoChanged` has the anchors of directives that count as changed even if they print the
 * same. `moved` has the earlier blocks of the directives that came from another module, by anchor.
 */
export function markDocument(
  document: Document,
  earlier: Document | undefined,
  { redline = false, excerpt = false, anchors, printedSections = [] }: MarkOptions,
  alsoChanged: ReadonlySet<string> = new Set(),
  moved: ReadonlyMap<string, Block[]> = new Map(),
): { differs: boolean; sections: ChangedSection[] } {
  // Save the titles and anchors first, because marking strips the anchor from a removed heading.
  const headings = [...(earlier?.blocks ?? []), ...document.blocks].filter(isSectionHeading);
  const names = new Map<Block, Pick<ComparedSection, "title" | "anchor">>(
    headings.map((heading) => [
      heading,
      { title: plainText(heading.spans), anchor: heading.spans[0]?.anchor ?? "" },
    ]),
  );
  const diff = documentSteps(earlier?.blocks ?? [], document.blocks, moved, new Marker(redline));
  const sections = sectionsOf(diff, names);
  const changed = sections.filter(
    ({ steps, anchor }) => alsoChanged.has(anchor) || steps.some(({ state }) => state !== "same"),
  );
  // Give each removed heading an anchor that the chapter of changes can link to.
  for (const { heading, anchor } of changed) {
    if (heading?.state !== "deleted" || heading.item.kind !== "heading") continue;
    heading.item.spans.unshift({
      text: "",
      style: { lang: document.lang },
      anchor: removedAnchor(anchor),
    });
  }
  const wanted = changed.filter(({ anchor }) => anchors?.includes(anchor) ?? true);
  document.blocks = excerpt
    ? excerptOf(sections, new Set(wanted))
    : sections.flatMap(({ steps }) => printedIn(steps));
  document.isExcerpt = excerpt;
  if (excerpt) citeOnlyPrinted(document, new Set(printedSections));
  return { differs: changed.length > 0, sections: changed.flatMap(toChangedSection) };
}

/** Adds a line under the title that says why a document is not compared. An excerpt ends there. */
export function markUncompared(
  document: Document,
  why: Span,
  { excerpt = false }: MarkOptions,
): void {
  document.blocks.splice(titleEnd(document), excerpt ? Infinity : 0, paragraph([why], "small"));
  document.isExcerpt = excerpt;
}

/** Returns the index of the block that follows a document's title. */
export function titleEnd({ blocks }: Document): number {
  return blocks.findIndex(({ kind }) => kind === "heading") + 1;
}

/** Level 1 is the document's title, and a "label" only heads a short list. */
function isSectionHeading(block: Block): block is Heading {
  return block.kind === "heading" && block.level > 1 && block.variant !== "label";
}

function isDirective(block: Block | undefined): boolean {
  return block?.kind === "heading" && block.variant === "entry";
}

/**
 * Compares a document's opening text, and then each directive. A directive is compared only with
 * its own earlier version, since all directives have similar rows, such as "Context".
 */
function documentSteps(
  old: Block[],
  now: Block[],
  moved: ReadonlyMap<string, Block[]>,
  marker: Marker,
): MarkStep<Block>[] {
  const [oldText = [], ...before] = splitAtDirectives(old);
  const [nowText = [], ...after] = splitAtDirectives(now);
  const text = marker.blockSteps(oldText, nowText);
  const matches = matchEqualItems(before.map(anchorOf), after.map(anchorOf));
  const directives = gapsBetween(before, after, matches).flatMap((gap) => [
    ...marker.blockSteps(gap.old.flat(), []),
    ...gap.now.flatMap((blocks) => marker.blockSteps(moved.get(anchorOf(blocks)) ?? [], blocks)),
    ...(gap.match ? marker.blockSteps(...gap.match) : []),
  ]);
  return [...text, ...directives];
}

/** Returns the blocks of one directive in a module's document, or `undefined` if it has none. */
export function directiveIn({ blocks }: Document, anchor: string): Block[] | undefined {
  return splitAtDirectives(blocks)
    .slice(1)
    .find((directive) => anchorOf(directive) === anchor);
}

function anchorOf([heading]: Block[]): string {
  return (heading as Heading).spans[0]?.anchor ?? "";
}

/** Splits blocks into the text before the first directive, and then one group per directive. */
function splitAtDirectives(blocks: Block[]): Block[][] {
  const groups: Block[][] = [[]];
  for (const block of blocks) {
    if (isDirective(block)) groups.push([]);
    groups.at(-1)!.push(block);
  }
  return groups;
}

/** Groups steps into sections. A heading inside a directive does not start a section. */
function sectionsOf(
  steps: MarkStep<Block>[],
  names: Map<Block, Pick<ComparedSection, "title" | "anchor">>,
): ComparedSection[] {
  let lastSurviving: ComparedSection = { heading: undefined, steps: [], title: "", anchor: "" };
  const sections = [lastSurviving];
  for (const step of steps) {
    const last = sections.at(-1)!;
    const name = names.get(step.item);
    if (name && (isDirective(step.item) || !isDirective(last.heading?.item))) {
      sections.push({ heading: step, steps: [], ...name });
      if (step.state !== "deleted") lastSurviving = sections.at(-1)!;
    } else if (last.heading?.state === "deleted" && step.state !== "deleted") {
      // Text whose heading was removed continues the last section that still exists.
      sections.push({ ...lastSurviving, heading: undefined, steps: [] });
    }
    sections.at(-1)!.steps.push(step);
  }
  return sections;
}

/** Describes a changed section. The opening section has no title, and is left out. */
function toChangedSection({ heading, title, anchor }: ComparedSection): ChangedSection[] {
  if (title === "") return [];
  const change =
    heading?.state === "deleted" ? "removed" : heading?.state === "inserted" ? "added" : "changed";
  return [{ change, isDirective: isDirective(heading?.item), title, anchor }];
}

/** Returns an excerpt: the title, and the changed sections under the headings above them. */
function excerptOf(sections: ComparedSection[], changed: Set<ComparedSection>): Block[] {
  const levelOf = (block: Block): number => (block as Heading).level;
  const opening = printedIn(sections[0]!.steps);
  const titleEnd = opening.findIndex(({ kind }) => kind === "heading") + 1;
  // Drop the lists of topics and directives, with their headings. Most of their targets are cut.
  const isList = (block: Block, next: Block | undefined): boolean =>
    block.kind === "contents" || next?.kind === "contents";
  const summary = opening
    .slice(titleEnd)
    .filter((block, index, all) => !isList(block, all[index + 1]));
  const blocks = [
    ...opening.slice(0, titleEnd),
    ...(changed.has(sections[0]!) ? summary : summary.filter(isNotice)),
  ];

  // An unchanged heading is held back, and printed only if a section under it is printed.
  let pendingHeadings: Block[] = [];
  for (const section of sections.slice(1)) {
    const [heading] = section.heading?.printed ?? [];
    if (heading) {
      pendingHeadings = pendingHeadings.filter((above) => levelOf(above) < levelOf(heading));
    }
    const printed = changed.has(section) ? printedIn(section.steps) : [];
    if (printed.length > 0) {
      for (const block of [...pendingHeadings.splice(0), ...printed]) blocks.push(block);
    } else if (heading) pendingHeadings.push(heading);
  }
  return blocks;
}

/** Stops links from citing a page for a section that is left out. They lead to the website. */
export function citeOnlyPrinted({ id, blocks }: Document, printedSections: Set<string>): void {
  const spans = [...allBlocks(blocks)].flatMap((block) => contentOf(block).spans);
  for (const { anchor } of spans) if (anchor) printedSections.add(`${id}:${anchor}`);
  for (const { link } of spans.map(({ style }) => style)) {
    if (!link || "url" in link.to || link.to.anchor === undefined) continue;
    link.cited &&= printedSections.has(`${link.to.document}:${link.to.anchor}`);
  }
}

/** Checks for generated small print, which an excerpt keeps even if the summary is unchanged. */
function isNotice(block: Block): boolean {
  return block.kind === "paragraph" && isGenerated(block);
}
