// On paper, a cross-reference is underlined and its page stands in the outer margin beside it.
// There the number's width moves nothing, so the part needs no second layout.
import { fillIn } from "../../base/strings.js";
import type { LinkArea, PageDetail } from "../../model/part.js";
import { textArea } from "../../template/design.js";
import { ARTIFACT, type Canvas } from "../../typeset/draw/canvas.js";
import { type MergeContext, UNPRINTABLE_EDGE } from "../context.js";
import type { PlacedSection } from "../page-map.js";
import type { Caption } from "./captions.js";

interface Citation {
  folio: string;
  /** One for each line that the link covers. */
  areas: LinkArea[];
}

interface MarginLine {
  baseline: number;
  citations: Citation[];
}

export function drawPageReferences(
  canvas: Canvas,
  { links, changes }: PageDetail,
  section: PlacedSection,
  page: number,
  context: MergeContext,
): void {
  const { design, pages, captions } = context;
  const { margins, sizes, colors, paper } = design;
  const gap = Math.min(14, margins.outer / 6);
  const room = margins.outer - gap - UNPRINTABLE_EDGE;
  const caption = (citations: Citation[]): Caption => {
    const folios = [...new Set(citations.map(({ folio }) => folio))].join(" · ");
    const labelled = {
      text: fillIn(context.plan.labels.pageReference, { page: folios }),
      size: sizes.footnote,
      color: colors.accent,
    };
    return citations.length > 1 || captions.width(labelled) <= room
      ? labelled
      : { ...labelled, text: folios };
  };
  const fits = (citations: Citation[]): boolean => captions.width(caption(citations)) <= room;
  const lowest = paper.height - UNPRINTABLE_EDGE - sizes.footnote;
  const lines = stack(
    citationsOn(links, section, page, context),
    sizes.footnote * 1.15,
    fits,
  ).filter(({ baseline }) => baseline < lowest);
  if (lines.length === 0) return;

  const isLeft = pages.isLeftHand(page);
  const x = isLeft ? margins.outer - gap : margins.inner + textArea(design).width + gap;
  canvas.mark(ARTIFACT, "text");
  for (const { baseline, citations } of lines) {
    captions.draw(canvas, caption(citations), { x, baseline, align: isLeft ? "right" : "left" });
  }
  canvas.mark(ARTIFACT, "graphics");
  for (const area of lines.flatMap(({ citations }) => citations.flatMap(({ areas }) => areas))) {
    if (area.height) continue;
    const [left, y] = [area.x + pages.shiftOf(page), area.baseline + area.size * 0.24];
    // Among changes it is dotted, or in black and white it could be taken for a new word's.
    if (changes.length > 0) {
      canvas.stroke([left, y, left + area.width, y], 0.5, colors.accent, 1.6);
    } else canvas.fill(left, y, area.width, 0.3, colors.accent);
  }
}

/** For each target on another page: every entry, and the first mention in the text, from the top down. */
function citationsOn(
  links: LinkArea[],
  section: PlacedSection,
  page: number,
  { pages }: MergeContext,
): Citation[] {
  const citations = new Map<string, Citation>();
  for (const area of links) {
    if (!area.cited || "url" in area.to) continue;
    const spot = pages.locate(area.to);
    const namesThisDocument = area.to.document === section.document && area.to.anchor === undefined;
    if (!spot || spot.isGuess || spot.folio === pages.folio(page) || namesThisDocument) {
      continue;
    }

    // A reader cannot know that two wordings lead to one place, and may read only one entry.
    const key = `${spot.folio} ${spot.y} ${area.isEntry ? area.node : area.text}`;
    const known = citations.get(key);
    if (!known) citations.set(key, { folio: spot.folio, areas: [area] });
    else if (known.areas[0]!.node === area.node) known.areas.push(area);
  }
  const firstAreas = (a: Citation, b: Citation): number =>
    a.areas[0]!.baseline - b.areas[0]!.baseline || a.areas[0]!.x - b.areas[0]!.x;
  return [...citations.values()].sort(firstAreas);
}

/** Puts the numbers of one line of text on one line, and moves down what would collide. */
function stack(
  citations: Citation[],
  leading: number,
  fits: (citations: Citation[]) => boolean,
): MarginLine[] {
  const lines: MarginLine[] = [];
  for (const citation of citations) {
    const { baseline } = citation.areas[0]!;
    const last = lines.at(-1);
    if (last && baseline < last.baseline + leading / 2 && fits([...last.citations, citation])) {
      last.citations.push(citation);
    } else {
      lines.push({
        baseline: Math.max(baseline, (last?.baseline ?? 0) + leading),
        citations: [citation],
      });
    }
  }
  return lines;
}
