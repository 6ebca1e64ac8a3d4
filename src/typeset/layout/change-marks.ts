import type { Marked } from "../../model/document.js";
import type { Strip } from "./galley.js";

/**
 * Marks a strip (a line or image) whose content differs from an earlier version: with a bar in the
 * margin if it has changed, and a removal mark if something after it is gone. Neither takes space.
 */
export function markChanges(strip: Strip, { changed, removed }: Marked): void {
  const top = strip.top - strip.baseline;
  const height = strip.bottom - strip.top;
  if (changed) strip.items.push({ kind: "change", top, height });
  // A change of no height is drawn as the removal mark, a small wedge.
  if (removed) strip.items.push({ kind: "change", top: top + height, height: 0 });
}
