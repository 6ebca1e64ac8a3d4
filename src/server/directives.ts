// Looks up the directives of a configuration in today's manual.
import { groupBy } from "../base/collections.js";
import type { DirectiveState } from "../changes/list.js";
import type { SourceTree } from "../documents/source-tree.js";
import type { DirectiveUse } from "../read/config/configuration.js";
import { ENGLISH } from "../read/files/language.js";
import { directiveOwners } from "../read/manual/directive-owners.js";
import { orAbort } from "../run/log.js";
import type { Statements } from "../tasks/statements.js";
import type { DirectiveInUse } from "./finding.js";
import { MAX_CONFIG_LINES, configLinesOf } from "./config-lines.js";
import { printableTest, withoutName } from "./values.js";

/** A directive's entry in the manual. `id` is its link target, such as `mod/core:timeout`. */
export type ManualEntry = DirectiveState & { document: string; id: string };

/** A directive, with all the lines that use it. */
export interface UsedDirective {
  /** The name as the configuration first spells it. */
  name: string;
  uses: DirectiveUse[];
  /** `undefined` if the manual does not have the directive. */
  entry: ManualEntry | undefined;
}

/** What the English manual states about directives. Documents are loaded on demand, each once. */
export class ManualFacts {
  /** Each loaded document's directives, and its remarks on renamings and the like, by its id. */
  readonly statements = new Map<string, Statements>();
  /** The ids of the modules that document each directive, by its name in lower case. */
  readonly owners: Map<string, string[]>;

  constructor(readonly tree: SourceTree) {
    this.owners = directiveOwners(tree.manual);
  }

  async load(ids: Iterable<string>): Promise<void> {
    const { tree } = this;
    const wanted = [...new Set(ids)].filter(
      (id) => !this.statements.has(id) && tree.inventory.sourceFor(id, ENGLISH),
    );
    const results = await tree.run.map(wanted, (id) =>
      tree.call("statements", tree.taskFor({ id, lang: ENGLISH })),
    );
    wanted.forEach((id, index) => this.statements.set(id, orAbort(results[index])));
  }

  /** Loads the modules that have directives of these names. */
  loadOwnersOf(names: string[]): Promise<void> {
    return this.load(names.flatMap((name) => this.owners.get(name.toLowerCase()) ?? []));
  }

  /** Loads the documents that mention these names, and so may say what has become of them. */
  async loadMentionsOf(names: string[]): Promise<void> {
    if (names.length === 0) return;
    const { inventory } = this.tree;
    const { reader } = inventory.manual;
    const ids = inventory.documents().filter((id) => inventory.kindOf(id) !== "index");
    await this.load(
      ids.filter((id) => reader.containsAnyOf(inventory.fileOf({ id, lang: ENGLISH }), names)),
    );
  }

  /** Returns the entries for a directive's name, from the modules that have been loaded. */
  entriesFor(name: string): ManualEntry[] {
    return (this.owners.get(name.toLowerCase()) ?? []).flatMap((document) =>
      (this.statements.get(document)?.directives ?? [])
        .filter((directive) => directive.name.toLowerCase() === name.toLowerCase())
        .map((directive) => ({ ...directive, document, id: `${document}:${directive.anchor}` })),
    );
  }
}

/**
 * Groups a configuration's lines by directive, and finds each directive's entry. Among entries of
 * one name, the same form (`<Section>` or plain) wins, and then a module that the server has.
 */
export async function usedDirectives(
  uses: DirectiveUse[],
  serverModules: ReadonlySet<string>,
  facts: ManualFacts,
): Promise<UsedDirective[]> {
  const groups = [
    ...groupBy(uses, ({ name, isSection }) => `${name.toLowerCase()} ${isSection}`).values(),
  ];
  await facts.loadOwnersOf(groups.map(([first]) => first!.name));
  return groups.map((group) => {
    const { name, isSection } = group[0]!;
    const score = ({ label, document }: ManualEntry): number =>
      2 * Number(label.startsWith("<") === isSection) + Number(serverModules.has(document));
    return {
      name,
      uses: group,
      entry: facts.entriesFor(name).sort((a, b) => score(b) - score(a))[0],
    };
  });
}

/**
 * Returns whether a directive's name may be printed. An unknown word may be a secret if it comes
 * from a variable, or if it stands alone, as the lines of a key do.
 */
export function isPrintable({ entry, uses }: UsedDirective): boolean {
  const looksLikeDirective = ({ isLiteral, isSection, value }: DirectiveUse): boolean =>
    isLiteral && (isSection || value !== "");
  return entry !== undefined || uses.some(looksLikeDirective);
}

/**
 * Describes a directive's use for the book and the JSON result. This is the only way by which a
 * value leaves a configuration. It gives values only if the directive has a default, which a
 * password never has, and then only those that `printableTest` passes.
 */
export function describeUse({ name, uses, entry }: UsedDirective): DirectiveInUse {
  if (!entry) return { name: uses[0]!.isSection ? `<${name}>` : name, ...configLinesOf(uses) };
  const described = { name: entry.label, id: entry.id, ...configLinesOf(uses) };
  const defaultValue = withoutName(entry.default, entry.name);
  // A default such as "None", "(unset)" or "" counts as no default.
  if (/^\W*(none\b|unset\b|$)/i.test(defaultValue)) return described;
  const printable = uses.filter(printableTest(entry));
  const values = [...groupBy(printable, ({ value }) => value.replace(/\s+/g, " "))]
    .slice(0, MAX_CONFIG_LINES)
    .map(([value, sameValue]) => ({ value, ...configLinesOf(sameValue) }));
  return { ...described, default: defaultValue, values };
}
