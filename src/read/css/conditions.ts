// Decides the conditions of `@media` and `@supports`. `undefined` means that the answer is unknown.

/** Tells whether the caller is known to apply a declaration. */
export type Supports = (property: string, value: string) => boolean;

const PRINT_QUERY = /^((only )?(all|print)|\(prefers-color-scheme:\s*light\))?$/;
const SCREEN_QUERY = /^(only )?screen$|scheme:\s*dark|reduced-motion|hover/;

/** Returns whether a list of media queries matches print in light mode. */
export function mediaApplies(media: string): boolean | undefined {
  const queries = media.split(",").map((query) => query.trim().toLowerCase());
  if (queries.some((query) => PRINT_QUERY.test(query))) return true;
  const isForScreen = (query: string): boolean =>
    SCREEN_QUERY.test(query) && !/\b(not|or)\b/.test(query);
  return queries.every(isForScreen) ? false : undefined;
}

/** Evaluates the `(property: value)` of a `@supports` rule, or its `not`. */
export function isSupported(condition: string, supports: Supports): boolean | undefined {
  const [, not, property = "", value = ""] =
    /^(not\s*)?\(\s*([\w-]+)\s*:\s*(.*)\)$/i.exec(condition) ?? [];
  return supports(property.toLowerCase(), value.trim()) ? not === undefined : undefined;
}
