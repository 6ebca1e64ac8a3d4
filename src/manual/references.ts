import { distance } from "fastest-levenshtein";
import { type Diagnostic, warning } from "../base/diagnostic.js";
import type { Reference, Target } from "../model/document.js";
import { describeTarget } from "./address.js";
import { isNavigation } from "./names.js";

export interface Targets {
  /** Every document of the manual, or nothing for a lone file, which cannot know. */
  documents: ReadonlySet<string> | undefined;
  /** The anchors of the documents that have been read. */
  anchors: ReadonlyMap<string, readonly string[]>;
}

export function brokenReferences(
  references: readonly Reference[],
  { documents, anchors }: Targets,
): Diagnostic[] {
  return references.flatMap(({ to, from }) => {
    const broken = (cause: string, near: Target | undefined): Diagnostic => {
      const hint = near ? `; did you mean ${describeTarget(near)}?` : "";
      return warning("broken-reference", `${describeTarget(to)}: ${cause}${hint}`, from);
    };
    const known = anchors.get(to.document);
    if (!known && documents?.has(to.document) === false && !isNavigation(to.document)) {
      const document = nearestDocument(to.document, [...documents]);
      return broken(
        "the manual has no such document",
        document === undefined ? undefined : { ...to, document },
      );
    }
    if (!known || to.anchor === undefined || known.includes(to.anchor)) return [];
    const anchor = nearest(to.anchor, known);
    return broken(
      "the document has no such anchor",
      anchor === undefined ? movedTo(to.anchor, anchors) : { ...to, anchor },
    );
  });
}

/** A directive is often sought in the wrong module. Only a sole owner is worth naming. */
function movedTo(anchor: string, anchors: Targets["anchors"]): Target | undefined {
  const owners = [...anchors].filter(([, names]) => names.includes(anchor));
  return owners.length === 1 ? { document: owners[0]![0], anchor } : undefined;
}

function nearestDocument(wanted: string, documents: string[]): string | undefined {
  const name = wanted.slice(wanted.lastIndexOf("/") + 1);
  return (
    documents.find((id) => id === name || id.endsWith(`/${name}`)) ?? nearest(wanted, documents)
  );
}

function nearest(wanted: string, candidates: readonly string[]): string | undefined {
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
