// Figures in the manner of Mermaid, draw.io and Inkscape, each with colours that a browser shows.
const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const ARROW = (orient, fill) =>
  `<marker id="m" orient="${orient}" markerUnits="userSpaceOnUse" markerWidth="40" markerHeight="40" refY="20"><path d="M0 0 40 20 0 40z" style="fill:${fill}"/></marker>`;

export const svg = (content, attributes = "") =>
  `<svg xmlns="http://www.w3.org/2000/svg" id="top" viewBox="0 0 200 100" ${attributes}>${content}</svg>`;

/** The name, the figure, and a point with the colour that it must have. */
export const FIGURES = [
  [
    "specificity and importance",
    svg(
      '<style>#top g > .a{fill:#00f} rect.a{fill:#f00} .b{fill:#0f0!important}</style><g><rect class="a" fill="#000" width="100" height="100"/><rect class="b" style="fill:#000" x="100" width="100" height="100"/></g>',
    ),
    [
      [50, 50, 0, 0, 255],
      [150, 50, 0, 255, 0],
    ],
  ],
  [
    "variables and newer colours",
    svg(
      '<style>:root{--a:hsl(0 100% 50%)} @media (prefers-color-scheme:dark){rect{fill:#000!important}}</style><rect style="fill:var(--a)" width="100" height="100"/><rect style="fill:light-dark(var(--none,rgb(0 0 255)),#000)" x="100" width="100" height="100"/>',
    ),
    [
      [50, 50, 255, 0, 0],
      [150, 50, 0, 0, 255],
    ],
  ],
  [
    "a variable that takes another's value where it is declared",
    svg(
      '<g style="--a:#00f;--b:var(--a)"><rect style="--a:#f00;fill:VAR(--b)" width="100" height="100"/><rect style="--a:initial;fill:var(--a,#0f0)" x="100" width="100" height="100"/></g>',
    ),
    [
      [50, 50, 0, 0, 255],
      [150, 50, 0, 255, 0],
    ],
  ],
  [
    "an ellipse with one radius, and lengths in rem",
    svg(
      '<ellipse cx="50" cy="50" rx="30" fill="#00f"/><rect x="100" width="2rem" height="100" fill="#f00"/>',
    ),
    [
      [50, 74, 0, 0, 255],
      [128, 50, 255, 0, 0],
      [136, 50, 255, 255, 255],
    ],
  ],
  [
    "a symbol from a hidden store",
    svg(
      '<g display="none"><symbol id="s"><rect width="200" height="100" fill="#00f"/></symbol></g><use href="#s"/>',
    ),
    [[100, 50, 0, 0, 255]],
  ],
  [
    "a marker on an empty path",
    svg(
      `${ARROW("auto", "#f00")}<path d="" marker-end="url(#m)"/><rect width="200" height="100"/>`,
    ),
    [[100, 50, 0, 0, 0]],
  ],
  ["a background", svg("", 'style="background:#00f"'), [[100, 50, 0, 0, 255]]],
  [
    "a reversed arrowhead in its line's colour",
    svg(
      `${ARROW("auto-start-reverse", "context-stroke")}<path d="M60 50H140" stroke="#f00" marker-start="url(#m)" marker-end="url(#m)"/>`,
    ),
    [
      [50, 58, 255, 0, 0],
      [150, 58, 255, 0, 0],
      [70, 58, 255, 255, 255],
    ],
  ],
  [
    "a halo",
    svg(
      '<rect x="80" y="30" width="40" height="40" fill="#00f" stroke="#f00" stroke-width="40" paint-order="stroke"/>',
    ),
    [
      [90, 50, 0, 0, 255],
      [70, 50, 255, 0, 0],
    ],
  ],
  [
    "dots",
    svg(
      '<path d="M20 50H190" stroke="#f00" stroke-width="20" stroke-linecap="round" stroke-dasharray="0 40"/>',
    ),
    [
      [60, 50, 255, 0, 0],
      [80, 50, 255, 255, 255],
    ],
  ],
  [
    "a label in a flex box",
    svg(
      `<switch><foreignObject width="100%" height="100%"><div ${XHTML} style="display:flex;align-items:unsafe center;justify-content:unsafe center;width:98px;height:1px;padding-top:70px;margin-left:101px"><div style="font-size:12px;color:#0f0;background-color:#0f0;white-space:normal;text-align:center">Back end</div></div></foreignObject><text>Back...</text></switch>`,
    ),
    [
      [150, 70, 0, 255, 0],
      [50, 20, 255, 255, 255],
    ],
  ],
];
