// Makes subsets of TrueType fonts with HarfBuzz. harfbuzzjs ships the subsetter as bare
// WebAssembly, so this file calls its C interface.
import { closeSync, fstatSync, openSync, readFileSync } from "node:fs";
import { libraryFile } from "../../base/package.js";
import { readInto } from "../../base/read-into.js";
import type { Face } from "../../typeset/text/face.js";

type Pointer = number;

interface HarfBuzz {
  memory: { buffer: ArrayBuffer };
  _initialize(): void;
  malloc(size: number): Pointer;
  free(data: Pointer): void;
  hb_blob_create(data: Pointer, size: number, mode: number, owner: 0, onDestroy: 0): Pointer;
  hb_blob_get_data(blob: Pointer, size: 0): Pointer;
  hb_blob_get_length(blob: Pointer): number;
  hb_blob_destroy(blob: Pointer): void;
  hb_face_create(blob: Pointer, index: number): Pointer;
  hb_face_reference_blob(face: Pointer): Pointer;
  hb_face_destroy(face: Pointer): void;
  hb_set_add(set: Pointer, value: number): void;
  hb_set_del(set: Pointer, value: number): void;
  hb_set_clear(set: Pointer): void;
  hb_set_invert(set: Pointer): void;
  hb_subset_input_create_or_fail(): Pointer;
  hb_subset_input_glyph_set(input: Pointer): Pointer;
  hb_subset_input_set(input: Pointer, kind: number): Pointer;
  hb_subset_input_set_flags(input: Pointer, flags: number): void;
  hb_subset_input_pin_all_axes_to_default(input: Pointer, face: Pointer): void;
  hb_subset_input_pin_axis_location(input: Pointer, face: Pointer, axis: number, at: number): void;
  hb_subset_input_destroy(input: Pointer): void;
  hb_subset_or_fail(face: Pointer, input: Pointer): Pointer;
}

/** Node's types leave out the WebAssembly global, so this declares as much as is used here. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: HarfBuzz };
};

// From hb-blob.h and hb-subset.h.
const WRITABLE = 2;
const DROPPED_TABLES = 3;
const RETAIN_GLYPH_IDS = 0x2;
const KEEP_NOTDEF_OUTLINE = 0x40;

/** The only font tables that a PDF reader needs (ISO 32000-1, 9.9). */
const KEPT_TABLES = ["head", "hhea", "maxp", "hmtx", "loca", "glyf", "cvt ", "fpgm", "prep"];

let library: HarfBuzz | undefined;

/** Returns a non-variable font file with only these glyphs. Each glyph keeps its id. */
export function trueTypeSubset({ file, instance }: Face, glyphs: number[]): Uint8Array {
  const hb = (library ??= loadHarfBuzz());
  // The font is read for each subset, as keeping a CJK font would cost megabytes in every worker.
  const { data, size } = readIntoMemory(hb, file);
  const blob = hb.hb_blob_create(data, size, WRITABLE, 0, 0);
  const face = hb.hb_face_create(blob, 0);
  const input = inputFor(hb, face, glyphs, instance);
  const subset = hb.hb_subset_or_fail(face, input);
  try {
    if (!subset) throw new Error("no subset can be made of it");
    return bytesOf(hb, subset);
  } finally {
    hb.hb_face_destroy(subset);
    hb.hb_subset_input_destroy(input);
    hb.hb_face_destroy(face);
    hb.hb_blob_destroy(blob);
    hb.free(data);
  }
}

function loadHarfBuzz(): HarfBuzz {
  const code = readFileSync(libraryFile("harfbuzzjs/dist/harfbuzz-subset.wasm"));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code));
  exports._initialize();
  return exports;
}

/** Reads a file into HarfBuzz's memory. The caller must free `data`. */
function readIntoMemory(hb: HarfBuzz, file: string): { data: Pointer; size: number } {
  const descriptor = openSync(file, "r");
  try {
    const { size } = fstatSync(descriptor);
    const data = hb.malloc(size);
    if (!data) throw new Error("it is too large");
    return { data, size: readInto(new Uint8Array(hb.memory.buffer, data, size), descriptor) };
  } finally {
    closeSync(descriptor);
  }
}

/** Returns the subsetter's options: which glyphs and tables to keep, and the axis values. */
function inputFor(
  hb: HarfBuzz,
  face: Pointer,
  glyphs: number[],
  instance: Face["instance"],
): Pointer {
  const input = hb.hb_subset_input_create_or_fail();
  hb.hb_subset_input_set_flags(input, RETAIN_GLYPH_IDS | KEEP_NOTDEF_OUTLINE);
  const glyphSet = hb.hb_subset_input_glyph_set(input);
  for (const glyph of glyphs) hb.hb_set_add(glyphSet, glyph);

  // Drop every table, except those that are needed.
  const dropped = hb.hb_subset_input_set(input, DROPPED_TABLES);
  hb.hb_set_clear(dropped);
  hb.hb_set_invert(dropped);
  for (const table of KEPT_TABLES) hb.hb_set_del(dropped, tagOf(table));

  // Fix each axis of a variable font, such as its weight, at one value.
  hb.hb_subset_input_pin_all_axes_to_default(input, face);
  for (const [axis, value] of Object.entries(instance)) {
    hb.hb_subset_input_pin_axis_location(input, face, tagOf(axis), value);
  }
  return input;
}

function bytesOf(hb: HarfBuzz, face: Pointer): Uint8Array {
  const blob = hb.hb_face_reference_blob(face);
  const [data, size] = [hb.hb_blob_get_data(blob, 0), hb.hb_blob_get_length(blob)];
  const bytes = new Uint8Array(hb.memory.buffer, data, size).slice();
  hb.hb_blob_destroy(blob);
  return bytes;
}

/** Packs a four-letter OpenType tag, such as "glyf", into a number. */
function tagOf(name: string): number {
  return Buffer.from(name, "latin1").readUInt32BE();
}
