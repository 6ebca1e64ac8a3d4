// The slips that only the list of all directives can show. A document's own check does without that
// list, or an edit of any module would take it out of the cache.
import { type Diagnostic, warning } from "../base/diagnostic.js";
import { nearest, suggest } from "../base/nearest.js";
import type { NameInUse } from "../read/content/mistakes.js";
import { directiveOwners } from "../read/manual/directive-owners.js";
import type { Manual } from "../read/manual/manual.js";

export function checkDirectiveNames(names: NameInUse[], manual: Manual): Diagnostic[] {
  if (names.length === 0) return [];
  const owners = directiveOwners(manual);
  return names.flatMap(({ name, at, starts }) => {
    const isKnown = owners.has(name.toLowerCase());
    if (starts) {
      const isMistake = isKnown || starts.isLikeName;
      const message = `the ${starts.field} of ${starts.directive} starts with ${name}`;
      return isMistake ? warning("invalid", message, at) : [];
    }
    if (isKnown || owners.size === 0 || !manual.hasSitemap()) return [];
    const message = `no module defines the directive ${name}${suggest(nearest(name, owners.keys()))}`;
    return warning("broken-reference", message, at);
  });
}
