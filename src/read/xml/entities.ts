// Reads references such as `&name;` and `&#160;`, and opens the entities that they name.
import type * as Entities from "entities/decode";
import type { DiagnosticCode } from "../../base/codes.js";
import { InputError, type Report } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { loadLibrary } from "../../base/package.js";
import { decode } from "../source/encoding.js";
import { hasScheme, resolveName, type Sandbox } from "../source/sandbox.js";
import { errorAt, type SourceOffset, type SourceText } from "../source/source-text.js";
import { Cursor, NAME_PATTERN } from "./cursor.js";

/** An entity is its replacement text, or a file's address relative to the file `declaredIn`. */
export type Entity = { text: string } | { systemId: string; declaredIn: string };
export type EntityTable = Map<string, Entity>;

type EntityReference = { character: string } | { name: string };

const REFERENCE = new RegExp(`&(?:#\\d+|#x[\\da-fA-F]+|${NAME_PATTERN});`, "y");
/** The `<?xml …?>` that may start an included file. */
const TEXT_DECLARATION = /<\?xml[ \t\n][^>]*\?>/y;

/** Reads the reference at the cursor, and returns its character or the name of its entity. */
export function readReference(cursor: Cursor): EntityReference {
  const start = cursor.index;
  const body = cursor.take(REFERENCE)?.slice(1, -1);
  if (body === undefined) {
    throw cursor.fault('a bare "&" must be written "&amp;", and a reference must end with ";"');
  }
  if (!body.startsWith("#")) return { name: body };

  const codePoint = body[1] === "x" ? parseInt(body.slice(2), 16) : Number(body.slice(1));
  if (!isXmlCharacter(codePoint)) {
    throw cursor.fault(`&${body}; is not a character that XML allows`, start);
  }
  return { character: String.fromCodePoint(codePoint) };
}

function isXmlCharacter(codePoint: number): boolean {
  if (codePoint < 0x20) return [0x09, 0x0a, 0x0d].includes(codePoint);
  if (codePoint >= 0xd800 && codePoint <= 0xdfff) return false;
  return codePoint <= 0x10ffff && codePoint !== 0xfffe && codePoint !== 0xffff;
}

/** The five entities that XML itself defines. */
export const PREDEFINED_ENTITIES = new Map(
  Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }),
);

/** Returns the text of an XHTML entity such as `nbsp`. These are built in and never fetched. */
export function xhtmlEntity(name: string): string | undefined {
  const reference = `&${name};`;
  const decoded = loadLibrary<typeof Entities>("entities/decode").decodeHTMLStrict(reference);
  return decoded === reference ? undefined : decoded;
}

/** An expander opens the entities of one document, and limits their nesting and total size. */
export class EntityExpander {
  /** The files that were included. */
  readonly sources: SourceText[] = [];
  private readonly openEntities: string[] = [];
  private expansions = 0;
  private characters = 0;

  constructor(
    private readonly files: Sandbox,
    private readonly report: Report,
  ) {}

  /** Calls `read` with a cursor on an entity's content. `at` is where the reference stands. */
  expand<T>(name: string, entity: Entity, at: SourceOffset, read: (cursor: Cursor) => T): T {
    if (this.openEntities.includes(name)) {
      const cycle = [...this.openEntities.slice(this.openEntities.indexOf(name)), name];
      throw errorAt(at, "limit", `the entity "${name}" includes itself: ${cycle.join(" -> ")}`);
    }
    if (this.openEntities.length >= LIMITS.entityDepth) {
      throw errorAt(at, "limit", `entities nest deeper than the limit of ${LIMITS.entityDepth}`);
    }
    const cursor = "text" in entity ? Cursor.inEntity(entity.text, at) : this.include(entity, at);
    this.expansions += 1;
    this.characters += cursor.text.length;
    if (this.expansions > LIMITS.entityExpansions || this.characters > LIMITS.entityCharacters) {
      const limit = `${LIMITS.entityExpansions} uses or ${LIMITS.entityCharacters} characters`;
      throw errorAt(at, "limit", `entity expansion exceeds the limit of ${limit}`);
    }
    this.openEntities.push(name);
    const content = read(cursor);
    this.openEntities.pop();
    return content;
  }

  /** Returns whether an entity is text, or a file that exists in the manual's folder. */
  isAvailable(entity: Entity): boolean {
    if ("text" in entity) return true;
    const { systemId, declaredIn } = entity;
    return !hasScheme(systemId) && this.files.exists(resolveName(declaredIn, systemId));
  }

  /** Opens the file of an external entity, and returns a cursor at the start of its content. */
  private include(entity: { systemId: string; declaredIn: string }, at: SourceOffset): Cursor {
    const refuse = (code: DiagnosticCode, cause: string): InputError =>
      errorAt(at, code, `cannot include "${entity.systemId}": ${cause}`);
    if (hasScheme(entity.systemId)) {
      throw refuse("outside-root", "only files inside the manual are read, and nothing is fetched");
    }
    const name = resolveName(entity.declaredIn, entity.systemId);
    let source = this.sources.find((known) => known.file === name);
    if (!source) {
      let bytes: Buffer;
      try {
        bytes = this.files.read(name, LIMITS.xmlBytes);
      } catch (thrown) {
        throw thrown instanceof InputError ? refuse(thrown.kind, thrown.message) : thrown;
      }
      source = decode(name, bytes, this.report);
      this.sources.push(source);
    }
    const cursor = Cursor.inFile(source);
    cursor.take(TEXT_DECLARATION);
    return cursor;
  }
}
