import type { Marked } from "../../model/document.js";
import type { Strip } from "./galley.js";

/** Notes on a strip what its content says of an earlier version. It moves nothing. */
export function markChanges(strip: Strip, { changed, removed }: Marked): void {
  const top = strip.top - strip.baseline;
  const height = strip.bottom - strip.top;
  if (changed) strip.items.push({ kind: "change", top, height });
  if (removed) strip.items.push({ kind: "change", top: top + height, height: 0 });
}
