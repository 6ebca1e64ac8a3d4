// Tracks the names that an httpd configuration has defined so far, and fills in `${NAME}`.
import { InputError, type Position } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import type { ConfigLine } from "./syntax.js";
import type { Truth } from "./truth.js";

/**
 * Where a text comes from: the files alone, the environment too, or a guess. A guess has the
 * value of a `Define` that may or may not apply. Only what comes from the files may be printed.
 */
export type Origin = (typeof ORIGINS)[number];
const ORIGINS = ["files", "environment", "guess"] as const;

/** A line in which variables, or the arguments of a macro, may have been filled in. */
export interface ExpandedLine extends ConfigLine {
  /** The line as it stands in its file, if that is not `text`. */
  written?: string;
  /** Where the text comes from, if not from the files alone. */
  origin?: Origin;
}

interface Value {
  text: string;
  origin: Origin;
}

/** Matches `${NAME}`. With a colon, as in `${map:key}`, it is a `RewriteMap` look-up instead. */
const VARIABLE = /\$\{([^${}:]+)\}/g;

export function hasVariable(text: string): boolean {
  return text.search(VARIABLE) >= 0;
}

/** In these methods, `truth` says whether the sections around the directive's line apply. */
export class Variables {
  private readonly defined = new Map<string, Truth>();
  private readonly values = new Map<string, Value>();

  define(name: string, value: Value | undefined, truth: Truth): void {
    if (this.defined.get(name) !== "yes") this.defined.set(name, truth);
    if (value) this.values.set(name, truth === "yes" ? value : { ...value, origin: "guess" });
  }

  undefine(name: string, truth: Truth): void {
    if (truth === "yes") {
      this.defined.delete(name);
      this.values.delete(name);
    } else if (this.defined.has(name)) {
      this.defined.set(name, "maybe");
      const value = this.values.get(name);
      if (value) value.origin = "guess";
    }
  }

  /** Returns whether a line has defined a name. The server's `-D` flags are not known. */
  isDefined(name: string): Truth {
    return this.defined.get(name) ?? "no";
  }

  /** Fills in variables from `Define` or the environment. As in httpd, unknown names stay. */
  expand({ text, origin }: Value, at: Position): Value {
    let lineLength = text.length;
    const expanded = text.replace(VARIABLE, (reference, name: string) => {
      const value = this.values.get(name) ?? fromEnvironment(name);
      if (!value) return reference;
      if (ORIGINS.indexOf(value.origin) > ORIGINS.indexOf(origin)) origin = value.origin;
      lineLength += value.text.length - reference.length;
      if (lineLength <= LIMITS.configLine) return value.text;
      throw new InputError("limit", "with its variables, the line is longer than httpd allows", at);
    });
    return { text: expanded.trim(), origin };
  }
}

function fromEnvironment(name: string): Value | undefined {
  if (!Object.hasOwn(process.env, name)) return undefined;
  return { text: process.env[name]!, origin: "environment" };
}
