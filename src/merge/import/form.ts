import { PDFBool, PDFDict, PDFHexString, PDFName } from "#pdf-lib";
import { dictionary } from "../../typeset/draw/syntax.js";
import type { Copier } from "./copier.js";

/** Collects the form fields of the user's covers and appendices into the book's one form. */
export class Form {
  private readonly fields: string[] = [];
  private readonly names = new Set<string>();
  private readonly fonts: Record<string, string> = {};
  private needsAppearances = false;

  /** Edits and copies a PDF's fields. Call this first, as copying a page copies its fields too. */
  add(copier: Copier): void {
    const { source } = copier;
    const form = source.get(source.catalog, "AcroForm");
    const fields = source.items(form, "Fields");
    const taken = new Set(this.names);
    for (const field of fields.map((ref) => source.get(ref))) {
      if (!(field instanceof PDFDict)) continue;
      // Fields with one name (T) share one value, so rename a field whose name an earlier PDF has.
      const originalName = source.text(source.get(field, "T")) ?? "";
      let name = originalName;
      for (let count = 2; name && taken.has(name); count++) name = `${originalName} (${count})`;
      if (name !== originalName) field.set(PDFName.of("T"), PDFHexString.fromText(name));
      this.names.add(name);
      // The form's default text style (DA) and alignment (Q) move into each field.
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

  /** Returns the catalog's `AcroForm` entry, or `undefined` if there are no fields. */
  finish(): string | undefined {
    if (this.fields.length === 0) return undefined;
    return dictionary({
      Fields: `[${this.fields.join(" ")}]`,
      DR: dictionary({ Font: dictionary(this.fonts) }),
      NeedAppearances: this.needsAppearances ? "true" : undefined,
    });
  }
}
