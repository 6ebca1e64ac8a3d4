import path from "node:path";
import { isGenerated, isTypeMap, parseHtmlName } from "../html/names.js";
import type { Sandbox } from "../source/sandbox.js";
import { sniffRootName } from "../xml/parse.js";
import { kindOfRoot } from "./kinds.js";
import { ENGLISH } from "./language.js";
import { HOME, SITEMAP, type SourceName } from "./names.js";
import type { Sources } from "./sources.js";

interface Listing {
  printed: (SourceName & { file: string })[];
  leftOut: [file: string, reason: string][];
}

/** All the XML of a tree, and the HTML that stands in for none. */
export function listSources(files: Sandbox, sources: Sources): Listing {
  const named = files.list().flatMap((file) => {
    const name = sources.nameOf(file);
    return name ? { ...name, file } : [];
  });
  const printed = named.filter(({ file }) => !parseHtmlName(file));
  const leftOut: Listing["leftOut"] = [];

  // In a module's repository, HTML away from its documents is more likely a test's data.
  const isRepository = ![SITEMAP, HOME].some((id) => sources.has(id, ENGLISH));
  const isDocument = ({ file }: { file: string }): boolean =>
    !["foreign", "support"].includes(kindOfRoot(sniffRootName(files, file)));
  const homes = new Set(
    isRepository ? printed.filter(isDocument).map(({ id }) => path.posix.dirname(id)) : [],
  );

  for (const page of named.filter(({ file }) => parseHtmlName(file))) {
    const { id, file } = page;
    const chosen = sources.fileOf(page);
    if (chosen === file) {
      if (homes.size === 0 || homes.has(path.posix.dirname(id))) printed.push(page);
      else {
        leftOut.push([
          file,
          "it lies away from the documents, and there is no sitemap or front page",
        ]);
      }
    } else if (
      !chosen &&
      !sources.hasFolders &&
      !isGenerated(files.start(file)) &&
      !isTypeMap(files.start(file))
    ) {
      leftOut.push([file, "the translation of a module that is in XML must be XML too"]);
    }
  }
  return { printed, leftOut };
}
