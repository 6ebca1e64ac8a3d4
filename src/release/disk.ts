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

/** The operations that change a release folder, in one object so that a test can make each fail. */
export const disk = {
  /** Writes a new file and syncs it, so that its bytes survive a power cut. */
  write(file: string, text: string): void {
    withDescriptor(file, "wx", (descriptor) => {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    });
  },

  /** Syncs a folder, so that the names in it survive a power cut. */
  syncFolder(folder: string): void {
    try {
      withDescriptor(folder, "r", fsyncSync);
    } catch (thrown) {
      // Windows and some network file systems cannot sync a folder.
      if (!["EINVAL", "ENOTSUP", "EPERM", "EISDIR"].includes(errorCode(thrown) ?? "")) throw thrown;
    }
  },

  makeFolder,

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
