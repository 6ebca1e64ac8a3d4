// What differs between two versions of a manual, for programs and for the chapter that lists it.
import { compareText } from "../base/collections.js";
import { collapseSpace } from "../base/strings.js";
import { plainText } from "../model/spans.js";
import { termId } from "../read/manual/messages.js";
import type { ModuleFacts } from "../read/manual/modules.js";

export const FIELDS = ["default", "syntax", "context", "override", "status"] as const;

export type Field = (typeof FIELDS)[number];

export interface Change {
  change: "added" | "removed" | "changed" | "moved";
  kind: "document" | "directive";
  /** The named destination, such as `mod/core` or `mod/core:documentroot`. */
  id: string;
  /** The id that it had before it moved. */
  from?: string;
  /** Those of a directive's fields that changed. One that is not stated is empty. */
  fields?: Partial<Record<Field, { old: string; new: string }>>;
}

export interface DirectiveState extends Record<Field, string> {
  anchor: string;
  label: string;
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
  isNew?: boolean;
}

/** One document in either version or both. */
export interface Pair extends Partial<Comparison> {
  id: string;
  /** Its id in the earlier version, if it was there. */
  earlierId: string | undefined;
}

/** A change with what a reader calls it. */
export interface NamedChange extends Change {
  name: string;
  document: string;
  anchor?: string;
}

export function factsOf(title: string, module: ModuleFacts | undefined): DocumentFacts {
  const directives = (module?.directives ?? []).map((directive) => ({
    anchor: directive.anchor,
    label: directive.label,
    default: collapseSpace(plainText(directive.default)),
    syntax: collapseSpace(plainText(directive.syntax)),
    context: directive.contexts.join(", "),
    override: directive.overrides.join(", "),
    status: directive.status,
  }));
  return { name: module?.name ?? title, directives };
}

export function listChanges(pairs: Pair[]): NamedChange[] {
  const sorted = pairs.toSorted((a, b) => compareText(a.id, b.id));
  return [...sorted.flatMap(documentChange), ...directiveChanges(sorted)];
}

/** For a document that is printed alone. */
export function changesIn(id: string, comparison: Comparison): Change[] {
  const earlierId = comparison.isNew ? undefined : id;
  return listChanges([{ id, earlierId, ...comparison }]).map(withoutNames);
}

function documentChange({ id, earlierId, now, before, differs }: Pair): NamedChange[] {
  const named = { kind: "document", id, document: id, name: (now ?? before)?.name ?? id } as const;
  if (!now) return [{ change: "removed", ...named }];
  if (earlierId === undefined) return [{ change: "added", ...named }];
  if (earlierId !== id) return [{ change: "moved", ...named, from: earlierId }];
  return differs ? [{ change: "changed", ...named }] : [];
}

interface Placed extends DirectiveState {
  document: string;
  id: string;
}

function directiveChanges(pairs: Pair[]): NamedChange[] {
  const known = pairs.filter(({ earlierId, before }) => earlierId === undefined || before);
  const placed = (document: string, state: DocumentFacts | undefined): Placed[] =>
    (state?.directives ?? []).map((directive) => ({
      ...directive,
      document,
      id: `${document}:${directive.anchor}`,
    }));
  const now = known.flatMap((pair) => placed(pair.id, pair.now));
  const left = new Map(
    known.flatMap((pair) => placed(pair.earlierId ?? "", pair.before)).map((old) => [old.id, old]),
  );
  const take = (old: Placed | undefined): Placed | undefined =>
    old && left.delete(old.id) ? old : undefined;
  // Those that have stayed are paired first, as several modules may have a directive of one name.
  const stayed = now.map(({ id }) => take(left.get(id)));
  const named = ({ id, document, anchor, label }: Placed): Omit<NamedChange, "change"> => ({
    kind: "directive",
    id,
    document,
    anchor,
    name: label,
  });

  const changes = now.flatMap((directive, index): NamedChange[] => {
    const old =
      stayed[index] ?? take([...left.values()].find(({ anchor }) => anchor === directive.anchor));
    if (!old) return [{ change: "added", ...named(directive) }];
    const differing = FIELDS.filter((field) => !isSame(field, old[field], directive[field]));
    const fields = differing.length > 0 && {
      fields: Object.fromEntries(
        differing.map((field) => [field, { old: old[field], new: directive[field] }]),
      ),
    };
    if (old.id !== directive.id) {
      return [{ change: "moved", ...named(directive), from: old.id, ...fields }];
    }
    return fields ? [{ change: "changed", ...named(directive), ...fields }] : [];
  });
  return [
    ...changes,
    ...[...left.values()].map((old): NamedChange => ({ change: "removed", ...named(old) })),
  ];
}

/** A context or a status is printed through its message, however it is spelt. */
function isSame(field: Field, old: string, now: string): boolean {
  return field === "context" || field === "status" ? termId(old) === termId(now) : old === now;
}

export function withoutNames({ change, kind, id, from, fields }: NamedChange): Change {
  return { change, kind, id, ...(from && { from }), ...(fields && { fields }) };
}
