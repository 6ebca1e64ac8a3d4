// Decrypts a PDF that is encrypted with the empty password, so that viewers open it without asking.
// This is the standard security handler of ISO 32000-2, 7.6.4, which gives all the constants here.
import { createCipheriv, createDecipheriv, createHash } from "node:crypto";
import {
  PDFBool,
  PDFDict,
  PDFHexString,
  PDFName,
  PDFNumber,
  type PDFObject,
  type PDFRef,
  PDFString,
} from "#pdf-lib";

/** Decrypts a string or a stream. `owner` is the object that holds it, which affects the key. */
export type Decrypt = (
  data: Uint8Array,
  owner: PDFRef,
  kind: "string" | "stream" | "metadata",
  /** The crypt filter that a stream names for itself. */
  filter?: PDFName,
) => Uint8Array;

/** The standard's bytes for padding a password to 32. The empty password is these alone. */
const PADDING = Buffer.from(
  "28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a",
  "hex",
);
const PERMISSIONS = { print: 1 << 2, modify: 1 << 3, copy: 1 << 4, assemble: 1 << 10 };

/** The parameters of a file's encryption. */
interface Security {
  revision: number;
  permissions: number;
  /** The length of the file's key, in bytes. */
  keyLength: number;
  encryptsMetadata: boolean;
  /** The first of the file's ids. */
  id: Buffer;
  /** Returns the bytes of a string in the encryption dictionary, such as `O` or `U`. */
  bytes: (key: string) => Buffer;
}

/**
 * Returns the decrypting function for a file's encryption dictionary and first file id. Throws if
 * the file needs a password or a certificate, or forbids printing, copying or assembly.
 */
export function decryptorFor(dict: PDFDict, id: PDFObject | undefined): Decrypt {
  const value = (key: string): PDFObject | undefined => dict.lookup(PDFName.of(key));
  const numberAt = (key: string, defaultValue: number): number =>
    value(key) instanceof PDFNumber ? Number(value(key)) : defaultValue;
  const version = numberAt("V", 0);
  if (value("Filter") !== PDFName.of("Standard")) {
    throw new Error("it is encrypted for a certificate");
  }
  const security: Security = {
    revision: numberAt("R", 2),
    permissions: numberAt("P", 0) | 0, // As a signed 32-bit number, even if written unsigned.
    // Versions 1 and 4 have keys of 5 and 16 bytes. The others give the length in bits.
    keyLength: { 1: 5, 4: 16 }[version] ?? numberAt("Length", 40) / 8,
    encryptsMetadata: value("EncryptMetadata") !== PDFBool.False,
    id: bytesOf(id),
    bytes: (key) => bytesOf(value(key)),
  };
  const fileKey = security.revision >= 5 ? aesFileKey(security) : md5FileKey(security);
  if (!fileKey) throw new Error("it is encrypted, and needs a password; save a copy without one");
  checkPermissions(security);

  // Gives a crypt filter's cipher: "/V2" (RC4), "/AESV2" (AES-128), "/AESV3" (AES-256) or "/None".
  const methodOf = (name: PDFObject | undefined): string => {
    if (version < 4) return "/V2";
    const filters = value("CF");
    const filter =
      filters instanceof PDFDict && name instanceof PDFName ? filters.lookup(name) : undefined;
    return filter instanceof PDFDict ? String(filter.lookup(PDFName.of("CFM"))) : "/None";
  };
  const methods = {
    string: methodOf(value("StrF")),
    stream: methodOf(value("StmF")),
    metadata: security.encryptsMetadata ? methodOf(value("StmF")) : "/None",
  };
  return (data, { objectNumber, generationNumber }, kind, filter) => {
    const method = filter ? methodOf(filter) : methods[kind];
    if (method === "/None") return data;
    if (method === "/AESV3") return decryptAes(fileKey, data);
    // The older ciphers use a separate key for each object.
    const owner = Buffer.alloc(5);
    owner.writeUIntLE(objectNumber, 0, 3);
    owner.writeUInt16LE(generationNumber, 3);
    const salt = Buffer.from(method === "/AESV2" ? "sAlT" : "");
    const key = hash("md5", fileKey, owner, salt).subarray(0, fileKey.length + 5);
    return method === "/AESV2" ? decryptAes(key, data) : rc4(key, data);
  };
}

/** Throws if the file forbids one of these uses, as the unencrypted book would allow them all. */
function checkPermissions({ permissions, revision }: Security): void {
  const { print, modify, copy, assemble } = PERMISSIONS;
  const needed = {
    printing: print,
    copying: copy,
    "assembling its pages": revision >= 3 ? modify | assemble : modify,
  };
  const forbidden = Object.entries(needed).flatMap(([what, bits]) =>
    permissions & bits ? [] : what,
  );
  if (forbidden.length > 0) {
    throw new Error(
      `it is encrypted, and its permissions forbid ${forbidden.join(" and ")}; ask its owner for a copy without restrictions`,
    );
  }
}

