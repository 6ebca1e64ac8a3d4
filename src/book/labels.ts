import type { Manual } from "../manual/manual.js";
import type { Binding } from "../model/binding.js";

/** The texts that the binder writes around the pages. */
export function bindingLabels(manual: Manual, lang: string): Binding["labels"] {
  const messages = manual.messages(lang);
  return {
    manual: messages.text("apachehttpserver"),
    version: manual.version(),
    pageOfPages: messages.text("pageofpages"),
    continued: messages.text("continued"),
    pageReference: messages.text("pagereference"),
  };
}
