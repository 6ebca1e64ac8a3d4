// Finds the mistakes that only the list of all directives can show. This is kept apart from a
// document's cached check, or an edit to any module would invalidate the result of every document.
import { type Diagnostic, warning } from "../base/diagnostic.js";
import { nearest, suggest } from "../base/nearest.js";
import type { SuspectName } from "../read/content/mistakes.js";
import { directiveOwners } from "../read/manual/directive-owners.js";
import type { Manual } from "../read/manual/manual.js";

/**
 * Returns a warning for each name that the text calls a directive but no module defines, and for
 * each syntax or default that starts with another directive's name or a misspelling of its own.
 */
export function checkDirectiveNames(names: SuspectName[], manual: Manual): Diagnostic[] {
  if (names.length === 0) return [];
  const owners = directiveOwners(manual);
  return names.flatMap(({ name, at, startsField }) => {
    const isKnown = owners.has(name.toLowerCase());
    // The name starts the syntax or default of a directive that has a different name.
    if (startsField) {
      const isMistake = isKnown || startsField.isLikeName;
      const message = `the ${startsField.field} of ${startsField.directive} starts with ${name}`;
      return isMistake ? warning("invalid", message, at) : [];
    }
    // Without a sitemap this is not a whole manual, so the directive may be defined elsewhere.
    if (isKnown || owners.size === 0 || !manual.hasSitemap()) return [];
    const message = `no module defines the directive ${name}${suggest(nearest(name, owners.keys()))}`;
    return warning("broken-reference", message, at);
  });
}