/** Returns the file's key for revisions 2 to 4, or `undefined` if it needs a password. */
function md5FileKey(security: Security): Buffer | undefined {
  const { revision, permissions, keyLength, encryptsMetadata, id, bytes } = security;
  const flags = Buffer.alloc(4);
  flags.writeInt32LE(permissions);
  const plainMetadata = Buffer.alloc(revision >= 4 && !encryptsMetadata ? 4 : 0, 0xff);
  const entryO = bytes("O").subarray(0, 32);
  let key = hash("md5", PADDING, entryO, flags, id, plainMetadata).subarray(0, keyLength);
  for (let round = 0; revision >= 3 && round < 50; round++) {
    key = hash("md5", key).subarray(0, keyLength);
  }

  // The password is right if encrypting a known value with the key gives the entry `U`.
  let check: Uint8Array = revision >= 3 ? hash("md5", PADDING, id) : PADDING;
  for (let round = 0; round < (revision >= 3 ? 20 : 1); round++) {
    const roundKey = key.map((byte) => byte ^ round);
    check = rc4(roundKey, check);
  }
  return bytes("U").subarray(0, check.length).equals(check) ? key : undefined;
}

/** Returns the file's key for revisions 5 and 6, or `undefined` if it needs a password. */
function aesFileKey({ revision, bytes }: Security): Buffer | undefined {
  // `U` holds the password's hash (32 bytes), its salt (8), and the salt that unlocks the key (8).
  const user = bytes("U");
  const hashOf = (salt: Buffer): Buffer =>
    revision === 5 ? hash("sha256", salt) : hardenedHash(salt);
  if (!hashOf(user.subarray(32, 40)).equals(user.subarray(0, 32))) return undefined;
  const cipher = createDecipheriv("aes-256-cbc", hashOf(user.subarray(40, 48)), Buffer.alloc(16));
  return cipher.setAutoPadding(false).update(bytes("UE").subarray(0, 32));
}

/** Hashes the empty password with a salt, by the standard's algorithm 2.B. */
function hardenedHash(salt: Buffer): Buffer {
  let key = hash("sha256", salt);
  for (let round = 0, last = 0; round < 64 || last > round - 32; round++) {
    const cipher = createCipheriv("aes-128-cbc", key.subarray(0, 16), key.subarray(16, 32));
    const mixed = cipher.setAutoPadding(false).update(Buffer.alloc(64 * key.length, key));
    const choice = mixed.subarray(0, 16).reduce((total, byte) => total + byte, 0) % 3;
    key = hash(["sha256", "sha384", "sha512"][choice]!, mixed);
    last = mixed.at(-1)!;
  }
  return key.subarray(0, 32);
}

/** Decrypts AES-CBC data that starts with its initialisation vector, and removes the padding. */
function decryptAes(key: Buffer, data: Uint8Array): Uint8Array {
  if (data.length < 32) return new Uint8Array();
  const cipher = createDecipheriv(`aes-${key.length * 8}-cbc`, key, data.subarray(0, 16));
  const padded = cipher.setAutoPadding(false).update(data.subarray(16));
  return padded.subarray(0, padded.length - Math.min(16, padded.at(-1)!));
}

/** Encrypts or decrypts with RC4, which Node's OpenSSL offers only under a start-up flag. */
function rc4(key: Uint8Array, data: Uint8Array): Uint8Array {
  const state = Uint8Array.from({ length: 256 }, (_, index) => index);
  const swap = (a: number, b: number): void => {
    [state[a], state[b]] = [state[b]!, state[a]!];
  };
  for (let i = 0, j = 0; i < 256; i++) {
    j = (j + state[i]! + key[i % key.length]!) % 256;
    swap(i, j);
  }
  let j = 0;
  return Uint8Array.from(data, (byte, index) => {
    const i = (index + 1) % 256;
    j = (j + state[i]!) % 256;
    swap(i, j);
    return byte ^ state[(state[i]! + state[j]!) % 256]!;
  });
}

function hash(algorithm: string, ...pieces: Uint8Array[]): Buffer {
  return createHash(algorithm).update(Buffer.concat(pieces)).digest();
}

/** Returns the bytes of a PDF string, or no bytes for any other value. */
export function bytesOf(value: PDFObject | undefined): Buffer {
  return Buffer.from(
    value instanceof PDFString || value instanceof PDFHexString ? value.asBytes() : [],
  );
}
