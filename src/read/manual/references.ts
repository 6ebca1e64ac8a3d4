// Finds links to documents or anchors that do not exist, and suggests what the writer meant.
import { distance } from "fastest-levenshtein";
import { type Diagnostic, warning } from "../../base/diagnostic.js";
import type { Reference, Target } from "../../model/document.js";
import { isInModuleFolder, isNavigation } from "../files/names.js";
import { describeTarget } from "./address.js";

/** Holds what is known to exist in the manual, against which links are checked. */
export interface Targets {
  /** The ids of all the manual's documents, or `undefined` for a file outside any manual. */
  documents: ReadonlySet<string> | undefined;
  /** The anchors of each document that has been read. */
  anchors: ReadonlyMap<string, ReadonlySet<string>>;
  /** The modules that document each directive, by anchor. It is for when `anchors` lacks some. */
  owners?: ReadonlyMap<string, string[]>;
}

/** How many of a document's broken links get a hint. Each hint costs a pass over every name. */
const MAX_HINTS = 100;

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

/** Returns the target that a message of `brokenReferences` names, or else `undefined`. */
export function linkTargetIn(message: string): Target | undefined {
  const [, document, anchor] =
    /(\S+)\.html(?:#(.+?))?: the \w+ has no such (?:anchor|document)/.exec(message) ?? [];
  return document === undefined ? undefined : { document, anchor };
}

/** Checks whether a target is known not to exist. An unread document's anchors are trusted. */
export function isBroken({ document, anchor }: Target, { documents, anchors }: Targets): boolean {
  const knownAnchors = anchors.get(document);
  if (knownAnchors) return anchor !== undefined && !knownAnchors.has(anchor);
  return documents?.has(document) === false && !isNavigation(document);
}

/** Guesses the intended target: the anchor in another module, or a similar anchor or document. */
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

/**
 * Returns the only module that has the target's anchor, unless the link already leads there.
 * Writers often link to a directive in the wrong module.
 */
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

/** Suggests a document for an unknown id: the same name in any folder, or else a similar id. */
export function nearestDocument(wanted: string, documents: string[]): string | undefined {
  const name = wanted.slice(wanted.lastIndexOf("/") + 1);
  return (
    documents.find((id) => id === name || id.endsWith(`/${name}`)) ?? nearest(wanted, documents)
  );
}

/** Returns the closest candidate by edit distance, or else the first that starts with `wanted`. */
function nearest(wanted: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  // Allow one edit for every four characters, but at least 2 and at most 4. The limit is exclusive.
  let editLimit = Math.max(2, Math.min(4, Math.floor(wanted.length / 4))) + 1;
  for (const candidate of candidates) {
    // An anchor that starts with "#" is generated, so no writer can have meant it.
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
