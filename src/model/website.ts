import type { Target } from "./document.js";

/** Where a target is on the website, for links that leave the PDF. */
export function websiteAddress({ document, anchor }: Target, website: string): string {
  const page = `${document}.html`.replace(/(^|\/)index\.html$/, "$1");
  const fragment = anchor ? `#${encodeURI(anchor)}` : "";
  return website + page.split("/").map(encodeURIComponent).join("/") + fragment;
}
