// Turns the lines of a paragraph into drawable items: text, icons, links, anchors and marks.
// A segment is text in one style, a run is words of a segment on one line, and a strip is a line.
import { getOrInsert } from "../../base/collections.js";
import type { Edit, Link, Picture, SpanStyle, Target, Term } from "../../model/document.js";
import type { Line, TextRun } from "../text/lines.js";
import { markChanges } from "./change-marks.js";
import type { Strip } from "./galley.js";
import { iconSize, type StyledSegment } from "./inline.js";
import type { ImageItem, Item, LinkItem, SlotItem, Tag } from "./page.js";
import { alignmentOf, makeTag, type Scope } from "./scope.js";

/** The most characters of alternative text. Each takes 2 of the 32,767 bytes PDF/A allows. */
const MAX_ALT_LENGTH = 16_000;

/** An edit is text that is shown as inserted or deleted. These are the roles of its tags. */
const EDIT_ROLES = { inserted: "Ins", deleted: "Del" };

/** Returns the item for a segment's anchor (a link target) in an array, which is empty if none. */
export function anchorItem({ anchor }: StyledSegment): Item[] {
  return anchor ? [{ kind: "anchor", name: anchor }] : [];
}

function editOf({ edit, struck }: SpanStyle): Edit | undefined {
  return struck ? "deleted" : edit;
}

/** Writes a paragraph's lines, with a structure tag for each link, edit and foreign phrase. */
export class LineWriter {
  private readonly tags: Tag[] = [];
  private readonly links = new Map<Link, { tag: Tag; text: string }>();
  /** The index of the first segment whose anchor has not been written yet. */
  private nextSegment = 0;
  /** Identifies the paragraph, without keeping its data in memory. */
  private readonly paragraph = {};
  private lastTerm: Term | undefined;

  constructor(
    private readonly segments: StyledSegment[],
    private readonly scope: Scope,
    private readonly lang: string,
    private readonly isCode: boolean,
  ) {
    for (const segment of segments) this.tags.push(this.tagFor(segment));
  }

  /** Adds a line's items to its strip, starting at `x`. Lines must be written in order. */
  write(line: Line, x: number, strip: Strip, isLast: boolean): void {
    const end = isLast ? this.segments.length : line.runs.at(-1)!.segment + 1;
    for (; this.nextSegment < end; this.nextSegment++) {
      strip.items.push(...anchorItem(this.segments[this.nextSegment]!));
    }

    const textLine = { paragraph: this.paragraph, spare: line.spare };
    let linkArea: LinkItem | undefined;
    for (const run of line.runs) {
      const { style, color, rise, text, slotFor } = this.segments[run.segment]!;
      if (slotFor) {
        strip.items.push(this.slotItem(slotFor, x + run.x, run));
        continue;
      }
      const { link } = style;
      // A removal is marked only on the paragraph's last line, or for code that ends a source line.
      this.addMentionAndChanges(style, strip, isLast || (this.isCode && text.endsWith("\n")));
      const tag = this.tags[run.segment]!;
      if (style.icon) strip.items.push(this.iconItem(style.icon, x + run.x, tag));
      else {
        // Deleted code is drawn as shapes, so that no viewer can copy it with the rest.
        const kind = this.isCode && style.edit === "deleted" ? "outline" : "text";
        const edit = editOf(style);
        strip.items.push({ kind, x: x + run.x, rise, run, color, tag, edit, line: textLine });
      }
      // Neighbouring runs of one link share a clickable area.
      if (!link || run.width === 0) continue;
      if (linkArea?.link !== link) {
        const { tag, text } = this.links.get(link)!;
        const { size } = this.scope.text;
        linkArea = { kind: "link", x: x + run.x, width: 0, size, link, text, tag };
        strip.items.push(linkArea);
      }
      linkArea.width = x + run.x + run.width - linkArea.x;
    }
  }

  /** Returns the slot after a link: a gap that gets the target's page number later. */
  private slotItem(link: Link, x: number, { segment, width }: TextRun): SlotItem {
    const alignment = alignmentOf(this.scope.text);
    const { size } = this.segments[segment]!;
    const target = link.to as Target;
    return { kind: "slot", use: "reference", target, x, width, size, tag: undefined, alignment };
  }

  private iconItem(icon: Picture, x: number, parent: Tag): ImageItem {
    const { job, text } = this.scope;
    const { width, height } = iconSize(icon, text.size);
    const tag = makeTag(job, parent, "Figure", { alt: icon.alt, lacksAlt: icon.lacksAlt });
    // The icon is centred vertically on the capital letters.
    const top = -height / 2 - text.size * 0.33;
    return { kind: "image", x, top, width, height, image: icon.image, tag };
  }

  /** Records a mention of a term for the general index, and any change marks, on a strip. */
  private addMentionAndChanges(style: SpanStyle, strip: Strip, marksRemoval: boolean): void {
    const { term, changed } = style;
    const removed = marksRemoval && style.removed;
    if (term && term !== this.lastTerm) strip.items.push({ kind: "mention", term });
    this.lastTerm = term;
    if (changed || removed) markChanges(strip, { changed, removed });
  }

  /** Returns a segment's tag. Neighbours with the same link, language and edit share a tag. */
  private tagFor({ style, text, footnote }: StyledSegment): Tag {
    const { job } = this.scope;
    let parent = this.scope.tag!;
    if (footnote) return makeTag(job, parent, "Reference");
    if (style.link) {
      const link = getOrInsert(this.links, style.link, () => ({
        tag: makeTag(job, parent, "Link"),
        text: "",
      }));
      link.text += style.icon?.alt ?? text;
      parent = link.tag;
    }
    const lang = style.lang === this.lang ? undefined : style.lang;
    const edit = editOf(style);
    if (!lang && !edit) return parent;
    const role = edit ? EDIT_ROLES[edit] : "Span";
    const previous = this.tags.at(-1);
    const continuesPrevious =
      previous?.role === role &&
      previous.parent === parent &&
      previous.details?.lang === lang &&
      !previous.details?.alt?.endsWith("\n");
    const tag = continuesPrevious ? previous : makeTag(job, parent, role, { lang, edit });
    // Deleted code is drawn as shapes, so a screen reader needs it as alternative text.
    if (this.isCode && style.edit === "deleted") {
      tag.details!.alt = ((tag.details!.alt ?? "") + text).slice(-MAX_ALT_LENGTH);
    }
    return tag;
  }
}
