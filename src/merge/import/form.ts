import { PDFBool, PDFDict, PDFHexString, PDFName } from "#pdf-lib";
import { dictionary } from "../../typeset/draw/syntax.js";
import type { Copier } from "./copier.js";

/** The form fields of all the sources. */
export class Form {
  private readonly fields: string[] = [];
  private readonly names = new Set<string>();
  private readonly fonts: Record<string, string> = {};
  private needsAppearances = false;

  /** Comes before a source's pages are copied, as it may change their fields. */
  add(copier: Copier): void {
    const { source } = copier;
    const form = source.get(source.catalog, "AcroForm");
    const fields = source.items(form, "Fields");
    const taken = new Set(this.names);
    for (const field of fields.map((ref) => source.get(ref))) {
      if (!(field instanceof PDFDict)) continue;
      // Fields of one name share one value, which those of two files must not.
      const originalName = source.text(source.get(field, "T")) ?? "";
      let name = originalName;
      for (let count = 2; name && taken.has(name); count++) name = `${originalName} (${count})`;
      if (name !== originalName) field.set(PDFName.of("T"), PDFHexString.fromText(name));
      this.names.add(name);
      for (const key of ["DA", "Q"]) {
        const inherited = source.get(field, key) ?? source.get(form, key);
        if (inherited) field.set(PDFName.of(key), inherited);
      }
    }
    for (const field of fields) this.fields.push(copier.copy(field));
    for (const [name, font] of source.entries(form, "DR", "Font")) {
      this.fonts[name] ??= copier.copy(font);
    }
    this.needsAppearances ||= source.get(form, "NeedAppearances") === PDFBool.True;
  }

  /** The catalog's entry, if there are any fields. */
  finish(): string | undefined {
    if (this.fields.length === 0) return undefined;
    return dictionary({
      Fields: `[${this.fields.join(" ")}]`,
      DR: dictionary({ Font: dictionary(this.fonts) }),
      NeedAppearances: this.needsAppearances ? "true" : undefined,
    });
  }
}
