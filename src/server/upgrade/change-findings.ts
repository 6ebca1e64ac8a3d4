// Finds what the differences between the two manuals mean for the directives that a server uses,
// and for the defaults that it relies on.
import type { NamedChange } from "../../changes/list.js";
import type { DirectiveUse } from "../../read/config/configuration.js";
import { wordsOf } from "../../read/config/syntax.js";
import { termId } from "../../read/manual/messages.js";
import type { ManualEntry } from "../directives.js";
import type { Finding } from "../finding.js";
import { isPartOfCore, moduleName } from "../loaded-modules.js";
import { keywordsOf, syntaxWordsOf, withoutName, withoutSign } from "../values.js";
import { defaultActs, hasDefaultChanged } from "./defaults.js";
import { findingOn, findingsOn, type Upgrade } from "./upgrade.js";

/** Returns the findings on the `changes` of the new server's modules, whose facts are loaded. */
export function changeFindings(changes: NamedChange[], upgrade: Upgrade): Finding[] {
  const used = new Map(upgrade.directives?.map(({ entry, uses }) => [entry?.id, uses]));
  const entryOf = ({ id, name }: NamedChange): ManualEntry | undefined =>
    upgrade.facts.entriesFor(name.replace(/[<>]/g, "")).find((entry) => entry.id === id);
  const relevant = changes.filter((change) => change.kind === "directive" && entryOf(change));
  const unset = relevant.filter(({ id }) => !used.has(id));
  return [
    ...relevant.flatMap((change) => {
      const uses = used.get(change.id);
      return uses && change.change !== "added" ? ofUsed(change, entryOf(change)!, uses) : [];
    }),
    ...unset.flatMap((change) => changedDefault(change, upgrade)),
    ...newDefaults(
      unset.flatMap((change) => (change.change === "added" ? entryOf(change)! : [])),
      upgrade,
    ),
  ];
}

function ofUsed(change: NamedChange, entry: ManualEntry, uses: DirectiveUse[]): Finding[] {
  const { id, name, from, fields: { default: defaults, ...otherFields } = {} } = change;
  const hasNewDefault = defaults && hasDefaultChanged(defaults.old, defaults.new, name);
  const fields = { ...(hasNewDefault && { default: defaults }), ...otherFields };
  const { context } = fields;
  // A line is misplaced if the old version allowed its context and the new version does not.
  const misplaced = uses.filter(
    (use) => context?.new && allows(context.old, use.context) && !allows(context.new, use.context),
  );
  const oldModule = from && moduleName(documentOf(from));
  return [
    ...findingsOn(misplaced, { kind: "misplaced", name, effect: "stops", id, fields: { context } }),
    ...goneKeywords(change, entry, uses),
    findingOn(uses, { kind: "changed", name, id, from: oldModule, fields }),
  ];
}

/** Returns a finding on the lines with a keyword that the old syntax had and the new one lacks. */
function goneKeywords(change: NamedChange, entry: ManualEntry, uses: DirectiveUse[]): Finding[] {
  const { id, name, before, fields: { syntax } = {} } = change;
  if (!before || !syntax?.new) return [];
  const kept = syntaxWordsOf(entry);
  const gone = keywordsOf(before).filter((word) => !kept.includes(word));
  const lines = uses.filter(({ value }) =>
    [...wordsOf(value)].some((word) => gone.includes(withoutSign(word).toLowerCase())),
  );
  // A placeholder in the new syntax may stand for the old keyword.
  const effect = entry.placeholders.length === 0 ? "stops" : "may-stop";
  return findingsOn(lines, { kind: "refused", name, effect, id, fields: { syntax } });
}

/** A directive that the server does not set matters only if its default has changed. */
function changedDefault(change: NamedChange, upgrade: Upgrade): Finding[] {
  const { id, name, document, from, fields: { default: values } = {} } = change;
  if (!values || !hasDefaultChanged(values.old, values.new, name)) return [];
  // The old default never applied if the directive was in a module that the server lacked.
  if (from && !wasLoaded(documentOf(from), upgrade)) return [];
  const lines = upgrade.modules.filter(({ now }) => now === document);
  const effect = "changes-behavior";
  return [findingOn(lines, { kind: "default", name, effect, id, fields: { default: values } })];
}

/** Returns the findings on new directives that act by default, and that the server does not set. */
function newDefaults(entries: ManualEntry[], { modules }: Upgrade): Finding[] {
  // A feature that stays off has no acting settings: `SSLUseStapling off` covers `SSLStapling…`.
  const offFeatures = entries
    .filter((entry) => /^off$/i.test(withoutName(entry.default, entry.name)))
    .map(({ name }) => name.replace(/Use(?=[A-Z])|Enable$/, ""))
    .filter((feature) => !entries.some(({ name }) => name === feature));
  return entries
    .filter((entry) => defaultActs(entry.default, entry.name))
    .filter(({ name }) => !offFeatures.some((feature) => name.startsWith(feature)))
    .map(({ label: name, id, document, default: value }) => {
      const lines = modules.filter(({ now }) => now === document);
      const fields = { default: { old: "", new: value } };
      return findingOn(lines, {
        kind: "new-default",
        name,
        effect: "changes-behavior",
        id,
        fields,
      });
    });
}

function wasLoaded(earlierId: string, { modules }: Upgrade): boolean {
  return isPartOfCore(earlierId) || modules.some(({ before }) => before === earlierId);
}

/** Returns the document's id in a directive's id, which is "document:anchor". */
function documentOf(id: string): string {
  return id.split(":")[0]!;
}

/**
 * Returns whether a list such as "server config, directory" allows a context. A `<Proxy>` section
 * also accepts what a directory does.
 */
function allows(contexts: string, context: string): boolean {
  const allowed = contexts.split(",").map(termId);
  const contextIds = context === "proxy section" ? ["proxy", "directory"] : [termId(context)];
  return contextIds.some((id) => allowed.includes(id));
}
