// A page that is designed as a whole, such as a cover.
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
/** Inside a band, as a share of the paper's height. */
const PADDING = 0.045;

const LOGO_AREA_SHARE = 0.25;
const SCALES = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2];

/** Bands on a coloured ground shrink until they fit. Plain ones give nothing if they need more than one page. */
export function typesetBands(bands: Band[], scope: Scope): Page | undefined {
  const isDesigned = bands.some(({ ground, share }) => ground !== "paper" || share > 0);
  for (const scale of isDesigned ? SCALES : [1]) {
    const page = typesetAtScale(bands, scaledScope(scope, scale), scale);
    if (page) return page;
  }
  return undefined;
}

function scaledScope(scope: Scope, scale: number): Scope {
  const { job, gap } = scope;
  const sizes = Object.entries(job.design.sizes).map(([name, size]) => [name, size * scale]);
  const design = { ...job.design, sizes: Object.fromEntries(sizes) as Design["sizes"] };
  // A logo is kept to a share of the page's height.
  return {
    ...scope,
    gap: gap * scale,
    job: { ...job, design, textHeight: job.textHeight * LOGO_AREA_SHARE * scale },
  };
}

function typesetAtScale(bands: Band[], scope: Scope, scale: number): Page | undefined {
  const { paper, margins, colors } = scope.job.design;
  const typeset = bands.map((band, index) => {
    const ground = { paper: undefined, accent: colors.accent, dark: DARK }[band.ground];
    const galley = new Galley();
    const inner = ground ? scopeOnBackground(ground, scope) : scope;
    band.blocks.forEach((block, at) => typesetBlock(block, band.blocks[at - 1], inner, galley));
    scope.job.nextOrder = inner.job.nextOrder;
    const above = index === 0 && band.align === "top" ? margins.top : PADDING * paper.height;
    const below = index === bands.length - 1 ? margins.bottom : PADDING * paper.height;
    return {
      ...band,
      ground,
      galley,
      above,
      below,
      height: Math.max(band.share * paper.height * scale, above + galley.y + below),
    };
  });
  const spare = paper.height - sum(typeset.map(({ height }) => height));
  if (spare < 0) return undefined;
  typeset.at(-1)!.height += spare;

  const page: Page = { panels: [], rows: [] };
  let top = 0;
  for (const { ground, galley, align, above, below, height } of typeset) {
    if (ground) {
      page.panels.push({ x: 0, width: paper.width, top, bottom: top + height, color: ground });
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

/** All text is white on a dark ground, and in the text's own colour on a light one. */
function scopeOnBackground(ground: string, scope: Scope): Scope {
  const { design } = scope.job;
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(ground.slice(at, at + 2), 16));
  const isLight = 0.3 * red! + 0.59 * green! + 0.11 * blue! > 150;
  const textColor = isLight ? design.colors.text : WHITE;
  const colors = { ...design.colors, text: textColor, muted: textColor, accent: textColor };
  return {
    ...withText(scope, { color: textColor }),
    job: { ...scope.job, design: { ...design, colors } },
  };
}
