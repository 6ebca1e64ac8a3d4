// The entries for what the markup names: directives, modules, programs, variables, parameters, symbols and RFCs.
import { distance } from "fastest-levenshtein";
import { groupBy } from "../base/collections.js";
import type { Term } from "../model/document.js";
import { HTTPD } from "../read/files/httpd.js";
import { addMention, Entries, type Entry, type Occurrence } from "./entries.js";

export function namedEntries(places: Occurrence[], documents: ReadonlySet<string>): Entry[] {
  const entries = new Entries();
  const defined = places.flatMap(({ term }) =>
    term.kind === "directive" && term.defines ? term.key : [],
  );
  const kindOf = ({ term: { kind } }: Occurrence): string =>
    kind === "environment-variable" ? "variable" : kind;
  for (const [key, group] of groupBy(places, (place) => `${kindOf(place)} ${place.term.key}`)) {
    const { kind, label } = group[0]!.term;
    if (kind === "directive") addDirective(group, documents, defined, entries);
    else if (kind === "symbol") group.forEach((place) => addSymbol(place, entries));
    else if (kind === "parameter") group.forEach((place) => addParameter(place, entries));
    else if (kind === "variable" || kind === "environment-variable") addVariable(group, entries);
    else if (kind === "module" || kind === "program" || kind === "rfc") {
      const entry = entries.open(key, { kind, label: group.find(defines)?.term.label ?? label });
      for (const place of group) addMention(entry, place);
    }
  }
  return withNamesakesApart(entries.all());
}

function defines({ term }: Occurrence): boolean {
  return term.defines === true;
}

function addDirective(
  group: Occurrence[],
  documents: ReadonlySet<string>,
  defined: string[],
  entries: Entries,
): void {
  const definitions = group.filter(defines);
  for (const place of group) {
    const { key, owner } = place.term;
    const definedIn = (document: string | undefined): Occurrence | undefined =>
      definitions.find(({ chapter }) => chapter.document === document);
    const isOutside = definitions.length === 0 && owner !== undefined && !documents.has(owner);
    const meant =
      definitions.length === 1
        ? definitions[0]
        : (definedIn(owner) ?? definedIn(place.chapter.document));
    if (!meant && !isOutside && !isOldName(place.term, defined)) continue;
    const facts = {
      kind: "directive",
      label: (meant ?? place).term.label,
      owner: meant?.chapter.name,
    } as const;
    addMention(entries.open(`directive ${key} ${meant?.chapter.document}`, facts), place);
  }
}

/** A name that nothing defines is one that a directive once had, unless it is a stem or a slip. */
function isOldName({ key, label }: Term, defined: string[]): boolean {
  const isNear = (known: string): boolean => known.startsWith(key) || distance(known, key) <= 2;
  return /^[A-Z]+[a-z]+[A-Z]/.test(label) && !defined.some(isNear);
}

/** A symbol means something only in its own table. */
function addSymbol(place: Occurrence, entries: Entries): void {
  const { label, owner = place.chapter.name.replace(HTTPD.product, HTTPD.shortName) } = place.term;
  addMention(entries.open(`symbol ${label} ${owner}`, { kind: "symbol", label, owner }), place);
}

function addParameter(place: Occurrence, entries: Entries): void {
  const { label: names, owner } = place.term;
  for (const label of names.split("|")) {
    addMention(
      entries.open(`parameter ${label} ${owner}`, { kind: "parameter", label, owner }),
      place,
    );
  }
}

/** It is called an environment variable only if every list that defines it says so. */
function addVariable(group: Occurrence[], entries: Entries): void {
  const kinds = group.filter(defines).map(({ term }) => term.kind);
  if (kinds.length === 0) return;
  const { key, label } = group[0]!.term;
  const kind = kinds.includes("variable") ? "variable" : "environment-variable";
  const entry = entries.open(`variable ${key}`, { kind, label });
  for (const place of group) addMention(entry, place);
}

/** A directive names its module only if another has the same name. */
function withNamesakesApart(entries: Entry[]): Entry[] {
  const directives = entries.filter(({ kind }) => kind === "directive");
  for (const namesakes of groupBy(directives, ({ label }) => label).values()) {
    if (namesakes.length === 1) namesakes[0]!.owner = undefined;
  }
  return entries;
}
