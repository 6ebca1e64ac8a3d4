// Keeps fragments in the cache. A fragment is a run of finished PDF objects, as bytes.
import { type Cache, getOrMake } from "../cache/cache.js";
import type { Fragment } from "./writer/object-writer.js";

/** A fragment with notes: any JSON data that is to be cached together with it. */
export interface NotedFragment<Notes> extends Fragment {
  notes: Notes;
}

interface FragmentRecipe<Notes> {
  key: unknown;
  /** Whether a cached fragment is still valid, judging by its notes. */
  isCurrent?: (notes: Notes) => boolean;
  make: () => Promise<NotedFragment<Notes>>;
}

/** Returns the fragment that is cached under a key, or else makes and stores it. */
export async function cachedFragment<Notes>(
  cache: Cache | undefined,
  { key, isCurrent, make }: FragmentRecipe<Notes>,
): Promise<NotedFragment<Notes>> {
  if (!cache) return make();
  const bytes = await getOrMake(cache, {
    key: () => key,
    isCurrent: isCurrent && ((cached) => isCurrent(unpack<Notes>(cached).notes)),
    make: async () => pack(await make()),
  });
  return unpack(bytes);
}

/** Serialises a fragment as one line of JSON, followed by the bytes of its objects. */
function pack({ chunks, ...head }: NotedFragment<unknown>): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), ...chunks]);
}

function unpack<Notes>(bytes: Buffer): NotedFragment<Notes> {
  const end = bytes.indexOf("\n");
  const head = JSON.parse(bytes.toString("utf8", 0, end)) as NotedFragment<Notes>;
  return { ...head, chunks: [bytes.subarray(end + 1)] };
}
