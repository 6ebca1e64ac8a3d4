// What differs between two versions of a manual, for programs and for the chapter that lists it.
import { compareText } from "../base/collections.js";
import { plainText } from "../model/spans.js";
import { type Field, FIELDS, type Fields, isSameValue } from "../read/manual/fields.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import type { ChangedSection } from "./mark.js";

export interface Change {
  change: "added" | "removed" | "changed" | "moved";
  kind: "document" | "directive";
  /** The named destination, such as `mod/core` or `mod/core:documentroot`. */
  id: string;
  /** The id that it had before it moved. */
  from?: string;
  /** Those of a directive's fields that changed: none if only its text did. An unstated one is empty. */
  fields?: Partial<Record<Field, { old: string; new: string }>>;
}

export interface DirectiveState extends Fields {
  anchor: string;
  name: string;
  label: string;
  /** Its description and its note on compatibility. */
  descriptionLines: string[];
}

/** As much of a document as a list of changes needs. */
export interface DocumentFacts {
  /** A module's name, or else the title. */
  name: string;
  directives: DirectiveState[];
}

export interface Comparison {
  now: DocumentFacts;
  /** Nothing if the document is new, or its earlier version could not be read. */
  before?: DocumentFacts;
  differs: boolean;
  sections?: ChangedSection[];
  isNew?: boolean;
}

/** One document in either version or both. */
export interface DocumentPair extends Partial<Comparison> {
  id: string;
  /** Its id in the earlier version, if it was there. */
  earlierId: string | undefined;
}

/** A change with what a reader calls it. */
export interface NamedChange extends Omit<Change, "kind"> {
  kind: Change["kind"] | "section";
  descriptionLines?: string[];
  name: string;
  document: string;
  anchor?: string;
}

export function factsOf(title: string, module: ModuleFacts | undefined): DocumentFacts {
  // A translation's fields may be stale, and what a server does is in the English ones.
  const directives = (module?.directives ?? []).map(
    ({ anchor, name, label, english, description, compatibility }) => ({
      ...english,
      anchor,
      name,
      label,
      descriptionLines: [plainText(description), compatibility].filter(Boolean),
    }),
  );
  return { name: module?.name ?? title, directives };
}

export function listChanges(pairs: DocumentPair[]): NamedChange[] {
  const sorted = pairs.toSorted((a, b) => compareText(a.id, b.id));
  return [
    ...sorted.flatMap(documentChange),
    ...directiveChanges(sorted),
    ...sorted.flatMap(sectionChanges),
  ];
}

function documentChange({ id, earlierId, now, before, differs }: DocumentPair): NamedChange[] {
  const named = { kind: "document", id, document: id, name: (now ?? before)?.name ?? id } as const;
  if (!now) return [{ change: "removed", ...named }];
  if (earlierId === undefined) return [{ change: "added", ...named }];
  if (earlierId !== id) return [{ change: "moved", ...named, from: earlierId }];
  return differs ? [{ change: "changed", ...named }] : [];
}

function sectionChanges({ id, before, sections = [] }: DocumentPair): NamedChange[] {
  const uniqueSections = new Map(
    sections
      .filter(({ isDirective }) => before && !isDirective)
      .map((section) => [`${section.change} ${section.anchor}`, section]),
  );
  return [...uniqueSections.values()].map(({ change, title, anchor }) => ({
    change,
    kind: "section",
    id: `${id}:${anchor}`,
    document: id,
    anchor,
    name: title,
  }));
}

interface DirectiveInDocument extends DirectiveState {
  document: string;
  id: string;
}

function directiveChanges(pairs: DocumentPair[]): NamedChange[] {
  const comparable = pairs.filter(({ earlierId, before }) => earlierId === undefined || before);
  const directivesOf = (
    document: string,
    state: DocumentFacts | undefined,
  ): DirectiveInDocument[] =>
    (state?.directives ?? []).map((directive) => ({
      ...directive,
      document,
      id: `${document}:${directive.anchor}`,
    }));
  const now = comparable.flatMap((pair) => directivesOf(pair.id, pair.now));
  const unmatchedOld = new Map(
    comparable
      .flatMap((pair) => directivesOf(pair.earlierId ?? "", pair.before))
      .map((old) => [old.id, old]),
  );
  const take = (old: DirectiveInDocument | undefined): DirectiveInDocument | undefined =>
    old && unmatchedOld.delete(old.id) ? old : undefined;
  // Those that have stayed are paired first, as several modules may have a directive of one name.
  const stayed = now.map(({ id }) => take(unmatchedOld.get(id)));
  const rewritten = new Set(
    comparable.flatMap(({ id, sections = [] }) =>
      sections.filter(({ isDirective }) => isDirective).map(({ anchor }) => `${id}:${anchor}`),
    ),
  );
  const namesOf = ({
    id,
    document,
    anchor,
    label,
  }: DirectiveInDocument): Omit<NamedChange, "change"> => ({
    kind: "directive",
    id,
    document,
    anchor,
    name: label,
  });

  const changes = now.flatMap((directive, index): NamedChange[] => {
    const old =
      stayed[index] ??
      take([...unmatchedOld.values()].find(({ anchor }) => anchor === directive.anchor));
    if (!old)
      return [
        { change: "added", ...namesOf(directive), descriptionLines: directive.descriptionLines },
      ];
    const fields = changedFields(old, directive);
    if (old.id !== directive.id) {
      return [{ change: "moved", ...namesOf(directive), from: old.id, fields }];
    }
    return fields || rewritten.has(directive.id)
      ? [{ change: "changed", ...namesOf(directive), fields: fields ?? {} }]
      : [];
  });
  return [
    ...changes,
    ...[...unmatchedOld.values()].map((old): NamedChange => ({
      change: "removed",
      ...namesOf(old),
    })),
  ];
}

export function changedFields(old: DirectiveState, now: DirectiveState): Change["fields"] {
  const differing = FIELDS.filter((field) => !isSameValue(field, old[field], now[field], now.name));
  const fields = differing.map((field) => [field, { old: old[field], new: now[field] }]);
  return differing.length > 0 ? (Object.fromEntries(fields) as Change["fields"]) : undefined;
}

/** The changes as programs get them. Sections are only in the chapter. */
export function forPrograms(changes: NamedChange[]): Change[] {
  return changes.flatMap(({ change, kind, id, from, fields }) =>
    kind === "section"
      ? []
      : { change, kind, id, ...(from && { from }), ...(fields && { fields }) },
  );
}
