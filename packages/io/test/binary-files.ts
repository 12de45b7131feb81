// Binary files put together from the formats' descriptions, with none of the product's writers.
import { crc32, deflateRawSync, deflateSync } from "node:zlib";
import { join } from "./files.js";

const [u16, u32] = [Uint16Array, Uint32Array].map(
  (Type) =>
    (...numbers: number[]) =>
      Type.from(numbers),
);

export const doubles = (...numbers: number[]) => Float64Array.from(numbers);
export const longs = (...numbers: number[]) => BigInt64Array.from(numbers, BigInt);

export function npy(type: string, shape: number[], data: ArrayBufferView | string, order = "False") {
  const header = `{'descr': '${type}', 'fortran_order': ${order}, 'shape': (${shape.map((n) => `${n}, `).join("")}), }\n`;
  return join("\x93NUMPY\x01\x00", u16(header.length), header, data);
}

/** An archive whose sizes and offsets stand only in ZIP64 fields. */
export function zip64(members: Record<string, Uint8Array>, claimedSize?: number) {
  let [body, directory] = [join(), join()];
  for (const [name, data] of Object.entries(members)) {
    const packed = deflateRawSync(data);
    const extra = join(u16(1, 24), longs(claimedSize ?? data.length, packed.length, body.length));
    const common = join(u16(45, 0, 8, 0, 33), u32(crc32(data), -1, -1), u16(name.length, extra.length));
    directory = join(directory, "PK\x01\x02", u16(45), common, u16(0, 0, 0), u32(0, -1), name, extra);
    body = join(body, "PK\x03\x04", common, name, extra, packed);
  }
  const count = Object.keys(members).length;
  const end64 = join(
    "PK\x06\x06",
    longs(44),
    u16(45, 45),
    u32(0, 0),
    longs(count, count, directory.length, body.length),
  );
  const locator = join("PK\x06\x07", u32(0), longs(body.length + directory.length), u32(1));
  return join(body, directory, end64, locator, "PK\x05\x06", u16(0, 0, -1, -1), u32(-1, -1), u16(0));
}

export const scipySparse = (format: string, shape: number[], arrays: Record<string, Uint8Array>) =>
  zip64({
    "format.npy": npy("|S3", [], format),
    "shape.npy": npy("<i8", [2], longs(...shape)),
    ...Object.fromEntries(Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes])),
  });

function element(type: number, ...parts: (ArrayBufferView | string)[]) {
  const data = join(...parts);
  if (data.length > 0 && data.length <= 4) return join(u16(type, data.length), data, new Uint8Array(4 - data.length));
  return join(u32(type, data.length), data, new Uint8Array(-data.length & 7));
}

const array = (flags: number, name: string, shape: number[], ...data: Uint8Array[]) =>
  element(14, element(6, u32(flags, 8)), element(5, u32(...shape)), element(1, name), ...data);

export const mat5 = {
  file: (...variables: Uint8Array[]) => join("MATLAB 5.0 MAT-file".padEnd(124), "\0\x01IM", ...variables),
  compressed: (variable: Uint8Array) => join(u32(15, deflateSync(variable).length), deflateSync(variable)),
  dense: (name: string, shape: number[], ...values: number[]) =>
    array(6, name, shape, element(2, Uint8Array.from(values))),
  complex: (name: string) =>
    array(0x806, name, [2, 2], element(9, doubles(1, 0, 0, 1)), element(9, doubles(0, 1, 1, 0))),
  text: (name: string) => array(4, name, [1, 2], element(16, "hi")),
  sparse: (name: string, shape: number[], rows: number[], start: number[], values: number[]) =>
    array(5, name, shape, element(5, u32(...rows)), element(5, u32(...start)), element(9, doubles(...values))),
  logical: (name: string, shape: number[], rows: number[], start: number[], type: number, bytes: Uint8Array) =>
    array(0x205, name, shape, element(5, u32(...rows)), element(5, u32(...start)), element(type, bytes)),
  struct(name: string, fields: Record<string, Uint8Array>) {
    const names = Object.keys(fields).map((field) => field.padEnd(8, "\0"));
    return array(2, name, [1, 1], element(5, u32(8)), element(1, ...names), ...Object.values(fields));
  },
};

export const mat4 = (kind: number, name: string, [rows, columns]: number[], ...values: number[]) =>
  join(u32(kind, rows, columns, 0, name.length + 1), `${name}\0`, doubles(...values));

