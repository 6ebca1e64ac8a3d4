import { PDFBool, PDFDict, PDFHexString, PDFName } from "#pdf-lib";
import { getOrInsert } from "../../base/collections.js";
import { dictionary } from "../../typeset/draw/syntax.js";
import type { Copier } from "./copier.js";
import type { Value } from "./source-pdf.js";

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
    const nameOf = (field: Value): string => source.text(source.get(field, "T")) ?? "";
    const earlierNames = new Set(this.names);
    for (const field of fields) this.names.add(nameOf(field));
    const newNames = new Map<string, string>();
    for (const field of fields.map((ref) => source.get(ref))) {
      if (!(field instanceof PDFDict)) continue;
      // Fields with one name (T) share one value, so rename a field whose name an earlier PDF has.
      const name = nameOf(field);
      if (name && earlierNames.has(name)) {
        const newName = getOrInsert(newNames, name, () => this.claimName(name));
        field.set(PDFName.of("T"), PDFHexString.fromText(newName));
      }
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

  /** Takes the first of "name (2)", "name (3)" and so on that no field has yet. */
  private claimName(name: string): string {
    let count = 2;
    while (this.names.has(`${name} (${count})`)) count++;
    this.names.add(`${name} (${count})`);
    return `${name} (${count})`;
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
