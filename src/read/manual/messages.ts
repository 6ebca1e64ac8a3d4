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
  /** Where the manual gives it. The tool's own labels have no position. */
  at?: Position;
}

export type MessageTable = Map<string, Message>;

/** The ids of the contexts and of the statuses, each with its letter in the quick reference. */
export const CONTEXTS = {
  serverconfig: "s",
  virtualhost: "v",
  directory: "d",
  htaccess: "h",
  proxy: "p",
};
const STATUSES = {
  core: "C",
  mpm: "M",
  base: "B",
  extension: "E",
  experimental: "X",
  external: "T",
};
const LETTERS: Partial<Record<string, string>> = { ...CONTEXTS, ...STATUSES };

/** A language's labels: the manual's own first, then the tool's. */
export class Messages {
  private readonly table: MessageTable;
  private letteredIds: string[] | undefined;

  constructor(
    readonly lang: string,
    private readonly translated: MessageTable,
    private readonly english: MessageTable,
    /** Whether `translated` is the manual's whole file for the language. */
    private readonly hasMessageFile: boolean,
  ) {
    const builtInForLang = builtInLabels(lang);
    // A language that the manual knows falls back to the manual's English, as the website does.
    const fallbacks = hasMessageFile
      ? [...builtInForLang, ...english]
      : [...english, ...builtInForLang];
    this.table = new Map([...builtInLabels(ENGLISH), ...fallbacks, ...translated]);
    // The manual's word for "directive" says how it joins the name. Ours comes with a pattern.
    const word = this.table.get("directive")!;
    if (word !== builtInForLang.get("directive")) {
      this.table.set("directiveheading", headingPattern(word));
    }
  }

  /** The same, with the messages that one page shows. */
  with(pageMessages: MessageTable): Messages {
    return new Messages(
      this.lang,
      new Map([...this.translated, ...pageMessages]),
      this.english,
      this.hasMessageFile,
    );
  }

  text(id: string, values: Record<string, string | number> = {}): string {
    return fillIn(collapseSpace(this.spaced(id)), values);
  }

  has(id: string): boolean {
    return this.table.has(id);
  }

  /** A message with the spaces at its ends, for those that are joined to other text. */
  spaced(id: string): string {
    return this.table.get(id)?.text ?? id;
  }

  /** What stands before and after the placeholder of a message such as "{name} Directive". */
  around(id: string): [string, string] {
    const [before = "", after = ""] = this.text(id).split(/\{\w+\}/);
    return [before, after];
  }

  /** Translates a context or a status. One that matches no message stays as written. */
  term(term: string): string {
    const id = termId(term);
    return this.letter(id) === undefined ? term : this.text(id);
  }

  /** The letter of a context or a status, even one that a translator has put into the language. */
  letterOf(term: string): string | undefined {
    return this.letter(termId(term)) ?? this.letter(this.idOf(term) ?? "");
  }

  /** A context or a status as an English source has it, even one that has been translated. */
  inEnglish(term: string): string {
    return builtInLabels(ENGLISH).get(this.idOf(term) ?? "")?.text ?? term;
  }

  private idOf(term: string): string | undefined {
    const compare = collatorFor(this.lang, "base");
    return this.lettered().find((id) => compare(termId(this.text(id)), termId(term)) === 0);
  }

  letter(id: string): string | undefined {
    if (!this.table.has(id)) return undefined;
    return this.table.get(id)?.attributes.letter ?? LETTERS[id];
  }

  /** The ids of all the messages that have a letter. */
  lettered(): readonly string[] {
    this.letteredIds ??= [...new Set([...Object.keys(LETTERS), ...this.table.keys()])].filter(
      (id) => this.letter(id) !== undefined,
    );
    return this.letteredIds;
  }
}

/** The tool's labels alone, for text that is written with no manual at hand. */
export function ownMessages(lang: string): Messages {
  return new Messages(lang, new Map(), new Map(), false);
}

/** The message id of a context or a status: "server config" is `serverconfig`. */
export function termId(term: string): string {
  const id = term.toLowerCase().replace(/[\s.]/g, "");
  return id === "proxysection" ? "proxy" : id;
}

export function messagesIn(root: Element): MessageTable {
  const table: MessageTable = new Map();
  const messages = childrenNamed(childNamed(root, "messages") ?? root, "message");
  for (const message of messages) {
    const { attributes, children } = message;
    const text = children.map((child) => (isElement(child) ? textOf(child) : child)).join("");
    // Trees of 2002 and 2003 say "name".
    const id = attributes.id ?? attributes.name;
    if (id) table.set(id, { text, attributes, at: positionOf(message) });
  }
  return table;
}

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
