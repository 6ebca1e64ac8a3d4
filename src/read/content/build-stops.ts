// Finds faults that stop httpd's own HTML build, though this tool can print the document anyway.
// Only the command `check` looks for them.
import path from "node:path";
import type { DiagnosticCode } from "../../base/codes.js";
import { type Report, warning } from "../../base/diagnostic.js";
import { metaFile } from "../files/names.js";
import type { Manual } from "../manual/manual.js";
import { childrenNamed, type Element } from "../source/element.js";
import { resolveName } from "../source/sandbox.js";
import { positionOf } from "../source/source-text.js";

const STOPS = "httpd's build stops here";
/** The deepest nesting of sections that httpd's build accepts. */
const MAX_SECTION_DEPTH = 3;

/** Warns of a wrong attribute `metafile`, a missing DTD, and sections nested too deeply. */
export function reportBuildStops(
  root: Element,
  manual: Manual,
  hasDtd: boolean,
  report: Report,
): void {
  const warn = (code: DiagnosticCode, message: string, element = root): void =>
    report(warning(code, message, positionOf(element)));
  const hasBuild = manual.hasBuild();

  const fault = metafileFault(root, hasBuild);
  if (fault) warn("metafile", fault);
  if (hasBuild && !hasDtd) warn("invalid", "it has no DOCTYPE that names a DTD of this manual");
  for (const section of sectionsAt(MAX_SECTION_DEPTH + 1, root)) {
    warn("invalid", `sections may be nested only ${MAX_SECTION_DEPTH} deep; ${STOPS}`, section);
  }
}

/** Describes what is wrong with the attribute `metafile`. The build writes the file itself. */
function metafileFault(root: Element, hasBuild: boolean): string | undefined {
  const { file } = root.source;
  const id = file.replace(/\.xml(\.[^./]+)?$/, "");
  const expected = path.posix.basename(metaFile(id));
  const declared = root.attributes.metafile;
  if (declared !== undefined && resolveName(file, declared) !== metaFile(id)) {
    return `the metafile is given as "${declared}", but this document's is "${expected}"`;
  }
  if (!hasBuild || declared !== undefined) return undefined;
  return `it needs the attribute metafile="${expected}"; ${STOPS}`;
}

function sectionsAt(depth: number, parent: Element): Element[] {
  const sections = childrenNamed(parent, "section");
  return depth === 1 ? sections : sections.flatMap((section) => sectionsAt(depth - 1, section));
}
