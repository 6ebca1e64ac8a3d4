// Lists the documents, directives and sections that differ between two versions of a manual, for a
// command's result and for the chapter of changes.
import { compareText } from "../base/collections.js";
import { plainText } from "../model/spans.js";
import { type Field, FIELDS, type Fields, isSameFieldValue } from "../read/manual/fields.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import type { ChangedSection } from "./mark.js";

/** A document or directive that differs from the earlier version of the manual. */
export interface Change {
  change: "added" | "removed" | "changed" | "moved";
  kind: "document" | "directive";
  /** The name by which links reach it, such as `mod/core` or `mod/core:documentroot`. */
  id: string;
  /** The earlier id of a document or directive that has moved. */
  from?: string;
  /**
   * The old and new values of a directive's changed fields. The object is empty if only the
   * directive's text changed. A field that a version does not state is "".
   */
  fields?: Partial<Record<Field, { old: string; new: string }>>;
}

/** A directive as one version of the manual describes it. */
export interface DirectiveState extends Fields {
  anchor: string;
  name: string;
  /** The name as it is printed, with brackets for a section such as `<Directory>`. */
  label: string;
  /** The directive's description and its note on compatibility, if it has them. */
  descriptionLines: string[];
  /** The parts of the syntax that are in italics, such as "file-path". */
  placeholders: string[];
}

/** The facts about one version of a document that a list of changes needs. */
export interface DocumentFacts {
  /** A module's name, or else the title. */
  name: string;
  directives: DirectiveState[];
}

export interface Comparison {
  now: DocumentFacts;
  /** The earlier facts, or `undefined` if the document is new or could not be compared. */
  before?: DocumentFacts;
  differs: boolean;
  /** The sections and directives that differ. */
  sections?: ChangedSection[];
  isNew?: boolean;
}

/** A document that is in either version or in both. A removed document has no `now`. */
export interface DocumentPair extends Partial<Comparison> {
  id: string;
  /** The document's id in the earlier version, or `undefined` if it is new. */
  earlierId: string | undefined;
}

/** A change of a document, directive or section, with what is needed to print and link it. */
export interface NamedChange extends Omit<Change, "kind"> {
  kind: Change["kind"] | "section";
  /** The description of an added directive. */
  descriptionLines?: string[];
  /** The earlier state of a directive whose fields have changed. */
  before?: DirectiveState;
  name: string;
  document: string;
  anchor?: string;
}

/** Collects a document's facts. Only the document of an httpd module has a `module`. */
export function documentFactsOf(title: string, module: ModuleFacts | undefined): DocumentFacts {
  // Take the default, syntax and other fields from the English, as a translation may be outdated.
  const directives = (module?.directives ?? []).map(
    ({ anchor, name, label, english, description, compatibility, syntax }) => ({
      ...english,
      anchor,
      name,
      label,
      descriptionLines: [plainText(description), compatibility].filter(Boolean),
      placeholders: syntax.filter(({ style }) => style.italic).map(({ text }) => text),
    }),
  );
  return { name: module?.name ?? title, directives };
}

/** Lists the changes of the documents, then of their directives, then of their sections. */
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

/** Pairs the old and new directives across all documents, so that a move is recognised. */
function directiveChanges(pairs: DocumentPair[]): NamedChange[] {
  // Skip the documents whose earlier version exists but could not be compared.
  const comparable = pairs.filter(({ earlierId, before }) => earlierId === undefined || before);
  const directivesOf = (document: string, facts?: DocumentFacts): DirectiveInDocument[] =>
    (facts?.directives ?? []).map((directive) => ({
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
  // Pair by id first, and only then by anchor, as several modules may define the same name.
  const stayed = now.map(({ id }) => take(unmatchedOld.get(id)));
  const rewritten = new Set(
    comparable.flatMap(({ id, sections = [] }) =>
      sections.filter(({ isDirective }) => isDirective).map(({ anchor }) => `${id}:${anchor}`),
    ),
  );
  const namesOf = (directive: DirectiveInDocument): Omit<NamedChange, "change"> => {
    const { id, document, anchor, label } = directive;
    return { kind: "directive", id, document, anchor, name: label };
  };

  const changes = now.flatMap((directive, index): NamedChange[] => {
    const old =
      stayed[index] ??
      take([...unmatchedOld.values()].find(({ anchor }) => anchor === directive.anchor));
    const { descriptionLines } = directive;
    if (!old) return [{ change: "added", ...namesOf(directive), descriptionLines }];
    const fields = changedFields(old, directive);
    const names = { ...namesOf(directive), before: fields && old };
    if (old.id !== directive.id) return [{ change: "moved", ...names, from: old.id, fields }];
    return fields || rewritten.has(directive.id)
      ? [{ change: "changed", ...names, fields: fields ?? {} }]
      : [];
  });
  for (const old of unmatchedOld.values()) changes.push({ change: "removed", ...namesOf(old) });
  return changes;
}

/** Returns the old and new values of the fields that differ, or `undefined` if none does. */
export function changedFields(old: DirectiveState, now: DirectiveState): Change["fields"] {
  const differing = FIELDS.filter(
    (field) => !isSameFieldValue(field, old[field], now[field], now.name),
  );
  const fields = differing.map((field) => [field, { old: old[field], new: now[field] }]);
  return differing.length > 0 ? (Object.fromEntries(fields) as Change["fields"]) : undefined;
}

/** Reduces changes to what a command returns. Sections are listed only in the printed chapter. */
export function toPublicChanges(changes: NamedChange[]): Change[] {
  return changes.flatMap(({ change, kind, id, from, fields }) =>
    kind === "section"
      ? []
      : { change, kind, id, ...(from && { from }), ...(fields && { fields }) },
  );
}
