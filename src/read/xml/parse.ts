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

/** What a generated page says of itself, where a source has a metafile and the manual's messages. */
export interface Stated {
  lang: string | undefined;
  isOutdated: boolean;
  /** Its folder in the manual, as `/mod`. */
  path: string | undefined;
  messages: Map<string, { text: string; attributes: Element["attributes"]; at?: Position }>;
}

export interface ParsedFile {
  stated?: Stated;
  root: Element;
  /** The file itself, then those it includes. */
  sources: SourceText[];
}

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
 * Reads an XML file. `fallback` has the entities that hold where the file declares none, and for
 * the names in `overruled` even where it does.
 */
export function parseFile(
  files: Sandbox,
  name: string,
  report: Report,
  defaultEntities?: EntityTable,
  forcedNames?: string[],
): ParsedFile {
  return parseBytes(
    files.read(name, LIMITS.xmlBytes),
    files,
    name,
    report,
    defaultEntities,
    forcedNames,
  );
}

/** The same, for XML that lies inside the named file, or has been read already. */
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

  const isLocal = systemId !== undefined && !hasScheme(systemId);
  const external = isLocal ? readEntityFile(files, resolveName(name, systemId)) : [];
  const forced = [...defaultEntities].filter(([entity]) => forcedNames.includes(entity));
  const entities = new Map([...defaultEntities, ...external, ...doctype.entities, ...forced]);
  const root = new TreeReader(entities, expander, report).readRoot(cursor);
  return { root, sources: [source, ...expander.sources] };
}

/** Reads XHTML, which includes no other file. */
export function parseXhtml(source: SourceText, files: Sandbox): Element {
  const cursor = Cursor.inFile(source);
  cursor.take(/[^]*?(?=<html\s)/y);
  const ignore = (): void => {};
  return new TreeReader(new Map(), new EntityExpander(files, ignore), ignore).readRoot(cursor);
}

/** The entities that a DTD declares, or none if the manual has no such file. */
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

/** The name of a file's root element, found without parsing, so that planning stays cheap. */
export function sniffRootName(files: Sandbox, name: string): string | undefined {
  let text: string;
  try {
    // Without its zero bytes, UTF-16 markup reads as ASCII.
    text = files.read(name, LIMITS.xmlBytes).toString("latin1", 0, 65536).replaceAll("\0", "");
  } catch {
    return undefined;
  }
  const markup = /<!--[^]*?(?:-->|$)|<!ENTITY(?:"[^"]*"|'[^']*'|[^>"'])*|<([A-Za-z_][\w.:-]*)/g;
  for (const match of text.matchAll(markup)) if (match[1]) return match[1];
  return undefined;
}
