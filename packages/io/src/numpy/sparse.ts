/** The arrays in which `scipy.sparse.save_npz` stores each of its formats. */
import { describe } from "@ichol/core/internal";
import { fault, invalid } from "../faults.js";
import { type Parts, partsOf, type Request } from "../matrix/contents.js";
import { compressedEntries, EntryList, requirePointers, type Shape } from "../matrix/entry-list.js";
import { numbersOf, type NumpyArray, valuesOf } from "./array.js";

/** The archive's arrays, by their names. */
type Arrays = ReadonlyMap<string, NumpyArray>;

function arrayNamed(arrays: Arrays, name: string): NumpyArray {
  const array = arrays.get(name);
  if (!array) throw invalid(`the sparse matrix lacks its array "${name}".`);
  return array;
}

/** Makes the entries of one format, with the values of its array "data" or with one part of them. */
type Placer = (shape: Shape, arrays: Arrays, values: ArrayLike<number>) => EntryList;

/** Element (a, b, c) of an array of up to three dimensions, in either order of storage. */
function indexer(array: NumpyArray, values: ArrayLike<number>): (a: number, b: number, c?: number) => number {
  const [first, second, third = 1] = array.shape;
  return array.isFortranOrder
    ? (a, b, c = 0) => values[a + first * (b + second * c)]
    : (a, b, c = 0) => values[(a * second + b) * third + c];
}

function disagreement(): Error {
  return invalid("the arrays of the sparse matrix have sizes that do not agree.");
}

function compressed(order: "by-rows" | "by-columns"): Placer {
  return (shape, arrays, values) => {
    const [start, index] = ["indptr", "indices"].map((name) => numbersOf(arrayNamed(arrays, name)));
    return compressedEntries(shape, { start, index, values }, order);
  };
}

/** The rows and columns of the entries. Since SciPy 1.13 they may be the rows of one array, which has one for a vector. */
function placesOf(arrays: Arrays): ArrayLike<number>[] {
  const coords = arrays.get("coords");
  if (!coords) return ["row", "col"].map((name) => numbersOf(arrayNamed(arrays, name)));
  const [dimensions, count] = coords.shape;
  if (coords.shape.length !== 2 || dimensions !== numbersOf(arrayNamed(arrays, "shape")).length) throw disagreement();
  const at = indexer(coords, numbersOf(coords));
  return [0, 1].map((axis) => new Float64Array(count).map((_, k) => (axis < dimensions ? at(axis, k) : 0)));
}

function coordinates(shape: Shape, arrays: Arrays, values: ArrayLike<number>): EntryList {
  const [rows, columns] = placesOf(arrays);
  if (rows.length !== values.length || columns.length !== values.length) throw disagreement();
  const entries = new EntryList(shape, values.length);
  for (let k = 0; k < values.length; k++) entries.add(rows[k], columns[k], values[k]);
  return entries;
}

/** data[d, j] is entry (j − offsets[d], j). Zeros here and in blocks are padding. */
function diagonals(shape: Shape, arrays: Arrays, values: ArrayLike<number>): EntryList {
  const [offsets, data] = [numbersOf(arrayNamed(arrays, "offsets")), arrayNamed(arrays, "data")];
  if (data.shape.length !== 2 || data.shape[0] !== offsets.length) throw disagreement();
  const [entries, at] = [new EntryList(shape, offsets.length * data.shape[1]), indexer(data, values)];
  for (let d = 0; d < offsets.length; d++) {
    const end = Math.min(data.shape[1], shape.columns, shape.rows + offsets[d]);
    for (let j = Math.max(offsets[d], 0); j < end; j++) if (at(d, j) !== 0) entries.add(j - offsets[d], j, at(d, j));
  }
  return entries;
}

function blocks(shape: Shape, arrays: Arrays, values: ArrayLike<number>): EntryList {
  const [start, index, data] = [
    numbersOf(arrayNamed(arrays, "indptr")),
    numbersOf(arrayNamed(arrays, "indices")),
    arrayNamed(arrays, "data"),
  ];
  const [stored, height, width] = data.shape;
  if (data.shape.length !== 3 || shape.rows % height !== 0 || shape.columns % width !== 0) throw disagreement();
  const count = requirePointers(start, shape.rows / height, { base: 0 });
  if (count > Math.min(stored, index.length)) throw disagreement();
  const [entries, at] = [new EntryList(shape, count * height * width), indexer(data, values)];
  for (let blockRow = 0; blockRow + 1 < start.length; blockRow++) {
    for (let k = start[blockRow]; k < start[blockRow + 1]; k++) {
      for (let cell = 0; cell < height * width; cell++) {
        const [i, j] = [Math.floor(cell / width), cell % width];
        if (at(k, i, j) !== 0) entries.add(blockRow * height + i, index[k] * width + j, at(k, i, j));
      }
    }
  }
  return entries;
}

function placerOf(format: string): Placer {
  if (format === "csr" || format === "csc") return compressed(format === "csr" ? "by-rows" : "by-columns");
  if (format === "coo") return coordinates;
  if (format === "dia") return diagonals;
  if (format === "bsr") return blocks;
  throw fault("unsupported", `SciPy's format ${describe(format)} is not supported. Save the matrix as csr.`);
}

export function sparseParts(format: string, arrays: Arrays, request: Request): Parts {
  const extents = numbersOf(arrayNamed(arrays, "shape"));
  if (extents.length < 1 || extents.length > 2)
    throw fault("unsupported", `a sparse array of ${extents.length} dimensions is not a matrix.`);
  // A vector is one column, which SciPy compresses as it does one row.
  const place = placerOf(extents.length === 1 && format === "csr" ? "csc" : format);
  const shape = { rows: extents[0], columns: extents[1] ?? 1 };
  return partsOf(valuesOf(arrayNamed(arrays, "data"), request), (values) => place(shape, arrays, values));
}
