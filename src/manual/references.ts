import { distance } from "fastest-levenshtein";
import { type Diagnostic, warning } from "../base/diagnostic.js";
import type { Reference, Target } from "../model/document.js";
import { describeTarget } from "./address.js";
import { isNavigation } from "./names.js";

export interface Targets {
  /** Every document of the manual, or nothing for a lone file, which cannot know. */
  documents: ReadonlySet<string> | undefined;
  /** The anchors of the documents that have been read. */
  anchors: ReadonlyMap<string, ReadonlySet<string>>;
}

/** Looking for a near match reads every name, so it is done only for a document's first faults. */
const MOST_HINTS = 100;

/** Checks the references of one document. */
export function brokenReferences(references: readonly Reference[], targets: Targets): Diagnostic[] {
  const broken = references.filter(({ to }) => isBroken(to, targets));
  return broken.map(({ to, from }, index) => {
    const cause = targets.anchors.has(to.document)
      ? "the document has no such anchor"
      : "the manual has no such document";
    const near = index < MOST_HINTS ? nearMatch(to, targets) : undefined;
    const hint = near ? `; did you mean ${describeTarget(near)}?` : "";
    return warning("broken-reference", `${describeTarget(to)}: ${cause}${hint}`, from);
  });
}

function isBroken({ document, anchor }: Target, { documents, anchors }: Targets): boolean {
  const known = anchors.get(document);
  if (known) return anchor !== undefined && !known.has(anchor);
  return documents?.has(document) === false && !isNavigation(document);
}

function nearMatch(to: Target, { documents = new Set(), anchors }: Targets): Target | undefined {
  const known = anchors.get(to.document);
  if (!known || to.anchor === undefined) {
    const document = nearestDocument(to.document, [...documents]);
    return document === undefined ? undefined : { ...to, document };
  }
  const anchor = nearest(to.anchor, known);
  return anchor === undefined ? movedTo(to.anchor, anchors) : { ...to, anchor };
}

/** A directive is often sought in the wrong module. Only a sole owner is worth naming. */
function movedTo(anchor: string, anchors: Targets["anchors"]): Target | undefined {
  const owners = [...anchors].filter(([, names]) => names.has(anchor));
  return owners.length === 1 ? { document: owners[0]![0], anchor } : undefined;
}

function nearestDocument(wanted: string, documents: string[]): string | undefined {
  const name = wanted.slice(wanted.lastIndexOf("/") + 1);
  return (
    documents.find((id) => id === name || id.endsWith(`/${name}`)) ?? nearest(wanted, documents)
  );
}

function nearest(wanted: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(2, Math.min(4, Math.floor(wanted.length / 4))) + 1;
  for (const candidate of candidates) {
    if (candidate.startsWith("#") || Math.abs(candidate.length - wanted.length) >= least) continue;
    const edits = distance(wanted.toLowerCase(), candidate.toLowerCase());
    if (edits < least && edits < wanted.length / 2) {
      best = candidate;
      least = edits;
    }
  }
  return best;
}
