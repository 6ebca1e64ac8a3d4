import { dictionary } from "../../typeset/draw/syntax.js";
import type { Copier } from "./copier.js";
import type { Value } from "./source-pdf.js";

/** The optional content of all the sources, each layer on or off as its own file had it. */
export class Layers {
  private readonly lists: Record<
    "OCGs" | "OFF" | "Order" | "AS" | "RBGroups" | "Locked",
    string[]
  > = {
    OCGs: [],
    OFF: [],
    Order: [],
    AS: [],
    RBGroups: [],
    Locked: [],
  };

  add(copier: Copier): void {
    const { source } = copier;
    const properties = source.get(source.catalog, "OCProperties");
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

  /** The catalog's entry, if there are any layers. */
  finish(): string | undefined {
    if (this.lists.OCGs.length === 0) return undefined;
    const arrays = Object.entries(this.lists).flatMap(([key, list]): [string, string][] =>
      list.length > 0 ? [[key, `[${list.join(" ")}]`]] : [],
    );
    const { OCGs, ...configuration } = Object.fromEntries(arrays);
    return dictionary({ OCGs, D: dictionary({ Name: "(Default)", ...configuration }) });
  }
}
