import path from "node:path";
import { isGenerated, isIncludeFile, isTypeMap, parseHtmlName } from "../html/names.js";
import type { Sandbox } from "../source/sandbox.js";
import { sniffRootName } from "../xml/parse.js";
import { DOCUMENT_ROOTS, kindOfRoot } from "./kinds.js";
import { ENGLISH } from "./language.js";
import { DOWNLOAD_PAGE, HOME, MANIFEST_FILE, SITEMAP, type SourceName } from "./names.js";
import type { Sources } from "./sources.js";

interface Listing {
  printed: (SourceName & { file: string })[];
  leftOut: [file: string, reason: string][];
}

const MARKUP_NAME = /\.(xml|x?html?|shtml)(\.[\w.@-]+)?$/i;
/** What editors, patches and version control leave behind. */
const BACKUP_SUFFIX = /\.(bak|orig|rej|old|new|tmp|sw[a-p]|save|mine|r\d+|meta|var|in|gz)$/i;
const NAME_RULE =
  "a source must be named NAME.xml or NAME.html, and a translation must add a language such as .de or .pt-br";

function looksLikeSource(file: string, files: Sandbox): boolean {
  // Beside the folders of the languages, this only sends a browser on to one of them.
  if (file === `${HOME}.html`) return false;
  const kind = MARKUP_NAME.exec(file)?.[1]?.toLowerCase();
  if (!kind || BACKUP_SUFFIX.test(file) || isIncludeFile(file)) {
    return false;
  }
  if (kind === "xml") return DOCUMENT_ROOTS.includes(sniffRootName(files, file) ?? "");
  return /<(!doctype html|html|head|body|h1)\b/i.test(files.start(file));
}

/** A release may lie inside the manual's folder. */
function isDownloadPage(file: string, files: Sandbox): boolean {
  const { dir, base } = path.posix.parse(file);
  if (!DOWNLOAD_PAGE.test(base)) return false;
  return /"generator":\s*"manual-pdf"/.test(files.start(path.posix.join(dir, MANIFEST_FILE)));
}

/** All the XML of a tree, and the HTML that stands in for none. */
export function listSources(files: Sandbox, sources: Sources): Listing {
  const all = sources.candidates().filter((file) => !isDownloadPage(file, files));
  const named = all.flatMap((file) => {
    const name = sources.nameOf(file);
    return name ? { ...name, file } : [];
  });
  const printed = named.filter(({ file }) => !parseHtmlName(file));
  const leftOut: Listing["leftOut"] = all
    .filter((file) => !sources.nameOf(file) && looksLikeSource(file, files))
    .map((file) => [file, NAME_RULE]);

  // In a module's repository, HTML away from its documents is more likely a test's data.
  const isRepository = ![SITEMAP, HOME].some((id) => sources.has(id, ENGLISH));
  const isDocument = ({ file }: { file: string }): boolean =>
    !["foreign", "support"].includes(kindOfRoot(sniffRootName(files, file)));
  const documentFolders = new Set(
    isRepository ? printed.filter(isDocument).map(({ id }) => path.posix.dirname(id)) : [],
  );

  for (const page of named.filter(({ file }) => parseHtmlName(file))) {
    const { id, file } = page;
    const chosen = sources.fileOf(page);
    if (chosen === file) {
      if (documentFolders.size === 0 || documentFolders.has(path.posix.dirname(id)))
        printed.push(page);
      else {
        leftOut.push([
          file,
          "it lies away from the documents, and there is no sitemap or front page",
        ]);
      }
    } else if (
      !chosen &&
      !sources.hasLanguageFolders &&
      !isGenerated(files.start(file)) &&
      !isTypeMap(files.start(file))
    ) {
      leftOut.push([file, "the translation of a module that is in XML must be XML too"]);
    }
  }
  return { printed, leftOut };
}
