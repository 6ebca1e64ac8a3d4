// Holds the index's entries while they are edited, and finds them by the names that edits use.
import { getOrInsert } from "../base/collections.js";
import type { Entry } from "./entries.js";

/** Returns a label in the form in which two are compared. Any apostrophe equals any other. */
export function comparable(label: string): string {
  return label.toLowerCase().replaceAll("’", "'");
}

export class EntryTable {
  readonly entries = new Set<Entry>();
  private readonly byName = new Map<string, Entry[]>();

  constructor(entries: Entry[]) {
    for (const entry of entries) this.add(entry);
  }

  /** Returns the entries with a label. "timeout (ProxyPass)" picks one of several by its owner. */
  named(name: string): Entry[] {
    return (this.byName.get(comparable(name)) ?? []).filter((entry) => this.entries.has(entry));
  }

  create(label: string, lang: string): Entry {
    return this.add({ kind: "subject", label, lang, pages: new Map() });
  }

  /** Gives an entry a new label. Its old label still finds it, as a template may use that. */
  rename(entry: Entry, label: string): void {
    if (!this.named(label).includes(entry)) this.addName(entry, label);
    entry.label = label;
  }

  private add(entry: Entry): Entry {
    this.entries.add(entry);
    this.addName(entry, entry.label);
    if (entry.owner) this.addName(entry, `${entry.label} (${entry.owner})`);
    return entry;
  }

  private addName(entry: Entry, name: string): void {
    getOrInsert(this.byName, comparable(name), (): Entry[] => []).push(entry);
  }
}
