// Typesets a page that is designed as a whole, such as a cover, from bands: stripes across the
// paper, each with a background and some blocks.
import { sum } from "../../base/collections.js";
import type { Band } from "../../model/document.js";
import type { Design } from "../../template/design.js";
import { typesetBlock } from "./blocks.js";
import { Galley, shiftedPanel } from "./galley.js";
import type { Page } from "./page.js";
import { toRow } from "./paginator.js";
import { type Scope, withText } from "./scope.js";

const DARK = "#232126";
const WHITE = "#ffffff";
/** The padding above and below a band's content, as a share of the paper's height. */
const PADDING = 0.045;

/** Pictures in a band are sized for a page this share of the real height, to keep logos small. */
const LOGO_AREA_SHARE = 0.25;
/** The scales that are tried in turn, until the bands fit the page. */
const SCALES = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2];

/**
 * Typesets bands as one page, or returns undefined if they do not fit. If any band has a colour or
 * asks for a share of the height, the content is shrunk to fit, as far as `SCALES` allows.
 */
export function typesetBands(bands: Band[], scope: Scope): Page | undefined {
  const isDesigned = bands.some(({ background, share }) => background !== "paper" || share > 0);
  for (const scale of isDesigned ? SCALES : [1]) {
    const page = typesetAtScale(bands, scaledScope(scope, scale), scale);
    if (page) return page;
  }
  return undefined;
}

/** Returns a scope in which the design's font sizes, the spaces and the pictures are scaled. */
function scaledScope(scope: Scope, scale: number): Scope {
  const { job, gap } = scope;
  const sizes = Object.entries(job.design.sizes).map(([name, size]) => [name, size * scale]);
  const design = { ...job.design, sizes: Object.fromEntries(sizes) as Design["sizes"] };
  return {
    ...scope,
    gap: gap * scale,
    job: { ...job, design, textHeight: job.textHeight * LOGO_AREA_SHARE * scale },
  };
}

function typesetAtScale(bands: Band[], scope: Scope, scale: number): Page | undefined {
  const { paper, margins, colors } = scope.job.design;
  // Typeset each band in a separate galley (an endless column), to learn its height.
  const measured = bands.map((band, index) => {
    const fill = { paper: undefined, accent: colors.accent, dark: DARK }[band.background];
    const galley = new Galley();
    const inner = fill ? scopeOnBackground(fill, scope) : scope;
    band.blocks.forEach((block, at) => typesetBlock(block, band.blocks[at - 1], inner, galley));
    // A coloured band has its own copy of the job, so carry its reading-order counter back.
    scope.job.nextOrder = inner.job.nextOrder;
    const above = index === 0 && band.align === "top" ? margins.top : PADDING * paper.height;
    const below = index === bands.length - 1 ? margins.bottom : PADDING * paper.height;
    const height = Math.max(band.share * paper.height * scale, above + galley.y + below);
    return { align: band.align, fill, galley, above, below, height };
  });
  const spare = paper.height - sum(measured.map(({ height }) => height));
  if (spare < 0) return undefined;
  measured.at(-1)!.height += spare;

  // Stack the bands, and align the content of each within it.
  const page: Page = { panels: [], rows: [] };
  let top = 0;
  for (const { fill, galley, align, above, below, height } of measured) {
    if (fill) {
      page.panels.push({ x: 0, width: paper.width, top, bottom: top + height, color: fill });
    }
    const shift =
      top + above + (height - above - below - galley.y) * { top: 0, middle: 0.5, bottom: 1 }[align];
    for (const panel of galley.panels) {
      page.panels.push({ ...shiftedPanel(panel, shift), x: panel.x + margins.inner });
    }
    for (const strip of galley.strips) page.rows.push(toRow(strip, margins.inner, shift));
    top += height;
  }
  return page;
}

/** Returns a scope whose text is white on a dark background, or the text colour on a light one. */
function scopeOnBackground(background: string, scope: Scope): Scope {
  const { design } = scope.job;
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(background.slice(at, at + 2), 16));
  // `background` is "#rrggbb". The weighted sum is its perceived brightness, from 0 to 255.
  const isLight = 0.3 * red! + 0.59 * green! + 0.11 * blue! > 150;
  const textColor = isLight ? design.colors.text : WHITE;
  const colors = { ...design.colors, text: textColor, muted: textColor, accent: textColor };
  return {
    ...withText(scope, { color: textColor }),
    job: { ...scope.job, design: { ...design, colors } },
  };
}
