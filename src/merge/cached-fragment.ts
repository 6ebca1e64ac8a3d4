import { type Cache, getOrMake } from "../cache/cache.js";
import type { Fragment } from "./writer/object-writer.js";

/** A fragment, with what its maker has to say of it. */
export interface NotedFragment<Notes> extends Fragment {
  notes: Notes;
}

interface FragmentRecipe<Notes> {
  key: unknown;
  isCurrent?: (notes: Notes) => boolean;
  make: () => Promise<NotedFragment<Notes>>;
}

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

/** A line of JSON, then the objects. */
function pack({ chunks, ...head }: NotedFragment<unknown>): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), ...chunks]);
}

function unpack<Notes>(bytes: Buffer): NotedFragment<Notes> {
  const end = bytes.indexOf("\n");
  const head = JSON.parse(bytes.toString("utf8", 0, end)) as NotedFragment<Notes>;
  return { ...head, chunks: [bytes.subarray(end + 1)] };
}
