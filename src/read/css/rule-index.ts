// Finds the few rules that may match an element, so that not every rule is tried on each.
import { getOrInsert } from "../../base/collections.js";
import type { RequiredKeys } from "./selectors.js";

/**
 * A rule index files each rule under one key that its selector requires: the one that the fewest
 * rules share. So thousands of rules such as `.c1 li` are filed by their class, and not under "li".
 */
export class RuleIndex<Rule extends { required: RequiredKeys }> {
  private readonly byKey = new Map<string, Rule[]>();

  constructor(rules: readonly Rule[]) {
    const counts = new Map<string, number>();
    for (const key of rules.flatMap(({ required }) => indexKeys(required))) {
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    for (const rule of rules) {
      const [rarest = ANY] = indexKeys(rule.required).sort(
        (a, b) => counts.get(a)! - counts.get(b)!,
      );
      getOrInsert(this.byKey, rarest, (): Rule[] => []).push(rule);
    }
  }

  /** Returns the rules that may match an element that has these keys, and has these round it. */
  candidatesFor(keys: RequiredKeys): Rule[] {
    return [ANY, ...new Set(indexKeys(keys))].flatMap((key) => this.byKey.get(key) ?? []);
  }
}

/** The key of the rules that require no key, such as `[lang]`. */
const ANY = "*";

function indexKeys({ self, ancestors, previous }: RequiredKeys): string[] {
  return [...self, ...previous.map((key) => `${key} +`), ...ancestors.map((key) => `${key} >`)];
}
