// The layout of everything that ichol saves, which docs/factors.md describes: a preamble, a header in JSON, and blocks.
import { invalidArgument } from "./checks.js";
import { IcholError } from "./errors.js";
import { textDecoder, textEncoder } from "./text.js";

/** One kind of saved thing. */
export interface Envelope {
  /** Eight ASCII characters. */
  readonly magic: string;
  readonly version: number;
  /** What messages call it, such as "factor". */
  readonly what: string;
}

export interface Contents {
  readonly header: Readonly<Record<string, unknown>>;
  /** Views of the saved bytes, which need not be aligned. */
  readonly blocks: Readonly<Record<string, Uint8Array>>;
}

/** Where the fields after the magic bytes are. The first three are little-endian 32-bit integers. */
const offsets = { version: 8, checksum: 12, headerLength: 16, header: 20 } as const;

/** The header and each block are padded with zeros to a multiple of 8 bytes. */
function aligned(offset: number): number {
  return 8 * Math.ceil(offset / 8);
}

/** A hash of the words after the checksum. Each step is one to one, so damage to a single word always shows. */
function checksum(view: DataView): number {
  let hash = view.byteLength | 0;
  for (let at = offsets.headerLength, end = view.byteLength; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}

export function damaged({ what }: Envelope, fault: string, cause?: unknown): IcholError {
  return new IcholError(
    "invalid-file",
    `The saved ${what} is damaged: ${fault}.`,
    { argument: "bytes" },
    cause === undefined ? {} : { cause },
  );
}

/** The header gets the field `blocks`: the name and the size of each, in the order in which they follow. */
export function writeEnvelope(envelope: Envelope, header: object, blocks: Contents["blocks"]): Uint8Array<ArrayBuffer> {
  const sizes = Object.entries(blocks).map(([name, block]) => [name, block.length] as const);
  const encoder = textEncoder();
  const text = encoder.encode(JSON.stringify({ ...header, blocks: sizes }));
  let at = aligned(offsets.header + text.length);
  const bytes = new Uint8Array(sizes.reduce((total, [, size]) => total + aligned(size), at));
  bytes.set(encoder.encode(envelope.magic));
  bytes.set(text, offsets.header);
  for (const block of Object.values(blocks)) {
    bytes.set(block, at);
    at += aligned(block.length);
  }
  const view = new DataView(bytes.buffer);
  view.setUint32(offsets.version, envelope.version, true);
  view.setUint32(offsets.headerLength, text.length, true);
  view.setUint32(offsets.checksum, checksum(view), true);
  return bytes;
}

function readBytes(value: unknown): Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (Object.prototype.toString.call(value).endsWith("ArrayBuffer]")) return new Uint8Array(value as ArrayBuffer);
  throw invalidArgument("bytes", "a Uint8Array or an ArrayBuffer", value);
}

function decode(bytes: Uint8Array, from: number, length: number): string {
  return textDecoder().decode(bytes.slice(from, from + length));
}

/** Checks the magic bytes, the version and the checksum, and returns the length of the header. */
function readPreamble(envelope: Envelope, bytes: Uint8Array): number {
  const { magic, version, what } = envelope;
  if (decode(bytes, 0, magic.length) !== magic) {
    throw new IcholError("invalid-file", `These bytes are not a saved ${what}.`, { argument: "bytes" });
  }
  if (bytes.length < offsets.header) throw damaged(envelope, "it is cut short");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const found = view.getUint32(offsets.version, true);
  if (found !== version) {
    const message = `The saved ${what} has format version ${found}, but this ichol reads version ${version}.`;
    throw new IcholError("unsupported", message, { argument: "bytes" });
  }
  if (view.getUint32(offsets.checksum, true) === checksum(view)) return view.getUint32(offsets.headerLength, true);
  throw damaged(envelope, "it does not match its checksum");
}

function isSize(entry: unknown): entry is [string, number] {
  return Array.isArray(entry) && typeof entry[0] === "string" && Number.isInteger(entry[1]) && entry[1] >= 0;
}

/** What `writeEnvelope` was given. The caller has still to check the header's own fields and the blocks' contents. */
export function readEnvelope(envelope: Envelope, saved: unknown): Contents {
  const bytes = readBytes(saved);
  const length = readPreamble(envelope, bytes);
  let parsed: Contents["header"] | null;
  try {
    parsed = JSON.parse(decode(bytes, offsets.header, length));
  } catch (cause) {
    throw damaged(envelope, "its header is not JSON", cause);
  }
  const { blocks: sizes, ...header } = parsed ?? {};
  if (!Array.isArray(sizes) || !sizes.every(isSize)) throw damaged(envelope, "its header lists no blocks");

  const blocks = new Map<string, Uint8Array>();
  let at = aligned(offsets.header + length);
  for (const [name, size] of sizes) {
    blocks.set(name, bytes.subarray(at, at + size));
    at += aligned(size);
  }
  if (at !== bytes.length) throw damaged(envelope, `it has ${bytes.length} bytes, but its header says ${at}`);
  return { header, blocks: Object.fromEntries(blocks) };
}
