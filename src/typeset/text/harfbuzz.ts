import type * as HarfBuzz from "harfbuzzjs";

/** Set by `loadHarfBuzz`. A plain import would make all that uses it wait for WebAssembly. */
export let hb: typeof HarfBuzz;
export let buffer: HarfBuzz.Buffer;
export let noLigatures: HarfBuzz.Feature[];

/** Must have finished before a face is opened. */
export async function loadHarfBuzz(): Promise<void> {
  hb = await import("harfbuzzjs");
  buffer ??= new hb.Buffer();
  noLigatures ??= ["liga", "clig", "calt"].map((tag) => new hb.Feature(tag, 0));
}
