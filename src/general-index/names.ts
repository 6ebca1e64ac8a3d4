// Builds the entries for what the markup names: directives, modules, programs, variables,
// parameters, symbols and RFCs. An owner tells namesakes apart, as in "timeout (ProxyPass)".
import { distance } from "fastest-levenshtein";
import { groupBy } from "../base/collections.js";
import type { Term } from "../model/document.js";
import { HTTPD } from "../read/files/httpd.js";
import { addMention, Entries, type Entry, type Occurrence } from "./entries.js";

/** Returns the entries for the named things. `documents` has the ids of the book's documents. */
export function namedEntries(occurrences: Occurrence[], documents: ReadonlySet<string>): Entry[] {
  const entries = new Entries();
  const definedKeys = occurrences.flatMap(({ term }) =>
    term.kind === "directive" && term.defines ? term.key : [],
  );
  const kindOf = ({ term: { kind } }: Occurrence): string =>
    kind === "environment-variable" ? "variable" : kind;
  const keyOf = (occurrence: Occurrence): string => `${kindOf(occurrence)} ${occurrence.term.key}`;
  for (const [key, group] of groupBy(occurrences, keyOf)) {
    const { kind } = group[0]!.term;
    if (kind === "directive") addDirective(group, documents, definedKeys, entries);
    else if (kind === "symbol") group.forEach((occurrence) => addSymbol(occurrence, entries));
    else if (kind === "parameter") group.forEach((occurrence) => addParameter(occurrence, entries));
    else if (kind === "variable" || kind === "environment-variable") addVariable(group, entries);
    else if (kind === "module" || kind === "program" || kind === "rfc") {
      const { label } = (group.find(defines) ?? group[0]!).term;
      const entry = entries.getOrCreate(key, { kind, label });
      for (const occurrence of group) addMention(entry, occurrence);
    }
  }
  const all = [...entries.values()];
  dropUnneededOwners(all);
  return all;
}

function defines({ term }: Occurrence): boolean {
  return term.defines === true;
}

/**
 * Adds the occurrences of one directive name. If several modules define it, an occurrence goes to
 * the module that its markup names, or else to the module whose chapter it is in.
 */
function addDirective(
  group: Occurrence[],
  documents: ReadonlySet<string>,
  definedKeys: string[],
  entries: Entries,
): void {
  const definitions = group.filter(defines);
  for (const occurrence of group) {
    const { key, owner } = occurrence.term;
    const definedIn = (document: string | undefined): Occurrence | undefined =>
      definitions.find(({ chapter }) => chapter.document === document);
    const isDefinedOutsideBook =
      definitions.length === 0 && owner !== undefined && !documents.has(owner);
    const definition =
      definitions.length === 1
        ? definitions[0]
        : (definedIn(owner) ?? definedIn(occurrence.chapter.document));
    if (!definition && !isDefinedOutsideBook && !isOldName(occurrence.term, definedKeys)) continue;
    const facts = {
      kind: "directive",
      label: (definition ?? occurrence).term.label,
      owner: definition?.chapter.name,
    } as const;
    const entry = entries.getOrCreate(`directive ${key} ${definition?.chapter.document}`, facts);
    addMention(entry, occurrence);
  }
}

/**
 * Checks whether a name that no module defines is a directive's former name. It must be in
 * CamelCase, and be neither the start of a defined name nor a likely misspelling of one.
 */
function isOldName({ key, label }: Term, definedKeys: string[]): boolean {
  const isNear = (known: string): boolean => known.startsWith(key) || distance(known, key) <= 2;
  return /^[A-Z]+[a-z]+[A-Z]/.test(label) && !definedKeys.some(isNear);
}

/** Adds a symbol such as `%D`. It means something only in its own table, so it has an owner. */
function addSymbol(occurrence: Occurrence, entries: Entries): void {
  const chapterName = occurrence.chapter.name.replace(HTTPD.product, HTTPD.shortName);
  const { label, owner = chapterName } = occurrence.term;
  const entry = entries.getOrCreate(`symbol ${label} ${owner}`, { kind: "symbol", label, owner });
  addMention(entry, occurrence);
}

/** Adds a parameter under each of its names: `qsappend|QSA` has two. */
function addParameter(occurrence: Occurrence, entries: Entries): void {
  const { label: names, owner } = occurrence.term;
  for (const label of names.split("|")) {
    const facts = { kind: "parameter", label, owner } as const;
    addMention(entries.getOrCreate(`parameter ${label} ${owner}`, facts), occurrence);
  }
}

/**
 * Adds a variable, if the book defines it. It is called an environment variable only if every list
 * that defines it says so.
 */
function addVariable(group: Occurrence[], entries: Entries): void {
  const kinds = group.filter(defines).map(({ term }) => term.kind);
  if (kinds.length === 0) return;
  const { key, label } = group[0]!.term;
  const kind = kinds.includes("variable") ? "variable" : "environment-variable";
  const entry = entries.getOrCreate(`variable ${key}`, { kind, label });
  for (const occurrence of group) addMention(entry, occurrence);
}

/** Removes the module from a directive's entry, unless another directive has the same name. */
function dropUnneededOwners(entries: Entry[]): void {
  const directives = entries.filter(({ kind }) => kind === "directive");
  for (const namesakes of groupBy(directives, ({ label }) => label).values()) {
    if (namesakes.length === 1) namesakes[0]!.owner = undefined;
  }
}
