import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { isArrayLike, optional, positiveCount, readArray, readVector, satisfying } from "@ichol/core/internal";
import type { Attribute } from "@ichol/sparse";
import { blockFill, findBlockSize, isAttribute, numbersOf, readMatrix } from "@ichol/sparse/internal";

/** What a caller may know of the model behind a matrix. Wrong values cost iterations, and never give a wrong answer. */
export interface ModelOptions {
  /** The unknowns of each node, if all nodes have as many. Default: found from the pattern. */
  readonly blockSize?: number;
  /**
   * x, y and, in three dimensions, z of each node, flat, as rows or as a three.js attribute, for a matrix whose unknowns
   * are displacements. They give the rotations, without which elasticity takes several times as many iterations.
   */
  readonly coordinates?: ArrayLike<number> | readonly ArrayLike<number>[] | Attribute;
  /** Vectors that A nearly annihilates, away from the supports. Default: the constant, or the rigid-body modes. */
  readonly nearNullSpace?: readonly ArrayLike<number>[];
}

/** `ModelOptions` that have been checked against a matrix. */
export interface Description extends ModelOptions {
  readonly blockSize: number;
  /** Flat. */
  readonly coordinates?: Float64Array;
  readonly nearNullSpace?: readonly Float64Array[];
}

/** The work of the set-up grows with the cube of the unknowns of a node. */
const largestWidth = 24;

export const modelChecks = {
  blockSize: optional(positiveCount),
  coordinates: optional(
    satisfying<ModelOptions["coordinates"]>(
      "an array of numbers or of rows",
      (value) => isArrayLike(value) || isAttribute(value),
    ),
  ),
  nearNullSpace: optional(
    satisfying<ModelOptions["nearNullSpace"]>(
      `an array of 1 to ${largestWidth} vectors`,
      (value) => Array.isArray(value) && value.length <= largestWidth && isArrayLike(value[0]),
    ),
  ),
};

function mismatch(argument: string, fault: string): IcholError {
  return new IcholError("dimension-mismatch", `"${argument}" ${fault}`, { argument });
}

function flatten(rows: readonly ArrayLike<number>[]): Float64Array {
  const dimension = rows[0].length;
  const flat = new Float64Array(rows.length * dimension);
  for (let node = 0; node < rows.length; node++) {
    const row = rows[node];
    let isSound = row?.length === dimension;
    for (let axis = 0; isSound && axis < dimension; axis++) {
      isSound = Number.isFinite(row[axis]);
      if (isSound) flat[node * dimension + axis] = row[axis];
    }
    if (!isSound) flat.set(readVector(row, `coordinates[${node}]`, dimension), node * dimension);
  }
  return flat;
}

/** The block size that coordinates imply. Rows tell the number of nodes, and a flat array has one for each unknown. */
function impliedSize(A: SymmetricMatrix, length: number, nodes?: number): number {
  const { n } = A;
  if (nodes !== undefined) return [1, 2, 3, 6].includes(n / nodes) ? n / nodes : 0;
  if (2 * length === n && n % 6 === 0) return 6; // Three displacements and three angles.
  if (length !== n) return 0;
  const sizes = [3, 2].filter((size) => n % size === 0);
  if (sizes.length < 2) return sizes[0] ?? 0;
  const found = findBlockSize(A);
  if (sizes.includes(found)) return found;
  return blockFill(A, 2) > blockFill(A, 3) ? 2 : 3;
}

/** Meshers give a plane model's nodes three coordinates. This leaves out the one that varies least. */
function inPlane(coordinates: Float64Array): Float64Array {
  const spread = [0, 0, 0];
  coordinates.forEach((value, k) => (spread[k % 3] += Math.abs(value - coordinates[k % 3])));
  const normal = spread.lastIndexOf(Math.min(...spread));
  return coordinates.filter((_, k) => k % 3 !== normal);
}

function readRows(given: ArrayLike<unknown>): { rows?: readonly ArrayLike<number>[]; coordinates: Float64Array } {
  const rows = isArrayLike(readArray(given, "coordinates")[0]) ? (given as readonly ArrayLike<number>[]) : undefined;
  return { rows, coordinates: rows ? flatten(rows) : readVector(given, "coordinates") };
}

/** Flat coordinates for n unknowns in nodes of `size`, given that there are as many as that needs. */
export function readCoordinates(n: number, given: ArrayLike<unknown>, size: number): Float64Array {
  const { coordinates } = readRows(given);
  return size === 2 && coordinates.length > n ? inPlane(coordinates) : coordinates;
}

function describeNodes(A: SymmetricMatrix, given: ArrayLike<unknown>, size?: number): Description {
  const { rows, coordinates } = readRows(given);
  const blockSize = size ?? impliedSize(A, coordinates.length, rows?.length);
  const nodes = A.n / blockSize;
  const fits = [2, 3].includes(coordinates.length / nodes) && (rows?.length ?? nodes) === nodes;
  if (blockSize > 0 && (fits || A.n + coordinates.length === 0))
    return { blockSize, coordinates: readCoordinates(A.n, coordinates, blockSize) };
  const found = rows ? `${rows.length} rows of ${rows[0].length}` : `${coordinates.length} numbers`;
  const expected = size
    ? `2 or 3 numbers for each of the ${nodes} nodes`
    : `one number for each of the matrix's ${A.n} unknowns, with 2 or 3 to a node`;
  throw mismatch(
    "coordinates",
    `must have ${expected}, but it has ${found}. Nodes that the matrix lacks must be left out.`,
  );
}

export function readNearNullSpace(n: number, vectors: ModelOptions["nearNullSpace"]): Float64Array[] | undefined {
  return vectors?.map((vector, k) => readVector(vector, `nearNullSpace[${k}]`, n));
}

/** Checks what is said of the model, and finds the block size if nothing tells it. */
export function readDescription(
  A: SymmetricMatrix,
  { blockSize, coordinates, nearNullSpace }: ModelOptions,
): Description {
  const { n } = readMatrix(A);
  if (blockSize !== undefined && (n % blockSize !== 0 || blockSize > largestWidth)) {
    throw mismatch("blockSize", `must divide the order ${n} and be at most ${largestWidth}, but it is ${blockSize}.`);
  }
  return {
    ...(coordinates
      ? describeNodes(A, numbersOf(coordinates, "coordinates"), blockSize)
      : { blockSize: blockSize ?? findBlockSize(A) }),
    nearNullSpace: readNearNullSpace(n, nearNullSpace),
  };
}

/** Reorders values, of which each `group` of unknowns has equally many, as `permutation` reorders the unknowns. */
export function permuteGroups(values: Float64Array, permutation: Int32Array, group: number): Float64Array {
  const width = (values.length * group) / permutation.length;
  const permuted = new Float64Array(values.length);
  for (let k = 0, at = 0; k < permutation.length; k += group) {
    const first = ((permutation[k] / group) | 0) * width;
    for (let c = 0; c < width; c++) permuted[at++] = values[first + c];
  }
  return permuted;
}

/** The description of the matrix whose unknown k is unknown `permutation[k]` of this one's. Nodes must stay whole. */
export function permuteDescription(description: Description, permutation: Int32Array | undefined): Description {
  if (!permutation) return description;
  const { blockSize, coordinates, nearNullSpace } = description;
  return {
    blockSize,
    coordinates: coordinates && permuteGroups(coordinates, permutation, blockSize),
    nearNullSpace: nearNullSpace?.map((vector) => permuteGroups(vector, permutation, 1)),
  };
}
