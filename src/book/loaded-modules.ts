// The modules that a server runs, from `httpd -M`, `LoadModule` lines or plain names.
import { readFileSync } from "node:fs";
import path from "node:path";
import { causeOf, InputError, type Place, type Report, warning } from "../base/diagnostic.js";
import { HTTPD } from "../read/files/httpd.js";
import { ENGLISH } from "../read/files/language.js";
import { moduleId } from "../read/files/names.js";
import { kindAt } from "../read/files/root.js";
import type { Inventory } from "../read/manual/inventory.js";
import { nearestDocument } from "../read/manual/references.js";
import { markedEncoding } from "../read/source/encoding.js";
import type { OnInput } from "../read/source/sandbox.js";

export type ModuleList = { name: string; at: Place }[];

/** A line of `httpd -M`, and one of a configuration. Beside such lines, all others are passed over. */
const LOADING = /(?<=^\s*)\w+(?=\s+\((?:static|shared)\)\s*$)|(?<=^\s*LoadModule\s+"?)\w+/i;
const HEADING = /^\s*(Loaded Modules:|Compiled in modules:|Syntax OK)\s*$/;
const NAME = /^[\w.-]+$/;

/** `given` is the path of a file, or the text itself, whole or in lines. */
export function readModuleList(given: string | readonly string[], onInput: OnInput): ModuleList {
  const isPath =
    typeof given === "string" &&
    (kindAt(given) !== undefined ||
      path.isAbsolute(given) ||
      /^\S*([/\\]\S*|\.(?!c$|so$)\w+)$/.test(given));
  const file = isPath ? path.resolve(given) : undefined;
  if (file) onInput(file);
  const lines = (file ? textOfFile(file) : [given].flat().join("\n")).split(/\r\n?|\n/);
  const hasLoading = lines.some((line) => LOADING.test(line));

  const list = lines.flatMap((line, index) => {
    const text = HEADING.test(line) ? "" : line.replace(/#.*/, "");
    const words = [...text.matchAll(/[^\s,]+/g)];
    const loading = LOADING.exec(text);
    // A name may also stand alone among such lines, as one that is added by hand does.
    const isAdded = words.length === 1 && /^mod_\w+$|^\w+_module$/.test(words[0]![0]);
    const found = loading ? [loading] : !hasLoading || isAdded ? words : [];
    return found.map((match) => ({
      name: match[0],
      at: file ? { file, line: index + 1, column: match.index + 1 } : {},
    }));
  });
  const stray = list.find(({ name }) => !NAME.test(name));
  if (stray) {
    const message = `"${stray.name}" is no module's name; give the output of httpd -M, LoadModule lines or names`;
    throw new InputError("modules", message, stray.at);
  }
  if (list.length === 0) {
    throw new InputError(
      "modules",
      "the list of modules is empty; did the command that makes it fail?",
      file ? { file } : {},
    );
  }
  return list;
}

function textOfFile(file: string): string {
  try {
    const bytes = readFileSync(file);
    return new TextDecoder(markedEncoding(bytes)).decode(bytes);
  } catch (thrown) {
    throw new InputError("modules", `cannot read the list of modules: ${causeOf(thrown)}`, {
      file,
    });
  }
}

/** `ssl` for `ssl_module`, `mod_ssl` and `mod_ssl.so`. */
function stemOf(name: string): string {
  return name.toLowerCase().replace(/^mod_|(_module|\.c|\.so)$/g, "");
}

/** The ids that a module's document may have. */
export function moduleIdsFor(name: string): string[] {
  const stem = stemOf(name);
  const mpm = stem.replace(/^mpmt?_/, "");
  return [
    ...new Set([`mod_${stem}`, stem, ...(mpm === stem ? [] : [mpm, `mpmt_${mpm}`]), `mpm_${stem}`]),
  ].map(moduleId);
}

/** The names of their documents. One that the manual lacks has those that it might have had. */
export function loadedModules(list: ModuleList, inventory: Inventory, report: Report): Set<string> {
  const modules = inventory.modules();
  const loaded = new Set([HTTPD.core, HTTPD.mpmCommon]);
  const identifierOf = (id: string): string | undefined =>
    inventory.manual.reader.identifierIn(inventory.fileOf({ id, lang: ENGLISH }));
  for (const { name, at } of list) {
    const ids = moduleIdsFor(name);
    const found =
      ids
        .map((id) =>
          modules.find((module) => path.posix.basename(module) === path.posix.basename(id)),
        )
        .find(Boolean) ?? modules.find((id) => identifierOf(id) === `${stemOf(name)}_module`);
    for (const id of found ? [found] : ids) loaded.add(path.posix.basename(id));
    if (found || HTTPD.partsOfCore.test(stemOf(name))) continue;
    // What a server has loaded is spelt rightly.
    const near = name.endsWith("_module") ? undefined : nearestDocument(ids[0]!, modules);
    const hint = near ? `; did you mean ${path.posix.basename(near)}?` : "";
    report(warning("unknown-module", `the manual does not describe the module ${name}${hint}`, at));
  }
  return loaded;
}
