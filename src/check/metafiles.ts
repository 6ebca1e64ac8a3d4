import path from "node:path";
import { type Report, warning } from "../base/diagnostic.js";
import { ENGLISH } from "../read/files/language.js";
import { metaFile, sourceFile } from "../read/files/names.js";
import type { Inventory } from "../read/manual/inventory.js";
import type { Manual } from "../read/manual/manual.js";
import { childNamed, type Element, textOf } from "../read/source/element.js";
import { positionOf } from "../read/source/source-text.js";

/** The end of each warning here. It tells them from a broken metafile's, of the same code. */
export const STALE_METAFILE = "; httpd's build rewrites the metafiles";
const SUFFIX = metaFile(""); // ".xml.meta"

/**
 * Warns where a metafile (`*.xml.meta`, which lists a document's languages as "variants")
 * is missing or disagrees with the files. A language is checked only if `includesLang` accepts it.
 */
export function checkMetafiles(
  manual: Manual,
  inventory: Inventory,
  includesLang: (lang: string) => boolean,
  report: Report,
): void {
  const warn = (element: Element, message: string): void =>
    report(warning("metafile", message + STALE_METAFILE, positionOf(element)));
  const ids = manual.sources
    .candidates()
    .flatMap((file) => (file.endsWith(SUFFIX) ? file.slice(0, -SUFFIX.length) : []));

  for (const id of manual.hasBuild() && includesLang(ENGLISH) ? inventory.documents() : []) {
    if (!manual.sources.hasXml(id, ENGLISH) || manual.files.exists(metaFile(id))) continue;
    const message = `${path.posix.basename(metaFile(id))} is missing${STALE_METAFILE}`;
    report(warning("metafile", message, { file: sourceFile(id, ENGLISH), line: 1, column: 1 }));
  }
  for (const id of ids) {
    const metafile = manual.metafile(id, report);
    if (!metafile) continue;
    const { root, variants } = metafile;
    const onDisk = inventory.languagesOf(id);
    for (const { lang, element } of variants) {
      if (includesLang(lang) && !onDisk.includes(lang)) {
        warn(element, `the variant "${lang}" is listed, but there is no ${sourceFile(id, lang)}`);
      }
    }
    for (const lang of onDisk.filter(includesLang)) {
      if (variants.some((variant) => variant.lang === lang)) continue;
      const list = childNamed(root, "variants") ?? root;
      warn(list, `${sourceFile(id, lang)} exists, but the variant "${lang}" is not listed`);
    }
    const actual = {
      basename: path.posix.basename(id),
      path: path.posix.join("/", path.posix.dirname(id), "/"),
    };
    for (const [name, value] of Object.entries(actual)) {
      const element = childNamed(root, name);
      if (element && textOf(element) !== value) {
        warn(element, `the ${name} is given as "${textOf(element)}", but is "${value}"`);
      }
    }
  }
}
