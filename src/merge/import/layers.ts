import { dictionary } from "../../typeset/draw/syntax.js";
import type { Copier } from "./copier.js";
import type { Value } from "./source-pdf.js";

/**
 * Collects the layers ("optional content groups") of all the user PDFs. Each layer stays shown or
 * hidden as it was in its own file.
 */
export class Layers {
  /** The arrays to write, by PDF key: all the layers (`OCGs`), then their default configuration. */
  private readonly lists = {
    OCGs: [] as string[],
    OFF: [] as string[],
    Order: [] as string[],
    AS: [] as string[],
    RBGroups: [] as string[],
    Locked: [] as string[],
  };

  add(copier: Copier): void {
    const { source } = copier;
    const properties = source.get(source.catalog, "OCProperties");
    // `D` is the source's default configuration.
    const configured = (key: string): Value[] => source.items(properties, "D", key);
    const all = source.items(properties, "OCGs");
    const startsOff = source.text(source.get(properties, "D", "BaseState")) === "OFF";
    const off = all.filter(
      (layer) =>
        configured("OFF").includes(layer) || (startsOff && !configured("ON").includes(layer)),
    );
    const computed: Record<string, Value[]> = { OCGs: all, OFF: off };
    for (const [key, list] of Object.entries(this.lists)) {
      for (const item of computed[key] ?? configured(key)) list.push(copier.copy(item));
    }
  }

  /** Returns the catalog's `OCProperties` entry, or `undefined` if there are no layers. */
  finish(): string | undefined {
    if (this.lists.OCGs.length === 0) return undefined;
    const arrays = Object.entries(this.lists).flatMap(([key, list]): [string, string][] =>
      list.length > 0 ? [[key, `[${list.join(" ")}]`]] : [],
    );
    const { OCGs, ...configuration } = Object.fromEntries(arrays);
    return dictionary({ OCGs, D: dictionary({ Name: "(Default)", ...configuration }) });
  }
}
