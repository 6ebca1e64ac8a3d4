// Looks up messages: the translated labels, such as "Default" and "See also", that are printed
// around a document's text. They come from the manual, or else from the tool's built-in labels.
import { existsSync, readFileSync } from "node:fs";
import { getOrInsert } from "../../base/collections.js";
import type { Position } from "../../base/diagnostic.js";
import { packageFile } from "../../base/package.js";
import { collapseSpace, fillIn } from "../../base/strings.js";
import { collatorFor, ENGLISH } from "../files/language.js";
import { childNamed, childrenNamed, type Element, isElement, textOf } from "../source/element.js";
import { positionOf } from "../source/source-text.js";

export interface Message {
  text: string;
  attributes: Element["attributes"];
  /** Where the manual defines the message. The built-in labels have no position. */
  at?: Position;
}

export type MessageTable = Map<string, Message>;

/** The id of the message that holds the manual's title, even if that is not httpd's. */
export const TITLE_MESSAGE = "apachehttpserver";
/** The message id of each context of a directive, with its letter in the quick reference. */
export const CONTEXTS = {
  serverconfig: "s",
  virtualhost: "v",
  directory: "d",
  htaccess: "h",
  proxy: "p",
};
/** The message id of each status, with its letter in the quick reference. */
const STATUSES = {
  core: "C",
  mpm: "M",
  base: "B",
  extension: "E",
  experimental: "X",
  external: "T",
};
const LETTERS: Partial<Record<string, string>> = { ...CONTEXTS, ...STATUSES };

/**
 * Holds one language's messages: the manual's first, then the built-in labels. A "term" here is a
 * directive's context, such as "server config", or its status, such as "Base".
 */
export class Messages {
  private readonly table: MessageTable;
  private letteredIds: string[] | undefined;

  constructor(
    readonly lang: string,
    private readonly translated: MessageTable,
    private readonly english: MessageTable,
    /** Whether `translated` is a whole message file, rather than labels taken from HTML pages. */
    private readonly hasMessageFile: boolean,
  ) {
    const builtInForLang = builtInLabels(lang);
    // Later entries win. A message file falls back to the manual's English, as on the website.
    const fallbacks = hasMessageFile
      ? [...builtInForLang, ...english]
      : [...english, ...builtInForLang];
    this.table = new Map([...builtInLabels(ENGLISH), ...fallbacks, ...translated]);
    // A heading such as "Listen Directive" needs a pattern. The built-in labels have one, but a
    // manual has only the word "Directive", with attributes that say how it joins the name.
    const word = this.table.get("directive")!;
    if (word !== builtInForLang.get("directive")) {
      this.table.set("directiveheading", headingPattern(word));
    }
  }

  /** Returns a copy in which the messages shown on one HTML page take precedence. */
  with(pageMessages: MessageTable): Messages {
    const translated = new Map([...this.translated, ...pageMessages]);
    return new Messages(this.lang, translated, this.english, this.hasMessageFile);
  }

  /** Returns a message with its `{name}` placeholders filled in. An unknown id gives the id. */
  text(id: string, values: Record<string, string | number> = {}): string {
    return fillIn(collapseSpace(this.spaced(id)), values);
  }

  has(id: string): boolean {
    return this.table.has(id);
  }

  /** Returns a message with the spaces at its ends kept, for joining it to other text. */
  spaced(id: string): string {
    return this.table.get(id)?.text ?? id;
  }

  /** Returns a label with what separates it from its value, such as "Status: ". */
  labelled(label: string): string {
    return fillIn(this.spaced("labelled"), { label });
  }

  /** Returns the text before and after the placeholder of a message such as "{name} Directive". */
  around(id: string): [string, string] {
    const [before = "", after = ""] = this.text(id).split(/\{\w+\}/);
    return [before, after];
  }

  /** Translates a context or a status. A term that matches no message stays as written. */
  term(term: string): string {
    const id = termId(term);
    return this.letter(id) === undefined ? term : this.text(id);
  }

  /** Returns the letter of a context or a status, whether the term is English or translated. */
  letterOf(term: string): string | undefined {
    return this.letter(termId(term)) ?? this.letter(this.idOf(term) ?? "");
  }

  /** Returns the English for a translated context or status. Any other text stays as written. */
  inEnglish(term: string): string {
    return builtInLabels(ENGLISH).get(this.idOf(term) ?? "")?.text ?? term;
  }

  private idOf(term: string): string | undefined {
    const compare = collatorFor(this.lang, "base");
    return this.lettered().find((id) => compare(termId(this.text(id)), termId(term)) === 0);
  }

  /** Returns a message's letter in the quick reference, if it is a context or a status. */
  letter(id: string): string | undefined {
    if (!this.table.has(id)) return undefined;
    return this.table.get(id)?.attributes.letter ?? LETTERS[id];
  }

  /** Lists the ids of the messages that have a letter: the contexts and the statuses. */
  lettered(): readonly string[] {
    this.letteredIds ??= [...new Set([...Object.keys(LETTERS), ...this.table.keys()])].filter(
      (id) => this.letter(id) !== undefined,
    );
    return this.letteredIds;
  }
}

/** Returns the built-in labels alone, for text that is written with no manual at hand. */
export function builtInMessages(lang: string): Messages {
  return new Messages(lang, new Map(), new Map(), false);
}

/** Returns the message id of a context or a status: "server config" gives `serverconfig`. */
export function termId(term: string): string {
  const id = term.toLowerCase().replace(/[\s.]/g, "");
  return id === "proxysection" ? "proxy" : id;
}

/** Reads the messages from the root element of a message file, such as `style/lang/de.xml`. */
export function messagesIn(root: Element): MessageTable {
  const table: MessageTable = new Map();
  const messages = childrenNamed(childNamed(root, "messages") ?? root, "message");
  for (const message of messages) {
    const { attributes, children } = message;
    const text = children.map((child) => (isElement(child) ? textOf(child) : child)).join("");
    // Manuals of 2002 and 2003 have the attribute "name" instead of "id".
    const id = attributes.id ?? attributes.name;
    if (id) table.set(id, { text, attributes, at: positionOf(message) });
  }
  return table;
}

/** Builds a pattern such as "{name} Directive" from the manual's message "directive". */
function headingPattern({ text, attributes }: Message): Message {
  const word = collapseSpace(text);
  const separator = attributes["replace-space-with"] ?? " ";
  const isBefore = attributes["before-name"] === "yes";
  return {
    text: isBefore ? `${word}${separator}{name}` : `{name}${separator}${word}`,
    attributes: {},
  };
}

const builtIn = new Map<string, MessageTable>();

function builtInLabels(lang: string): MessageTable {
  return getOrInsert(builtIn, lang, () => readLabels(lang));
}

function readLabels(lang: string): MessageTable {
  const file = packageFile("templates", "labels", `${lang}.json`);
  if (!existsSync(file)) return new Map();
  const labels = JSON.parse(readFileSync(file, "utf8")) as Record<string, string>;
  return new Map(Object.entries(labels).map(([id, text]) => [id, { text, attributes: {} }]));
}
