// Defines every key of a template as [rule, description]. Users see the descriptions in their
// editors, by way of scripts/schema.ts. A string such as "must be text" is a rule's error message.
import { PAPER_SIDE_LIMITS } from "../base/paper.js";
import {
  between,
  keysWithRule,
  either,
  flag,
  group,
  length,
  listOf,
  off,
  paperSize,
  string,
  textUsing,
  type ValueOf,
} from "./rules.js";

/** The version of the template format, which every template must state. */
export const TEMPLATE_VERSION = 1;

const SIZES = {
  text: "Body text",
  code: "Listings",
  smallestCode: "Listings whose lines would wrap at the usual size. Without it, all have one size",
  table: "Tables and lists in columns",
  footnote: "Footnotes, page references and the notice",
  runningHead: "Running heads and feet",
  subsection: "Headings of the third level",
  section: "Headings of the second level",
  directive: "The heading of a directive",
  title: "The title of a document",
  part: "The title of a part",
  cover: "The title on the cover",
};

// A "band" is a stripe across the cover, and a "change bar" marks changed text in the margin.
const COLORS = {
  text: "Body text",
  muted: "Small print and running heads",
  accent: "Headings, markers, change bars and the cover's band",
  link: "Links in the screen edition",
  rule: "Hairlines",
  panel: "Behind listings and table headers",
  warning: "Behind warnings",
  keyword: "Keywords in listings",
  string: "Strings in listings",
  literal: "Variables and literals in listings",
  comment: "Comments in listings",
};

const family = group(
  keysWithRule(string("must be the path of a font file"), {
    regular: "A TrueType or OpenType file, from the template's folder",
    italic: "Without it, the regular face is slanted",
    bold: "Without it, the regular face is used, at weight 700 if it is variable",
    boldItalic: "Without it, the bold face is slanted",
  }),
  { required: ["regular"], ifMissing: 'must name at least a "regular" font' },
);

const paper = either(
  [
    paperSize,
    group(
      keysWithRule(length(PAPER_SIDE_LIMITS.min, PAPER_SIDE_LIMITS.max), {
        width: "Across",
        height: "Down",
      }),
      { required: ["width", "height"] },
    ),
  ],
  'must be "a4", "a5", "letter", a size such as "170x240mm", or a "width" and a "height" of 200 to 2400 points',
);

/** The running heads are the texts at the top and foot of every page. */
const runningHeads = group(
  keysWithRule(
    textUsing("title", "section", "part", "manual", "version", "page", "pages", "pageOfPages"),
    {
      headInner: "At the top, by the spine",
      headOuter: "At the top, by the edge",
      footInner: "At the foot, by the spine",
      footOuter: "At the foot, by the edge",
    },
  ),
);

/** Accepts text with these placeholders, such as "Version {version}". `anyText` has none. */
const coverText = textUsing("manual", "documentation", "version", "language", "date");
const anyText = string("must be text");

const indexEdit = group(
  {
    subject: [string("must be text", /\S/), "The entry, as the index prints it"],
    places: [
      listOf(anyText, "must be a list of places"),
      'Adds these, each as "mod/core:documentroot"',
    ],
    subentry: [
      string("must be text", /\S/),
      "The line under the entry that places and drop are for",
    ],
    drop: [flag, "Takes the entry out"],
    see: [anyText, "Makes it lead to this other entry"],
    seeAlso: [listOf(anyText, "must be a list of entries"), "Names these entries under it"],
    lang: [anyText, "The one language that this edit is for"],
  },
  { required: ["subject"], ifMissing: 'must name a "subject"' },
);

/** The rule for a whole template file. */
export const template = group({
  $schema: [anyText, "Where an editor finds this schema"],
  version: [
    between(
      TEMPLATE_VERSION,
      TEMPLATE_VERSION,
      `must be ${TEMPLATE_VERSION} in this release of the tool`,
    ),
    "The version of the template format",
  ],
  extends: [
    string("must be the name of a built-in template or the path of a file"),
    "The template that this one changes: default, compact, reader, or a file",
  ],
  paper: [paper, "The size of the page"],
  margins: [
    group({
      top: [length(18, 400), "It holds the running head"],
      bottom: [length(18, 400), "It holds the running foot"],
      inner: [length(18, 400), "By the spine"],
      outer: [length(18, 400), "By the edge"],
    }),
    'In points, or as a length such as "20mm"',
  ],
  fonts: [
    group({
      ...keysWithRule(family, {
        text: "For body text",
        heading: "For headings and small print",
        code: "For code",
      }),
      fallback: [
        listOf(family, "must be a list of font families"),
        "Tried for characters that the others lack",
      ],
    }),
    "A family is replaced whole",
  ],
  sizes: [group(keysWithRule(length(4, 72), SIZES)), "Sizes of type, in points"],
  lineHeight: [
    group(
      keysWithRule(between(1, 2.5, "must be a number of 1 to 2.5"), {
        text: "For alphabetic text",
        cjk: "For Japanese, Chinese and Korean",
        code: "For listings",
      }),
    ),
    "As multiples of the size of type",
  ],
  ...keysWithRule(flag, {
    justify: "Whether paragraphs are justified",
    hyphenate: "Whether words are divided",
    typographicQuotes: "Whether quotation marks and apostrophes in prose are curled",
    generalIndex: "Whether a book ends with a general index",
    subjectList: "Whether the index of httpd's manual has the built-in list of subjects",
  }),
  index: [listOf(indexEdit, "must be a list of edits"), "Changes to the general index"],
  notice: [
    either([flag, anyText], "must be true, false or the text of the notice"),
    "The copyright notice: true for the manual's own, false for none, or its text",
  ],
  watermark: [anyText, "A text that is drawn across every page"],
  logo: [
    group({
      cover: [
        either([flag, anyText], "must be true, false or the path of an image"),
        "An image, true for the manual's own emblem, or false for none",
      ],
      runningHead: [
        either([off, anyText], "must be false or the path of an image"),
        "An image, or false for none",
      ],
    }),
    "PNG, GIF, JPEG or SVG files, from the template's folder",
  ],
  colors: [
    group(keysWithRule(string('must be a colour such as "#8a1c2b"', /^#[\da-fA-F]{6}$/), COLORS)),
    'Each as "#rrggbb"',
  ],
  runningHeads: [
    group(keysWithRule(runningHeads, { book: "In a book", page: "In a single document" })),
    "What stands above and below the text",
  ],
  cover: [
    group({
      ...keysWithRule(coverText, { title: "The book's title", subtitle: "Under the title" }),
      lines: [listOf(coverText, "must be a list of texts"), "Lines further down"],
    }),
    "The texts of the cover",
  ],
});

/** The settings in one template file, any of which may be absent. Lengths are in points. */
export type Settings = Omit<ValueOf<typeof template>, "$schema" | "version" | "extends">;

/** The paths of a family's font files, by style. Only `regular` is required. */
export type FontFamily = ValueOf<typeof family>;

/** Returns the JSON Schema with which editors check and complete a template. */
export function jsonSchema(): object {
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A manual-pdf template",
    allowComments: true,
    allowTrailingCommas: true,
    ...template.json,
    required: ["version"],
  };
}
