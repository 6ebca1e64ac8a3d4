import { distance } from "fastest-levenshtein";
import { type Diagnostic, warning } from "../../base/diagnostic.js";
import type { Reference, Target } from "../../model/document.js";
import { isInModuleFolder, isNavigation } from "../files/names.js";
import { describeTarget } from "./address.js";

export interface Targets {
  /** Every document of the manual, or nothing for a lone file, which cannot know. */
  documents: ReadonlySet<string> | undefined;
  /** The anchors of the documents that have been read. */
  anchors: ReadonlyMap<string, ReadonlySet<string>>;
  /** The modules that document each directive, if not all of them have been read. */
  owners?: ReadonlyMap<string, string[]>;
}

/** Looking for a near match reads every name, so it is done only for a document's first faults. */
const MAX_HINTS = 100;

/** Checks the references of one document. */
export function brokenReferences(references: readonly Reference[], targets: Targets): Diagnostic[] {
  const broken = references.filter(({ to }) => isBroken(to, targets));
  return broken.map(({ to, from }, index) => {
    const cause = targets.anchors.has(to.document)
      ? "the document has no such anchor"
      : "the manual has no such document";
    const near = index < MAX_HINTS ? nearMatch(to, targets) : undefined;
    const hint = near ? `; did you mean ${describeTarget(near)}?` : "";
    return warning("broken-reference", `${describeTarget(to)}: ${cause}${hint}`, from);
  });
}

export function isBroken({ document, anchor }: Target, { documents, anchors }: Targets): boolean {
  const knownAnchors = anchors.get(document);
  if (knownAnchors) return anchor !== undefined && !knownAnchors.has(anchor);
  return documents?.has(document) === false && !isNavigation(document);
}

function nearMatch(
  to: Target,
  { documents = new Set(), anchors, owners }: Targets,
): Target | undefined {
  const owner = soleOwnerOf(to, anchors, owners);
  if (owner !== undefined) return { ...to, document: owner };
  const knownAnchors = anchors.get(to.document);
  const anchor =
    knownAnchors && to.anchor !== undefined ? nearest(to.anchor, knownAnchors) : undefined;
  if (anchor !== undefined) return { ...to, anchor };
  const document = knownAnchors ? undefined : nearestDocument(to.document, [...documents]);
  return document === undefined ? undefined : { ...to, document };
}

/** A directive is often sought in the wrong module. Only a sole owner is worth naming. */
function soleOwnerOf(
  { document, anchor }: Target,
  anchors: Targets["anchors"],
  knownOwners: Targets["owners"],
): string | undefined {
  if (anchor === undefined || !isInModuleFolder(document)) return undefined;
  const owners =
    knownOwners?.get(anchor) ??
    [...anchors].flatMap(([id, names]) => (isInModuleFolder(id) && names.has(anchor) ? id : []));
  return owners.length === 1 && owners[0] !== document ? owners[0] : undefined;
}

export function nearestDocument(wanted: string, documents: string[]): string | undefined {
  const name = wanted.slice(wanted.lastIndexOf("/") + 1);
  return (
    documents.find((id) => id === name || id.endsWith(`/${name}`)) ?? nearest(wanted, documents)
  );
}

function nearest(wanted: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let editLimit = Math.max(2, Math.min(4, Math.floor(wanted.length / 4))) + 1;
  for (const candidate of candidates) {
    if (candidate.startsWith("#") || Math.abs(candidate.length - wanted.length) >= editLimit) {
      continue;
    }
    const edits = distance(wanted.toLowerCase(), candidate.toLowerCase());
    if (edits < editLimit && edits < wanted.length / 2) {
      best = candidate;
      editLimit = edits;
    }
  }
  return (
    best ?? [...candidates].find((candidate) => wanted.length > 3 && candidate.startsWith(wanted))
  );
}
