/** Level 5 MAT-files, which MATLAB writes by `save -v6` and `save -v7`. */
import { type Chunks, latin1 } from "../bytes/chunks.js";
import { inflate } from "../bytes/compression.js";
import { type Input, withInput } from "../bytes/input.js";
import { limits, requireCount, requireShape } from "../limits.js";
import { admitComplex, type Contents, type Parts, partsOf, type Request, type Values } from "../matrix/contents.js";
import { compressedEntries, type Shape } from "../matrix/entry-list.js";
import { chooseVariable, mayNeed, type Variable } from "../matrix/variables.js";
import { arrayParts } from "../table/array.js";
import { damaged, Elements, type Tag } from "./elements.js";
import { arrayClass, arrayFlag, dataType, deepestStruct, headerBytes } from "./level5.js";

/** What precedes the data of a numeric array. */
interface Description extends Shape {
  readonly name: string;
  readonly isSparse: boolean;
  readonly flags: number;
  /** The entries for which a sparse array has room. */
  readonly room: number;
}

/** Called for each numeric matrix, with the elements of its data. */
type Visitor = (array: Description, data: Elements) => Promise<void> | void;

/** A variable at the top of a file, as it is stored. It can be walked through several times. */
interface Stored {
  readonly tag: Tag;
  readonly chunks: Chunks;
  readonly littleEndian: boolean;
}

const toName = (bytes: Uint8Array): string => latin1(bytes).split("\0")[0];

async function readData(array: Description, data: Elements, request: Request): Promise<Parts> {
  const { name, rows, columns, flags, isSparse, room } = array;
  if (flags & arrayFlag.complex) admitComplex(request);
  requireShape(rows, columns);
  const most = requireCount(isSparse ? room : rows * columns, "entries", limits.entries) + 1;
  const readValues = async (): Promise<Values> => ({
    real: await data.numbers(`the values of ${name}`, most),
    imaginary: flags & arrayFlag.complex ? await data.numbers(`the imaginary parts of ${name}`, most) : undefined,
  });
  if (!isSparse) return arrayParts(array, await readValues(), "by-columns", request);

  const index = await data.numbers(`the rows of ${name}`, most);
  const start = await data.numbers(`the column pointers of ${name}`, columns + 1);
  const isLogical = flags & arrayFlag.logical;
  const values = isLogical ? { real: await data.logicals(`the values of ${name}`, index.length) } : await readValues();
  return partsOf(values, (part) => compressedEntries(array, { start, index, values: part }, "by-columns"));
}

async function visitFields(elements: Elements, name: string, visit: Visitor): Promise<void> {
  const [width] = await elements.numbers("the length of field names", 1);
  const { bytes } = await elements.bytes("the field names", 2 ** 24);
  if (bytes.length > 0 && !(width >= 1 && bytes.length % width === 0)) {
    throw damaged(`the field names of ${name} are uneven`);
  }
  for (let at = 0; at < bytes.length; at += width) {
    const field = elements.inside(await elements.tag());
    await visitArray(field, visit, `${name}.${toName(bytes.subarray(at, at + width))}`);
    await field.skipRest();
  }
}

/** Visits an array if it is a numeric matrix, or its fields if it is a struct. Others are passed over. */
async function visitArray(elements: Elements, visit: Visitor, fieldName?: string): Promise<void> {
  if (elements.isEmpty) return;
  const [flags, room] = await elements.numbers("the flags of an array", 1);
  if (room === undefined) throw damaged("the flags of an array are incomplete");
  const kind = flags & 0xff;
  if (kind !== arrayClass.struct && (kind < arrayClass.sparse || kind > arrayClass.uint64)) return;
  const [rows, columns, ...further] = await elements.numbers("the dimensions of an array", 64);
  if (columns === undefined) throw damaged("an array has fewer than two dimensions");
  const ownName = toName((await elements.bytes("the name of an array", 4096)).bytes);
  const name = fieldName ?? ownName;
  if (name === "" || further.some((extent) => extent !== 1)) return;
  if (kind !== arrayClass.struct) {
    await visit({ name, rows, columns, isSparse: kind === arrayClass.sparse, flags, room }, elements);
  } else if (rows === 1 && columns === 1 && name.split(".").length <= deepestStruct) {
    await visitFields(elements, name, visit);
  }
}

/** Does some work on the elements of a variable. No more of it is unpacked than the work reads. */
function withArray(stored: Stored, work: (array: Elements) => Promise<void>): Promise<void> {
  const isPacked = stored.tag.type === dataType.compressed;
  return withInput(isPacked ? inflate(stored.chunks, "deflate") : stored.chunks, async (input) => {
    const elements = new Elements(input, stored.littleEndian);
    await work(elements.inside(isPacked ? await elements.tag() : stored.tag));
  });
}

/** It reads to the end of the variable, where a packed one has its checksum. */
async function load(stored: Stored, name: string, request: Request): Promise<Parts> {
  const found: Parts[] = [];
  await withArray(stored, async (elements) => {
    await visitArray(elements, async (array, data) => {
      if (array.name === name) found.push(await readData(array, data, request));
    });
    await elements.skipRest();
    if ((await elements.input.peek(8)).length === 8) throw damaged("a variable unpacks to more than its size");
  });
  return found[0];
}

function toVariable({ name, rows, columns, isSparse }: Description, stored: Stored): Variable {
  return { name, rows, columns, isSparse, load: (request) => load(stored, name, request) };
}

export async function readLevel5(input: Input, request: Request): Promise<Contents> {
  const littleEndian = latin1((await input.read(headerBytes, "its header")).subarray(-2)) === "IM";
  const [elements, variables] = [new Elements(input, littleEndian), [] as Variable[]];
  while (!(await input.atEnd())) {
    const [tag, arrays] = [await elements.tag(), [] as Description[]];
    const stored = { tag, chunks: await input.keep(tag.size, "a variable"), littleEndian };
    await withArray(stored, (array) => visitArray(array, (description) => void arrays.push(description)));
    const kept = arrays.some(({ name }) => mayNeed(request, name)) ? stored : { ...stored, chunks: [] };
    for (const array of arrays) variables.push(toVariable(array, kept));
  }
  return chooseVariable(variables, request, "matlab");
}
