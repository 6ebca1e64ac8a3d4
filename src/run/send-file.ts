import { createReadStream } from "node:fs";
import type { Writable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { causeOf } from "../base/diagnostic.js";

/**
 * Copies a file to a stream, and leaves the stream open. Each chunk is written only when the stream
 * has taken the one before. Rejects if the stream fails or closes, or the signal aborts.
 */
export async function sendFile(
  file: string,
  stream: Writable,
  signal?: AbortSignal,
): Promise<void> {
  if (stream.writable === false) throw stream.errored ?? new Error("the stream is closed");
  // `ended` resolves with the cause of whatever stops the copy early.
  let end: (cause: unknown) => void;
  const ended = new Promise<unknown>((resolve) => (end = resolve));
  const onError = (cause: unknown): void => end(cause);
  const onClose = (): void => end(new Error("the stream was closed before the end of the PDF"));
  const onAbort = (): void => end(signal?.reason);
  stream.on("error", onError).on("close", onClose);
  signal?.addEventListener("abort", onAbort);
  try {
    for await (const chunk of createReadStream(file)) {
      const written = new Promise<unknown>((resolve) => stream.write(chunk, resolve));
      const failure = await Promise.race([written, ended]);
      if (failure) throw failure instanceof Error ? failure : new Error(causeOf(failure));
    }
  } catch (thrown) {
    // A failed stream emits its error later, and with no listener left that would end the process.
    if (stream.errored) await ended;
    await nextTurn();
    throw thrown;
  } finally {
    stream.off("error", onError).off("close", onClose);
    signal?.removeEventListener("abort", onAbort);
  }
}
