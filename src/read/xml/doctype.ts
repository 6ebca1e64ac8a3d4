import type { Cursor } from "./cursor.js";
import { type Entity, type EntityExpander, type EntityTable, readReference } from "./entities.js";

const PUBLIC_ID = /^[ \na-zA-Z\d'()+,./:=?;!*#@$_%-]*$/;
const IGNORED_DECLARATION = /<!(?:ELEMENT|ATTLIST|NOTATION)[ \t\n]/y;
const UNQUOTED = /[^"'<>]+/y;

/**
 * A doctype reader collects the entities that a DOCTYPE and its DTD files declare, and steps over
 * the rest. It is needed because fast-xml-parser refuses external and parameter entities, by which
 * httpd's DTDs bring in the version number.
 */
export class DoctypeReader {
  /** The general entities (`&name;`) found so far. */
  readonly entities: EntityTable = new Map();
  /** The parameter entities (`%name;`), which only the DTD itself can use. */
  private readonly parameters: EntityTable = new Map();

  constructor(private readonly expander: EntityExpander) {}

  /** Reads a DOCTYPE, if one starts here, and returns the address of the DTD that it names. */
  readDoctype(cursor: Cursor): string | undefined {
    if (!cursor.skip("<!DOCTYPE")) return undefined;
    cursor.skipSpace();
    cursor.name("the name of the root element");
    cursor.skipSpace();
    const systemId = readExternalId(cursor);
    cursor.skipSpace();
    if (cursor.skip("[")) {
      this.readDeclarations(cursor);
      cursor.expect("]");
      cursor.skipSpace();
    }
    cursor.expect(">");
    return systemId;
  }

  /** Reads the declarations inside an entity. Skips an entity whose file is not in the manual. */
  readEntity(name: string, entity: Entity, cursor: Cursor): void {
    if (!this.expander.isAvailable(entity)) return;
    this.expander.expand(name, entity, cursor.location(), (inner) => {
      this.readDeclarations(inner);
      if (!inner.done) throw inner.expected("a declaration");
    });
  }

  private readDeclarations(cursor: Cursor): void {
    cursor.skipMisc();
    while (!cursor.done && !cursor.startsWith("]")) {
      if (cursor.skip("%")) this.readParameterReference(cursor);
      else if (cursor.skip("<!ENTITY")) this.readEntityDeclaration(cursor);
      else if (cursor.take(IGNORED_DECLARATION)) skipDeclaration(cursor);
      else throw cursor.expected("a declaration");
      cursor.skipMisc();
    }
  }

  private readParameterReference(cursor: Cursor): void {
    const name = cursor.name("the name of a parameter entity");
    cursor.expect(";");
    const entity = this.parameters.get(name);
    if (entity) this.readEntity(`%${name}`, entity, cursor);
  }

  private readEntityDeclaration(cursor: Cursor): void {
    cursor.expectSpace();
    const isParameter = cursor.skip("%");
    if (isParameter) cursor.expectSpace();
    const name = cursor.name("the name of the entity");
    cursor.expectSpace();

    const systemId = readExternalId(cursor);
    const entity: Entity =
      systemId === undefined
        ? { text: readEntityValue(cursor) }
        : { systemId, declaredIn: cursor.location().source.file };
    // NDATA marks an entity that is not XML, such as an image. It is ignored.
    if (cursor.skipSpace() && systemId !== undefined && cursor.skip("NDATA")) {
      return skipDeclaration(cursor);
    }
    cursor.expect(">");

    // The first declaration of a name wins (XML 1.0, section 4.2).
    const table = isParameter ? this.parameters : this.entities;
    if (!table.has(name)) table.set(name, entity);
  }
}

/** Reads `SYSTEM "address"` or `PUBLIC "id" "address"`, if present, and returns the address. */
function readExternalId(cursor: Cursor): string | undefined {
  if (cursor.skip("PUBLIC")) {
    cursor.expectSpace();
    const start = cursor.index;
    if (!PUBLIC_ID.test(cursor.quoted("a public identifier"))) {
      throw cursor.fault("the public identifier holds a character that it may not", start);
    }
  } else if (!cursor.skip("SYSTEM")) {
    return undefined;
  }
  cursor.expectSpace();
  return cursor.quoted("a system identifier");
}

/** Reads a quoted value. `&#160;` is resolved now, but `&name;` only when the value is used. */
function readEntityValue(cursor: Cursor): string {
  const quote = cursor.take(/["']/y);
  if (quote === undefined) throw cursor.expected("the entity's value in quotes");
  const literal = quote === '"' ? /[^"&]+/y : /[^'&]+/y;
  let value = "";
  while (!cursor.skip(quote)) {
    if (cursor.done) throw cursor.expected("the end of the entity's value");
    if (cursor.startsWith("&")) {
      const reference = readReference(cursor);
      value += "character" in reference ? reference.character : `&${reference.name};`;
    }
    value += cursor.take(literal) ?? "";
  }
  return value;
}

function skipDeclaration(cursor: Cursor): void {
  cursor.take(UNQUOTED);
  while (cursor.startsWith('"') || cursor.startsWith("'")) {
    cursor.quoted("the value");
    cursor.take(UNQUOTED);
  }
  cursor.expect(">");
}
