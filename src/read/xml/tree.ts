// Builds the tree of elements. fast-xml-parser reads the elements, attributes, text and positions.
// Entities are expanded here, because the library supports none that lies in another file or holds
// markup, and httpd's sources have both kinds.
import type * as FastXml from "fast-xml-parser";
import { type Report, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { loadLibrary } from "../../base/package.js";
import { composeAccents } from "../../base/strings.js";
import type { Element, Node } from "../source/element.js";
import { errorAt, positionOf } from "../source/source-text.js";
import type { Cursor } from "./cursor.js";
import {
  type EntityExpander,
  type EntityTable,
  PREDEFINED_ENTITIES,
  readReference,
  xhtmlEntity,
} from "./entities.js";
import { checkContent, skipAttributeText } from "./well-formed.js";

/** A prefix for every name, as the parser refuses the name "constructor". XML names lack "@". */
const PREFIX = "@";
/** The keys of text, CDATA and attributes in the parser's output. */
const [TEXT, CDATA, ATTRIBUTES] = ["#text", "#cdata", ":@"];
/** A tag put around the input, because the parser drops text that lies outside any element. */
const WRAPPER = "<all>";
/** Matches an "&", or a whole comment, CDATA section or instruction, where "&" is plain text. */
const REFERENCE_OR_LITERAL = /&|<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>/g;

const { XMLParser } = loadLibrary<typeof FastXml>("fast-xml-parser");
const METADATA = XMLParser.getMetaDataSymbol() as symbol;
const parser = new XMLParser({
  preserveOrder: true,
  captureMetaData: true,
  cdataPropName: CDATA,
  ignorePiTags: true,
  ignoreAttributes: false,
  attributeNamePrefix: PREFIX,
  transformTagName: (name) => (name.startsWith(PREFIX) ? name : PREFIX + name),
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  jPath: false,
  maxNestedTags: LIMITS.elementDepth + 2,
});

/** A node as fast-xml-parser returns it. An element's children are under its prefixed name. */
type ParsedNode = Record<string | symbol, unknown>;

/** The markup that is being turned into nodes: a file's root element, or an entity's text. */
interface Markup {
  cursor: Cursor;
  /** The index in the cursor's text at which the markup starts. */
  start: number;
  /** The index of each `&…;` not yet expanded, in order: the parser gives text no positions. */
  references: Iterator<number>;
}

/** How many elements are open around a reference, or "attribute" in an attribute's value. */
type Nesting = number | "attribute";

/** A tree reader turns one document into elements, and expands the entities that it uses. */
export class TreeReader {
  private elementCount = 0;

  constructor(
    private readonly entities: EntityTable,
    private readonly expander: EntityExpander,
    private readonly report: Report,
  ) {}

  /** Reads from the root element to the end of the file. */
  readRoot(cursor: Cursor): Element {
    const [root] = this.readContent(cursor, "file", 0);
    cursor.skipMisc();
    if (!cursor.done) throw cursor.fault("there is more after the end of the root element");
    return root as Element;
  }

  /** Checks and parses a root element or an entity's text, nested `depth` elements deep. */
  private readContent(cursor: Cursor, what: "file" | "entity", depth: number): Node[] {
    const start = cursor.index;
    checkContent(cursor, what, depth);
    const end = cursor.index;
    const references: number[] = [];
    const xml = cursor.text.slice(start, end).replace(REFERENCE_OR_LITERAL, (match, at: number) => {
      if (match === "&") references.push(start + at);
      // Blank out an instruction: the parser would take an apostrophe in it for an opening quote.
      return match.startsWith("<?") ? `${"<?x".padEnd(match.length - 2)}?>` : match;
    });
    const [wrapper] = parser.parse(`${WRAPPER}${xml}</all>`) as ParsedNode[];
    const markup = { cursor, start, references: references.values() };
    const nodes = this.nodesOf(wrapper![`${PREFIX}all`] as ParsedNode[], markup, depth);
    cursor.index = end;
    return nodes;
  }

  /** Converts the parser's nodes. Text split by a comment, CDATA or a reference is joined again. */
  private nodesOf(parsed: ParsedNode[], markup: Markup, depth: number): Node[] {
    const nodes: Node[] = [];
    const add = (node: Node): void => {
      const last = nodes.at(-1);
      if (typeof node === "string" && typeof last === "string") {
        nodes[nodes.length - 1] = last + node;
      } else if (node !== "") nodes.push(node);
    };
    for (const parsedNode of parsed) {
      if (TEXT in parsedNode) {
        this.expandReferences(parsedNode[TEXT] as string, markup, depth).forEach(add);
      } else if (CDATA in parsedNode) add((parsedNode[CDATA] as ParsedNode[])[0]![TEXT] as string);
      else add(this.elementOf(parsedNode, markup, depth));
    }
    return nodes.map((node) => (typeof node === "string" ? composeAccents(node) : node));
  }

  private elementOf(parsed: ParsedNode, markup: Markup, depth: number): Element {
    const key = Object.keys(parsed).find((name) => name !== ATTRIBUTES)!;
    const { startIndex } = parsed[METADATA] as { startIndex: number };
    const { source, offset } = markup.cursor.location(markup.start + startIndex - WRAPPER.length);
    if (++this.elementCount > LIMITS.elements) {
      const message = `there are more elements than the limit of ${LIMITS.elements}`;
      throw source.errorAt("limit", message, offset);
    }
    const attributes: Element["attributes"] = {};
    const rawAttributes = (parsed[ATTRIBUTES] ?? {}) as Record<string, string>;
    for (const [name, value] of Object.entries(rawAttributes)) {
      attributes[name.slice(PREFIX.length)] = composeAccents(this.attributeValue(value, markup));
    }
    const children = this.nodesOf(parsed[key] as ParsedNode[], markup, depth + 1);
    return { name: key.slice(PREFIX.length), attributes, children, source, offset };
  }

  private attributeValue(rawValue: string, markup: Markup): string {
    const text = rawValue.replace(/[\t\n]/g, " ");
    return (this.expandReferences(text, markup, "attribute") as string[]).join("");
  }

  private expandReferences(text: string, { cursor, references }: Markup, depth: Nesting): Node[] {
    return text.split(/&[^;]*;/).flatMap((plain, index) => {
      if (index === 0) return plain;
      // A reference stood before `plain`. Read it from the source, where it has a position.
      cursor.index = references.next().value as number;
      return [...this.referencedNodes(cursor, depth), plain];
    });
  }

  private referencedNodes(cursor: Cursor, depth: Nesting): Node[] {
    const at = cursor.location();
    const reference = readReference(cursor);
    if ("character" in reference) return [reference.character];
    const { name } = reference;
    const entity = PREDEFINED_ENTITIES.has(name) ? undefined : this.entities.get(name);
    if (!entity) {
      const builtIn = PREDEFINED_ENTITIES.get(name) ?? xhtmlEntity(name);
      if (builtIn !== undefined) return [builtIn];
      const message = `the entity &${name}; is not defined, and is printed as written`;
      this.report(warning("undefined-entity", message, positionOf(at)));
      return [`&${name};`];
    }
    if (depth === "attribute" && !("text" in entity)) {
      throw errorAt(at, "malformed-xml", `an attribute cannot include the file of &${name};`);
    }
    return this.expander.expand(name, entity, at, (inner) => {
      if (depth !== "attribute") return this.readContent(inner, "entity", depth);
      // In an attribute value, the entity's text is checked and expanded like the value itself.
      while (!inner.done) skipAttributeText(inner);
      const references = [...inner.text.matchAll(/&/g)].map(({ index }) => index).values();
      return [this.attributeValue(inner.text, { cursor: inner, start: 0, references })];
    });
  }
}
