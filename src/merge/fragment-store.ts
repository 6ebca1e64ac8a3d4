import type { Fragment } from "./writer/object-writer.js";

/** Keeps bytes under a key. What it gives back is whole, but it may forget anything. */
export interface FragmentStore {
  read(key: unknown): Buffer | undefined;
  write(key: unknown, bytes: Buffer): void;
}

/** A fragment, with what its maker has to say of it. */
export interface NotedFragment<Notes> {
  fragment: Fragment;
  notes: Notes;
}

interface Recipe<Notes> {
  /** All that the fragment is made from, or as much as is known before it is made. */
  key: () => unknown;
  isCurrent?: (notes: Notes) => boolean;
  make: () => Promise<NotedFragment<Notes>>;
}

/** A fragment from the store, or else a new one, which is left there. */
export async function storedFragment<Notes>(
  store: FragmentStore | undefined,
  recipe: Recipe<Notes>,
): Promise<NotedFragment<Notes>> {
  if (!store) return recipe.make();
  const key = recipe.key();
  const bytes = store.read(key);
  const found = bytes && unpack<Notes>(bytes);
  if (found && (recipe.isCurrent?.(found.notes) ?? true)) return found;
  const made = await recipe.make();
  store.write(key, pack(made));
  return made;
}

/** A line of JSON, then the objects. */
function pack({ fragment, notes }: NotedFragment<unknown>): Buffer {
  const head = Buffer.from(`${JSON.stringify([notes, fragment.streams])}\n`);
  return Buffer.concat([head, ...fragment.chunks]);
}

function unpack<Notes>(bytes: Buffer): NotedFragment<Notes> {
  const end = bytes.indexOf("\n");
  const [notes, streams] = JSON.parse(bytes.toString("utf8", 0, end)) as [
    Notes,
    Fragment["streams"],
  ];
  return { notes, fragment: { streams, chunks: [bytes.subarray(end + 1)] } };
}
