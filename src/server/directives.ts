// The directives that a configuration uses, each with what today's manual says of it.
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

/** `id` is its named destination. */
export type ManualEntry = DirectiveState & { document: string; id: string };

export interface UsedDirective {
  /** As the configuration first spells it. */
  name: string;
  uses: DirectiveUse[];
  /** Nothing if the manual does not have it. */
  entry: ManualEntry | undefined;
}

const MAX_VALUE_LENGTH = 200;

/** Reads the English documents that have something to say, each once. */
export class ManualFacts {
  readonly statements = new Map<string, Statements>();
  readonly owners: Map<string, string[]>;

  constructor(private readonly tree: SourceTree) {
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

  /** Reads the modules that have directives of these names. */
  loadOwnersOf(names: string[]): Promise<void> {
    return this.load(names.flatMap((name) => this.owners.get(name.toLowerCase()) ?? []));
  }

  /** The entries of that name in the modules that have been read. */
  entriesFor(name: string): ManualEntry[] {
    return (this.owners.get(name.toLowerCase()) ?? []).flatMap((document) =>
      (this.statements.get(document)?.directives ?? [])
        .filter((directive) => directive.name.toLowerCase() === name.toLowerCase())
        .map((directive) => ({ ...directive, document, id: `${document}:${directive.anchor}` })),
    );
  }
}

/** Of several modules with a directive of one name, a loaded one is meant. */
export async function usedDirectives(
  uses: DirectiveUse[],
  loaded: ReadonlySet<string>,
  facts: ManualFacts,
): Promise<UsedDirective[]> {
  const groups = [
    ...groupBy(uses, ({ name, isSection }) => `${name.toLowerCase()} ${isSection}`).values(),
  ];
  await facts.loadOwnersOf(groups.map(([first]) => first!.name));
  return groups.map((group) => {
    const { name, isSection } = group[0]!;
    const score = ({ label, document }: ManualEntry): number =>
      2 * Number(label.startsWith("<") === isSection) + Number(loaded.has(document));
    return {
      name,
      uses: group,
      entry: facts.entriesFor(name).sort((a, b) => score(b) - score(a))[0],
    };
  });
}

/** This is the only way by which a value leaves a configuration. Passwords have no default. */
export function describeUse({ name, uses, entry }: UsedDirective): DirectiveInUse {
  if (!entry) return { name: uses[0]!.isSection ? `<${name}>` : name, ...configLinesOf(uses) };
  const described = {
    name: entry.label,
    id: entry.id,
    ...configLinesOf(uses),
  };
  const defaultValue = withoutName(entry.default, entry.name);
  if (/^\W*(none\b|unset\b|$)/i.test(defaultValue)) return described;
  const values = [...groupBy(uses, ({ value }) => shortened(value))]
    .slice(0, MAX_CONFIG_LINES)
    .map(([value, sameValue]) => ({ value, ...configLinesOf(sameValue) }));
  return { ...described, default: defaultValue, values };
}

export function withoutName(value: string, name: string): string {
  const starts = value.toLowerCase().startsWith(`${name.toLowerCase()} `) || value === name;
  return starts ? value.slice(name.length).trim() : value;
}

function shortened(value: string): string {
  const plain = value.slice(0, MAX_VALUE_LENGTH).replace(/[\p{Cc} ]+/gu, " ");
  return value.length > MAX_VALUE_LENGTH ? `${plain}…` : plain;
}