export const bigEndian = {
  ints: (...numbers: number[]) => join(u32(...numbers)).swap32(),
  longs: (...numbers: number[]) => join(longs(...numbers)).swap64(),
  doubles: (...numbers: number[]) => join(doubles(...numbers)).swap64(),
};

/** One member of a tar archive. */
export function tarMember(path: string, contents: string | Uint8Array, size = contents.length) {
  const header = Buffer.alloc(512);
  const fields = {
    0: path,
    100: "0000644",
    124: size.toString(8).padStart(11, "0"),
    148: " ".repeat(8),
    156: "0",
    257: "ustar\x0000",
  };
  for (const [at, text] of Object.entries(fields)) header.write(text, Number(at));
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, "0")}\0`,
    148,
  );
  return join(header, contents, new Uint8Array(-contents.length & 511));
}

export const tar = (members: Record<string, string | Uint8Array>) =>
  join(...Object.entries(members).map(([path, contents]) => tarMember(path, contents)), new Uint8Array(1024));

const ints = (...numbers: number[]) => npy("<i8", [numbers.length], longs(...numbers));
const data = npy("<f8", [3], doubles(4, 1, 3));
const market = "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 4\n1 2 1\n2 2 3\n";
const sparse = (name: string) => mat5.sparse(name, [2, 2], [0, 0, 1], [0, 1, 3], [4, 1, 3]);

/** The matrix [4 1; 0 3] in every binary form. */
export const samples: Record<string, Uint8Array> = {
  "npy by rows": npy("<f4", [2, 2], Float32Array.of(4, 1, 0, 3)),
  "npy by columns, big-endian": npy(">i4", [2, 2], bigEndian.ints(4, 0, 1, 3), "True"),
  "npy in half precision": npy("<f2", [2, 2], u16(0x4400, 0x3c00, 0, 0x4200)),
  "npz csr with ZIP64 sizes and int64 indices": scipySparse("csr", [2, 2], {
    indptr: ints(0, 2, 3),
    indices: ints(0, 1, 1),
    data,
  }),
  "npz csc": scipySparse("csc", [2, 2], { indptr: ints(0, 1, 3), indices: ints(0, 0, 1), data }),
  "npz coo": scipySparse("coo", [2, 2], { row: ints(0, 0, 1), col: ints(0, 1, 1), data }),
  "npz dia": scipySparse("dia", [2, 2], { offsets: ints(0, 1), data: npy("<f8", [2, 2], doubles(4, 3, 9, 1)) }),
  "npz bsr": scipySparse("bsr", [2, 2], {
    indptr: ints(0, 1),
    indices: ints(0),
    data: npy("<f8", [1, 2, 2], doubles(4, 1, 0, 3)),
  }),
  "npz of dense arrays": zip64({ "K.npy": npy("<f8", [2, 2], doubles(4, 1, 0, 3)), "f.npy": data }),
  "mat 4 dense": join(mat4(1, "title", [1, 2], 104, 105), mat4(0, "K", [2, 2], 4, 0, 1, 3)),
  "mat 4 sparse": mat4(2, "K", [4, 3], 1, 1, 2, 2, 1, 2, 2, 2, 4, 1, 3, 0),
  "mat 5 dense": mat5.file(mat5.text("note"), mat5.dense("n", [1, 1], 2), mat5.dense("stiffness", [2, 2], 4, 0, 1, 3)),
  "mat 5 struct": mat5.file(mat5.struct("Problem", { name: mat5.text(""), Zeros: sparse(""), A: sparse("") })),
  "mat 5 compressed": mat5.file(mat5.compressed(sparse("K")), mat5.compressed(mat5.text("note"))),
  petsc: join(bigEndian.ints(1211216, 2, 2, 3, 2, 1, 0, 1, 1), bigEndian.doubles(4, 1, 3)),
  "petsc with 64-bit indices": join(bigEndian.longs(1211216, 2, 2, 3, 2, 1, 0, 1, 1), bigEndian.doubles(4, 1, 3)),
  "petsc dense": join(bigEndian.ints(1211216, 2, 2, -1), bigEndian.doubles(4, 1, 0, 3)),
  tar: tar({ "K/README.txt": "Hello", "K/K_coord.mtx": "no matrix", "K/._K.mtx": "\0\0", "K/K.mtx": market }),
  zip: zip64({ "readme.html": join("<html>"), "K.mtx": join(market) }),
};
