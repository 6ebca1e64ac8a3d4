// Reads and checks one template file, and reports each fault at its position in the file.
import type * as Jsonc from "jsonc-parser";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { safeParse } from "valibot";
import { causeOf, InputError, type Position } from "../base/diagnostic.js";
import { loadLibrary, packageFile } from "../base/package.js";
import type { OnInput } from "../read/source/sandbox.js";
import { SourceText } from "../read/source/source-text.js";
import type { IndexEdit } from "./design.js";
import { fontProblem } from "./font-check.js";
import { type FontFamily, type Settings, template, TEMPLATE_VERSION } from "./schema.js";

/** The keys and indexes that lead to a value in a template, such as `["margins", "top"]`. */
export type KeyPath = (string | number)[];

export interface TemplateFile {
  /** The name or path of the template that this one extends, as written. */
  extends: string | undefined;
  isBuiltIn: boolean;
  /** The checked settings, with lengths in points, and the paths of fonts and logos absolute. */
  settings: Settings;
  indexEdits: IndexEdit[];
  /** Returns an error that points at a key of the file. */
  fault(keys: KeyPath, message: string): InputError;
}

/**
 * Reads one template, without those that it extends, and throws at its first fault. `onInput` is
 * called with each font and logo that it names.
 */
export function readTemplateFile(file: string, onInput: OnInput): TemplateFile {
  const source = readSource(file);
  const offsetOfKey = keyLocator(source);
  const fault = (keys: KeyPath, message: string): InputError => {
    const subject = keys.length > 0 ? `"${keys.join(".")}"` : "the template";
    return source.errorAt("template", `${subject} ${message}`, offsetOfKey(keys));
  };

  const result = safeParse(template.check, parseJson(source), { abortEarly: true });
  if (!result.success) {
    const [issue] = result.issues;
    const keys = issue.path?.map((step) => step.key as string | number) ?? [];
    // valibot expects "never" at an unknown key, which has no wrong value to show.
    const showsValue = issue.expected !== "never" && typeof issue.input !== "object";
    throw fault(keys, issue.message + (showsValue ? `; found ${JSON.stringify(issue.input)}` : ""));
  }
  const { version, extends: base, ...settings } = result.output;
  delete settings.$schema;
  if (version === undefined) throw fault([], `must say "version": ${TEMPLATE_VERSION}`);

  // Make the paths of fonts and logos absolute, and check their files.
  for (const [keys, family] of familiesIn(settings)) {
    for (const [face, namedPath] of Object.entries(family) as [keyof FontFamily, string][]) {
      family[face] = path.resolve(path.dirname(file), namedPath);
      onInput(family[face]);
      const problem = isBuiltIn(file) ? undefined : fontProblem(family[face]);
      if (problem) throw fault([...keys, face], `names the font "${namedPath}", but ${problem}`);
    }
  }
  const logos: Record<string, unknown> = settings.logo ?? {};
  for (const [key, namedPath] of Object.entries(logos)) {
    if (typeof namedPath !== "string") continue;
    const logo = (logos[key] = path.resolve(path.dirname(file), namedPath));
    onInput(logo);
    if (!existsSync(logo)) {
      throw fault(["logo", key], `names the image "${namedPath}", but there is no such file`);
    }
  }
  // An index edit's places, such as "mod/core:documentroot", can only be checked later, against a
  // book. Keep their positions in this file for those diagnostics.
  const positionOf = (...keys: KeyPath): Position => source.position(offsetOfKey(keys));
  const indexEdits = (settings.index ?? []).map((edit, editIndex) => {
    if (!edit.drop && !edit.places?.length && edit.see === undefined && !edit.seeAlso?.length) {
      throw fault(["index", editIndex], 'must have "places", "drop", "see" or "seeAlso"');
    }
    if (edit.subentry !== undefined && (edit.see !== undefined || edit.seeAlso)) {
      throw fault(["index", editIndex, "subentry"], 'goes only with "places" and "drop"');
    }
    const placesAt = (edit.places ?? []).map((_, placeIndex) =>
      positionOf("index", editIndex, "places", placeIndex),
    );
    return { ...edit, at: positionOf("index", editIndex), placesAt };
  });
  return { extends: base, indexEdits, isBuiltIn: isBuiltIn(file), settings, fault };
}

/** Returns every font family in some settings, each with the keys that lead to it. */
export function familiesIn(settings: Settings): [KeyPath, FontFamily][] {
  type Entry = [KeyPath, FontFamily];
  const { fallback = [], ...named } = settings.fonts ?? {};
  return [
    ...Object.entries(named).map(([key, family]): Entry => [["fonts", key], family]),
    ...fallback.map((family, index): Entry => [["fonts", "fallback", index], family]),
  ];
}

/** Reads a template's text, which may be in UTF-8 or UTF-16. */
function readSource(file: string): SourceText {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (thrown) {
    throw new InputError("template", `cannot read the template: ${causeOf(thrown)}`, { file });
  }
  // UTF-16 has a zero in its first four bytes. The first byte tells the byte order.
  const utf16 = bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-16le";
  const encoding = bytes.subarray(0, 4).includes(0) ? utf16 : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  const source = new SourceText(file, text);
  // JSON cannot declare an encoding, and a guess could print the wrong letters.
  const badOffset = source.text.search(/[\ufffd\0]/);
  if (badOffset >= 0) {
    const message = "the text here is not UTF-8; save the template as UTF-8";
    throw source.errorAt("template", message, badOffset);
  }
  return source;
}

function isBuiltIn(file: string): boolean {
  return path.dirname(file) === packageFile("templates");
}

/** Parses a template as JSON that may have comments and trailing commas. */
function parseJson(source: SourceText): unknown {
  // Built-in templates are plain JSON, so most runs need not load the other parser.
  if (isBuiltIn(source.file)) return JSON.parse(source.text);
  const { parseTree, getNodeValue, printParseErrorCode } =
    loadLibrary<typeof Jsonc>("jsonc-parser");
  const errors: Jsonc.ParseError[] = [];
  const tree = parseTree(source.text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (first || !tree) {
    // An error's name, such as "CommaExpected", becomes "comma expected".
    const cause = first
      ? printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&")
      : "it is empty";
    const message = `the template is not valid JSON: ${cause.toLowerCase()}`;
    throw source.errorAt("template", message, first?.offset ?? 0);
  }
  refuseRepeatedKeys(tree, source);
  return getNodeValue(tree);
}

/** Throws if any object has a key twice, as the first value would be lost without a warning. */
function refuseRepeatedKeys({ type, children = [] }: Jsonc.Node, source: SourceText): void {
  const seen = new Set<unknown>();
  for (const child of children) {
    // The children of a property are its key and its value.
    const key: unknown = child.children?.[0]?.value;
    if (type === "object" && seen.has(key)) {
      throw source.errorAt("template", `"${String(key)}" is given twice`, child.offset);
    }
    seen.add(key);
    refuseRepeatedKeys(child, source);
  }
}

/**
 * Returns a function that gives the offset of a key or an array element in the text, or 0 if it is
 * not there. The text is parsed once, at the first call, since every edit of the index needs some.
 */
function keyLocator(source: SourceText): (keys: KeyPath) => number {
  let tree: Jsonc.Node | undefined;
  return (keys) => {
    const { findNodeAtLocation, parseTree } = loadLibrary<typeof Jsonc>("jsonc-parser");
    tree ??= parseTree(source.text);
    const value = tree && findNodeAtLocation(tree, keys);
    return (value?.parent?.type === "property" ? value.parent : value)?.offset ?? 0;
  };
}
