// template/ turns a template (a JSON file of settings such as paper, fonts and colours) into the
// `Design` that typesetting uses. It checks each file against the schema, merges it with the
// templates that it extends, and applies the caller's options. This file is the entry.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import { InputError } from "../base/diagnostic.js";
import { digestOf, sha256 } from "../base/digest.js";
import { isBundledFont, packageFile } from "../base/package.js";
import { parsePaper, UNPRINTABLE_EDGE } from "../base/paper.js";
import type { OnInput } from "../read/source/sandbox.js";
import type { DesignChoices } from "./choices.js";
import { type Design, textArea } from "./design.js";
import { adaptToPaper } from "./adapt-to-paper.js";
import type { Settings } from "./schema.js";
import { familiesIn, readTemplateFile, type TemplateFile } from "./template-file.js";

const BUILT_IN = ["default", "compact", "reader"];
/** The text area must hold this many lines, and be this many ems (font sizes) wide. */
const MIN_LINES = 6;
const MIN_WIDTH_EMS = 10;
/** A top or bottom margin, in points, that always passes, since existing templates use it. */
const ALWAYS_VALID_MARGIN = 40;

/**
 * Loads the design that the options ask for, or throws an `InputError` if a template is faulty.
 * `onInput` is called with each file before it is read.
 */
export function loadDesign(choices: DesignChoices, onInput: OnInput = () => {}): Design {
  const name = choices.template ?? "default";
  const file = locate(name, process.cwd());
  onInput(file);
  if (isMissing(file)) {
    const message = `there is no such template file; the built-in ones are ${BUILT_IN.join(", ")}`;
    throw new InputError("template", message, { file });
  }
  const chain = readChain(file, [], onInput);
  const settingsOf = (files: TemplateFile[]): Settings =>
    files.map(({ settings }) => settings).reduce(merge, {});
  // Every chain of templates starts with the default one, which sets every key.
  const base = settingsOf(chain.filter(({ isBuiltIn }) => isBuiltIn)) as Design;
  const userSettings = settingsOf(chain.filter(({ isBuiltIn }) => !isBuiltIn));
  // Only the built-in settings adapt to the paper. A user's settings are the same on any paper.
  const paper = (choices.paper && parsePaper(choices.paper)) ?? userSettings.paper ?? base.paper;
  const adapted = { ...base, ...adaptToPaper(base, paper) };
  const settings = merge<Settings>(adapted, userSettings) as Design;
  const design = {
    ...settings,
    paper,
    // Listings have one size, unless the user's template gives a second.
    sizes: {
      ...settings.sizes,
      smallestCode: userSettings.sizes?.smallestCode ?? settings.sizes.code,
    },
    index: chain.flatMap(({ indexEdits }) => indexEdits),
    watermark: choices.watermark ?? settings.watermark,
    edition: choices.edition ?? "print",
    duplex: choices.duplex ?? false,
  };
  checkMargins(design, chain.at(-1)!);
  checkTextArea(design, file);
  return design;
}

/** Returns a design's hash for cache keys. It covers the fonts' bytes instead of their paths. */
export function designDigest(design: Design): string {
  const fonts = familiesIn(design).map(([, family]) =>
    Object.entries(family).map(([face, file]) => [face, fontDigest(file)]),
  );
  // Most pages use neither the logo nor the index edits. What does adds them to its own cache key.
  return digestOf({ ...design, fonts, logo: undefined, index: undefined });
}

/** Identifies a font. A bundled font needs only its name, as cache keys also hash the tool. */
function fontDigest(file: string): string {
  return isBundledFont(file) ? path.basename(file) : sha256(readFileSync(file));
}

/** Whether a file does not exist. Any other problem is left to be reported when it is read. */
function isMissing(file: string): boolean {
  try {
    return !statSync(file, { throwIfNoEntry: false });
  } catch {
    return false;
  }
}

/**
 * Returns the path of a template, given a built-in name or a path from `folder`. A built-in name in
 * other letter case, such as "Compact", counts only if no file has that name.
 */
function locate(name: string, folder: string): string {
  const file = path.resolve(folder, name);
  const isBuiltIn =
    BUILT_IN.includes(name) || (BUILT_IN.includes(name.toLowerCase()) && isMissing(file));
  return isBuiltIn ? packageFile("templates", `${name.toLowerCase()}.json`) : file;
}

/** Reads a template and all that it extends, base first. `descendants` is for finding cycles. */
function readChain(file: string, descendants: string[], onInput: OnInput): TemplateFile[] {
  const template = readTemplateFile(file, onInput);
  if (file === locate("default", "")) return [template];

  const base = locate(template.extends ?? "default", path.dirname(file));
  onInput(base);
  if (isMissing(base)) {
    throw template.fault(["extends"], `must be ${BUILT_IN.join(", ")} or the path of a template`);
  }
  const chain = [...descendants, file];
  if (chain.includes(base)) throw template.fault(["extends"], "leads back to this template");
  return [...readChain(base, chain, onInput), template];
}

/** Returns `base` with `changes` applied. Objects merge key by key; other values replace. */
function merge<T extends Record<string, unknown>>(base: T, changes: T): T {
  const merged: Record<string, unknown> = { ...base };
  for (const [key, value] of Object.entries(changes)) {
    const old = base[key];
    merged[key] = isGroup(old) && isGroup(value) ? merge(old, value) : value;
  }
  return merged as T;
}

/**
 * Whether a value is merged key by key. A font family, which has a "regular" key, is replaced whole
 * instead, or a new regular face would be paired with the old bold.
 */
function isGroup(value: unknown): value is Record<string, unknown> {
  return value instanceof Object && !Array.isArray(value) && !("regular" in value);
}

/**
 * Throws if the top or bottom margin is too small for the running head (the text at the top or foot
 * of each page) that it holds. An empty margin may be as small as the schema allows.
 */
function checkMargins(design: Design, template: TemplateFile): void {
  const { margins, sizes, runningHeads, logo } = design;
  const { book, page } = runningHeads;
  const hasRunningHead = {
    top: [book, page].some(
      ({ headInner, headOuter }) => headInner || headOuter || logo.runningHead,
    ),
    bottom: [book, page].some(({ footInner, footOuter }) => footInner || footOuter),
  };
  const needed = Math.ceil(UNPRINTABLE_EDGE + 2.6 * sizes.runningHead);
  const minMargin = Math.min(ALWAYS_VALID_MARGIN, needed);
  for (const side of ["top", "bottom"] as const) {
    if (!hasRunningHead[side] || margins[side] >= minMargin) continue;
    const what = side === "top" ? "head" : "foot";
    const message = `must be ${minMargin} points or more, to hold the running ${what}`;
    throw template.fault(["margins", side], message);
  }
}

/** Throws if the paper and the margins leave too little room for the design's font sizes. */
function checkTextArea(design: Design, file: string): void {
  const { width, height } = textArea(design);
  const { text, table, code, footnote } = design.sizes;
  const size = Math.max(text, table, code, footnote);
  const largest = Math.max(...Object.values(design.sizes));
  const lineHeight = Math.max(...Object.values(design.lineHeight));
  const fitsText = width >= size * MIN_WIDTH_EMS && height >= size * lineHeight * MIN_LINES;
  if (fitsText && Math.min(width, height) >= largest * 3) return;
  const area = `${Math.round(width)} x ${Math.round(height)} points`;
  const message = `"paper" and "margins" leave a text area of ${area}, too small for the "sizes"`;
  throw new InputError("template", message, { file });
}
