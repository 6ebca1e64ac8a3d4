/** The options that pick a design: a template, and the choices that add to it or override it. */
export interface DesignChoices {
  /** `default`, `compact`, `reader`, or the path of a template file. */
  template?: string;
  /** Overrides the template's paper. A size with no unit, such as `6x9`, is in inches. */
  paper?: "a4" | "a5" | "letter" | `${number}x${number}${"" | "mm" | "cm" | "in" | "pt"}`;
  /** `print`, the default, spells links out for paper. `screen` colours them instead. */
  edition?: "print" | "screen";
  /** Mirrors the margins, and starts each part on a right-hand page. */
  duplex?: boolean;
  /** Text to draw across every page. It overrides the template's watermark. */
  watermark?: string;
}
