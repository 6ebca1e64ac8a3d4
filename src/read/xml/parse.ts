// read/xml/ parses the manual's XML, and other XML such as SVG, into a tree of elements with
// positions. It checks that a file is well-formed and expands its entities. A `Sandbox` keeps all
// reading inside the manual's folder. Validation against a DTD is a separate step, in validate.ts.
import type { Position, Report } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import type { Element } from "../source/element.js";
import { decode } from "../source/encoding.js";
import { hasScheme, resolveName, type Sandbox } from "../source/sandbox.js";
import type { SourceText } from "../source/source-text.js";
import { Cursor } from "./cursor.js";
import { DoctypeReader } from "./doctype.js";
import { EntityExpander, type EntityTable } from "./entities.js";
import { TreeReader } from "./tree.js";

/**
 * The metadata that a generated HTML page gives about itself. For an XML source, the same facts
 * come from its metafile (`X.xml.meta`) and from the manual's messages (its translated labels).
 */
export interface PageMetadata {
  lang: string | undefined;
  /** Whether the page says that it is an outdated translation. */
  isOutdated: boolean;
  /** The page's folder in the manual, such as `/mod`. */
  path: string | undefined;
  /** The messages that the page shows, by id: "seealso" may have the text "Voir aussi". */
  messages: Map<string, { text: string; attributes: Element["attributes"]; at?: Position }>;
}

/** The result of parsing a document, whether XML or HTML. */
export interface ParsedFile {
  /** Present only for a generated HTML page. */
  metadata?: PageMetadata;
  root: Element;
  /** The file itself, then the files that it includes. */
  sources: SourceText[];
}

/** White space, under its name in XML's grammar. Decoding has removed carriage returns. */
const S = "[ \\t\\n]";
const pseudoAttribute = (name: string, value: string): string =>
  `${S}+${name}${S}*=${S}*(?:"${value}"|'${value}')`;
const XML_DECLARATION = new RegExp(
  `<\\?xml${pseudoAttribute("version", "1\\.\\d*")}` +
    `(?:${pseudoAttribute("encoding", "[A-Za-z][\\w.-]*")})?` +
    `(?:${pseudoAttribute("standalone", "(?:yes|no)")})?${S}*\\?>`,
  "y",
);
const HTML_START = /<!doctype\s+html|<html[\s>]/iy;

/**
 * Reads and parses an XML file. `defaultEntities` apply where the file does not declare an entity
 * of the same name. The defaults named in `forcedNames` apply even where it does.
 */
export function parseFile(
  files: Sandbox,
  name: string,
  report: Report,
  defaultEntities?: EntityTable,
  forcedNames?: string[],
): ParsedFile {
  const bytes = files.read(name, LIMITS.xmlBytes);
  return parseBytes(bytes, files, name, report, defaultEntities, forcedNames);
}

/** Works like `parseFile` on bytes already read, or embedded in the file `name`. */
export function parseBytes(
  bytes: Buffer,
  files: Sandbox,
  name: string,
  report: Report,
  defaultEntities: EntityTable = new Map(),
  forcedNames: string[] = [],
): ParsedFile {
  const source = decode(name, bytes, report);
  const cursor = Cursor.inFile(source);
  const expander = new EntityExpander(files, report);
  const doctype = new DoctypeReader(expander);

  cursor.skipSpace(); // XML forbids a blank line before the declaration, but editors leave one.
  cursor.take(XML_DECLARATION);
  cursor.skipMisc();
  const start = cursor.index;
  if (cursor.take(HTML_START)) {
    throw source.errorAt("not-a-document", "this is an HTML file; give its XML source", start);
  }
  const systemId = doctype.readDoctype(cursor);
  cursor.skipMisc();

  // Gather the entities. A later table overrides an earlier one, and a remote DTD is not fetched.
  const isLocal = systemId !== undefined && !hasScheme(systemId);
  const external = isLocal ? readEntityFile(files, resolveName(name, systemId)) : [];
  const forced = [...defaultEntities].filter(([entity]) => forcedNames.includes(entity));
  const entities = new Map([...defaultEntities, ...external, ...doctype.entities, ...forced]);
  const root = new TreeReader(entities, expander, report).readRoot(cursor);
  return { root, sources: [source, ...expander.sources] };
}

/** Parses XHTML from its `html` element on. The DOCTYPE is skipped, so no other file is read. */
export function parseXhtml(source: SourceText, files: Sandbox): Element {
  const cursor = Cursor.inFile(source);
  cursor.take(/[^]*?(?=<html\s)/y);
  const ignore = (): void => {};
  return new TreeReader(new Map(), new EntityExpander(files, ignore), ignore).readRoot(cursor);
}

/** Returns the entities that a DTD file declares. The table is empty if the file is missing. */
export function readEntityFile(files: Sandbox, name: string): EntityTable {
  return files.once(`entities ${name}`, () => {
    const reader = new DoctypeReader(new EntityExpander(files, () => {}));
    if (files.exists(name)) {
      const source = decode(name, files.read(name, LIMITS.xmlBytes), () => {});
      reader.readEntity(name, { systemId: name, declaredIn: "" }, Cursor.inFile(source));
    }
    return reader.entities;
  });
}

/** Finds the name of a file's root element. It is quick, because the file is not parsed. */
export function sniffRootName(files: Sandbox, name: string): string | undefined {
  let text: string;
  try {
    // Without its zero bytes, UTF-16 markup reads as ASCII.
    text = files.read(name, LIMITS.xmlBytes).toString("latin1", 0, 65536).replaceAll("\0", "");
  } catch {
    return undefined;
  }
  // Captures the name in a start tag. Comments and entity declarations match only to be skipped.
  const markup = /<!--[^]*?(?:-->|$)|<!ENTITY(?:"[^"]*"|'[^']*'|[^>"'])*|<([A-Za-z_][\w.:-]*)/g;
  for (const [, tagName] of text.matchAll(markup)) if (tagName) return tagName;
  return undefined;
}
