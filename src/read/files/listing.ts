// Lists the source files of a manual, and the files that look like sources but are not printed.
import path from "node:path";
import { isGenerated, isIncludeFile, isTypeMap, parseHtmlName } from "../html/names.js";
import type { Sandbox } from "../source/sandbox.js";
import { sniffRootName } from "../xml/parse.js";
import { DOCUMENT_ROOTS, kindOfRoot } from "./kinds.js";
import { ENGLISH } from "./language.js";
import { DOWNLOAD_PAGE, FRONT_PAGE, MANIFEST_FILE, SITEMAP, type SourceName } from "./names.js";
import type { Sources } from "./sources.js";

interface Listing {
  printed: (SourceName & { file: string })[];
  leftOut: [file: string, reason: string][];
}

/** Matches an XML or HTML extension and any suffixes after it, as in `bind.html.ja.utf8`. */
const MARKUP_NAME = /\.(xml|x?html?|shtml)(\.[\w.@-]+)?$/i;
/** Matches the files that editors, patches, version control and builds leave behind. */
const BACKUP_SUFFIX = /\.(bak|orig|rej|old|new|tmp|sw[a-p]|save|mine|r\d+|meta|var|in|gz)$/i;
/** The reason given for a file that is left out because its name cannot be decoded. */
export const UNDECODABLE_NAME = "its name is not UTF-8";
const NAME_RULE =
  "a source must be named NAME.xml or NAME.html, and a translation must add a language such as .de or .pt-br";

/** Returns whether a file with an unusable name seems to be a document, and so needs a warning. */
function looksLikeSource(file: string, files: Sandbox): boolean {
  // Beside the folders de/, en/ and so on, index.html only redirects a browser to one of them.
  if (file === `${FRONT_PAGE}.html`) return false;
  const kind = MARKUP_NAME.exec(file)?.[1]?.toLowerCase();
  if (!kind || BACKUP_SUFFIX.test(file) || isIncludeFile(file)) return false;
  if (kind === "xml") return DOCUMENT_ROOTS.includes(sniffRootName(files, file) ?? "");
  return /<(!doctype html|html|head|body|h1)\b/i.test(files.firstBytes(file));
}

/** Recognises this tool's own page that lists PDFs, since its output may lie inside the manual. */
function isDownloadPage(file: string, files: Sandbox): boolean {
  const { dir, base } = path.posix.parse(file);
  if (!DOWNLOAD_PAGE.test(base)) return false;
  return /"generator":\s*"manual-pdf"/.test(files.firstBytes(path.posix.join(dir, MANIFEST_FILE)));
}

/** Lists a manual's XML sources, and the HTML pages that have no XML source. */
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
  for (const name of files.undecodableNames) {
    const mayHoldDocument = MARKUP_NAME.test(name) || path.posix.extname(name) === "";
    if (mayHoldDocument && !sources.isSkipped(name)) leftOut.push([name, UNDECODABLE_NAME]);
  }

  // A tree with no sitemap or front page is taken for a module's repository. There, HTML outside
  // the folders of the XML documents is more likely to be test data.
  const isRepository = ![SITEMAP, FRONT_PAGE].some((id) => sources.has(id, ENGLISH));
  const isDocument = ({ file }: { file: string }): boolean =>
    !["foreign", "support"].includes(kindOfRoot(sniffRootName(files, file)));
  const documentFolders = new Set(
    isRepository ? printed.filter(isDocument).map(({ id }) => path.posix.dirname(id)) : [],
  );

  // Add each HTML page that is the source of its document. Pages that httpd's build generated, and
  // type maps (mod_negotiation's lists of languages), are skipped without a warning.
  for (const page of named.filter(({ file }) => parseHtmlName(file))) {
    const { id, file } = page;
    const chosen = sources.fileOf(page);
    if (chosen === file) {
      if (documentFolders.size === 0 || documentFolders.has(path.posix.dirname(id))) {
        printed.push(page);
      } else {
        const reason = "it lies away from the documents, and there is no sitemap or front page";
        leftOut.push([file, reason]);
      }
    } else if (
      !chosen &&
      !sources.hasLanguageFolders &&
      !isGenerated(files.firstBytes(file)) &&
      !isTypeMap(files.firstBytes(file))
    ) {
      leftOut.push([file, "the translation of a module that is in XML must be XML too"]);
    }
  }
  return { printed, leftOut };
}
