// Stores the macros of a configuration, and expands them as mod_macro does.
import type { ConfigLine } from "./syntax.js";
import type { Truth } from "./truth.js";
import type { ExpandedLine, Origin } from "./variables.js";

/** A macro is the lines of a `<Macro>` section, which a `Use` line repeats with its arguments. */
export interface Macro {
  /** The parameters as they are written, such as `$host`. */
  parameters: string[];
  lines: ConfigLine[];
  /** Whether the sections around its definition apply. */
  truth: Truth;
}

/**
 * Yields a macro's lines with the arguments in place of the parameters. Each line keeps its
 * position in the definition, since that is where it would have to be changed.
 */
export function* expandMacro(
  { parameters, lines }: Macro,
  { values, origin }: { values: string[]; origin: Origin },
  /** Is told how many characters the expansion adds, so that it can end one that is too large. */
  onGrowth: (length: number) => void,
): Generator<ExpandedLine> {
  // Where one parameter's name starts another's, the longer one is meant.
  const names = parameters.filter(Boolean).toSorted((a, b) => b.length - a.length);
  const anyName = new RegExp(names.map((name) => name.replace(/\W/g, "\\$&")).join("|"), "g");
  const valueOf = (name: string): string => {
    const value = values[parameters.indexOf(name)] ?? "";
    onGrowth(value.length);
    // The value of a parameter that starts with "@" is quoted.
    return name.startsWith("@") ? `"${value.replaceAll('"', '\\"')}"` : value;
  };
  for (const { text, at } of lines) {
    onGrowth(text.length);
    const expanded = (names.length > 0 ? text.replace(anyName, valueOf) : text).trim();
    if (expanded === text) yield { text, at };
    else if (!expanded.startsWith("#")) yield { text: expanded, at, written: text, origin };
  }
}
