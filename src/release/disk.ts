import {
  closeSync,
  fsyncSync,
  openSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { errorCode } from "../base/diagnostic.js";
import { makeFolder } from "../base/folders.js";

/** Every change to a release's folder goes through here, so that a test can fail each in turn. */
export const disk = {
  /** Writes a new file, whose bytes then survive a power cut. */
  write(file: string, text: string): void {
    withDescriptor(file, "wx", (descriptor) => {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    });
  },

  /** Makes the names in a folder survive a power cut. */
  syncFolder(folder: string): void {
    try {
      withDescriptor(folder, "r", fsyncSync);
    } catch (thrown) {
      // Windows and some network file systems cannot sync a folder.
      if (!["EINVAL", "ENOTSUP", "EPERM", "EISDIR"].includes(errorCode(thrown) ?? "")) throw thrown;
    }
  },

  makeFolder(folder: string): void {
    makeFolder(folder);
  },

  rename(from: string, to: string): void {
    renameSync(from, to);
  },

  remove(file: string): void {
    rmSync(file, { recursive: true, force: true });
  },

  removeEmptyFolder(folder: string): void {
    rmdirSync(folder);
  },
};

function withDescriptor(file: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(file, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
