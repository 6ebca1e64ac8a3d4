import * as v from "valibot";
import { COLOR_NAMES, SIZE_NAMES } from "../model/design.js";

export const TEMPLATE_VERSION = 1;

export const PAPERS = {
  a4: { width: 595.28, height: 841.89 },
  letter: { width: 612, height: 792 },
};

const POINTS_PER_UNIT: Record<string, number> = { pt: 1, mm: 72 / 25.4, cm: 72 / 2.54, in: 72 };
const LENGTH = /^(\d+(?:\.\d+)?) ?(pt|mm|cm|in)$/;

function toPoints(written: unknown): unknown {
  const match = typeof written === "string" ? LENGTH.exec(written) : null;
  return match ? Number(match[1]) * POINTS_PER_UNIT[match[2]!]! : written;
}

function between(least: number, most: number, message: string): v.GenericSchema<number> {
  return v.pipe(v.number(message), v.minValue(least, message), v.maxValue(most, message));
}

function length(least: number, most: number): v.GenericSchema<unknown, number> {
  const message = `must be ${least} to ${most} points, as a number or a length such as "20mm"`;
  return v.pipe(
    v.unknown(),
    v.transform(toPoints),
    v.number(message),
    between(least, most, message),
  );
}

function text(...placeholders: string[]): v.GenericSchema<string> {
  const usesKnown = (value: string): boolean =>
    [...value.matchAll(/\{(\w+)\}/g)].every((match) => placeholders.includes(match[1]!));
  const known = placeholders.map((name) => `{${name}}`).join(", ");
  return v.pipe(v.string("must be text"), v.check(usesKnown, `may use only ${known}`));
}

/** An object in which every key is optional and an unknown key is an error. */
function group(entries: v.ObjectEntries): v.GenericSchema<unknown, Record<string, unknown>> {
  const message = (issue: v.BaseIssue<unknown>): string =>
    issue.expected === "never"
      ? `is not a known key; the keys here are ${Object.keys(entries).join(", ")}`
      : "must be an object";
  return v.partial(v.strictObject(entries, message));
}

function each(names: readonly string[], schema: v.GenericSchema): v.ObjectEntries {
  return Object.fromEntries(names.map((name) => [name, schema]));
}

const fontFile = v.string("must be the path of a font file");
const family = v.pipe(
  group(each(["regular", "italic", "bold", "boldItalic"], fontFile)),
  v.check((faces) => "regular" in faces, 'must name at least a "regular" font'),
);
const color = v.pipe(
  v.string('must be a colour such as "#8a1c2b"'),
  v.regex(/^#[\da-f]{6}$/i, 'must be a colour such as "#8a1c2b"'),
);
const flag = v.boolean("must be true or false");
const paper = v.union(
  [
    v.pipe(
      v.picklist(["a4", "letter"]),
      v.transform((name) => PAPERS[name]),
    ),
    v.strictObject({ width: length(200, 2400), height: length(200, 2400) }),
  ],
  'must be "a4", "letter", or a "width" and a "height" of 200 to 2400 points',
);
const runningHeads = group(
  each(
    ["headInner", "headOuter", "footInner", "footOuter"],
    text("title", "section", "part", "manual", "version", "page", "pages", "pageOfPages"),
  ),
);
const coverText = text("manual", "documentation", "version", "language", "date");

export const templateSchema = group({
  version: v.literal(TEMPLATE_VERSION, `must be ${TEMPLATE_VERSION} in this release of the tool`),
  extends: v.string("must be the name of a built-in template or the path of a file"),
  paper,
  // The top and bottom margins hold the running heads, and the outer one the page references.
  margins: group({
    top: length(44, 400),
    bottom: length(40, 400),
    inner: length(18, 400),
    outer: length(48, 400),
  }),
  fonts: group({
    ...each(["text", "heading", "code"], family),
    fallback: v.array(family, "must be a list of font families"),
  }),
  sizes: group(each(SIZE_NAMES, length(4, 72))),
  lineHeight: group(each(["text", "cjk", "code"], between(1, 2.5, "must be a number of 1 to 2.5"))),
  justify: flag,
  hyphenate: flag,
  typographicQuotes: flag,
  generalIndex: flag,
  notice: v.union([flag, v.string()], "must be true, false or the text of the notice"),
  watermark: v.string("must be text"),
  logo: group({
    cover: v.union([flag, v.string()], "must be true, false or the path of an image"),
    runningHead: v.union([v.literal(false), v.string()], "must be false or the path of an image"),
  }),
  colors: group(each(COLOR_NAMES, color)),
  runningHeads: group({ book: runningHeads, page: runningHeads }),
  cover: group({
    title: coverText,
    subtitle: coverText,
    lines: v.array(coverText, "must be a list of texts"),
  }),
});
