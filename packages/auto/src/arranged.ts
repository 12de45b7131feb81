// A large matrix is kept in WebAssembly's memory, in blocks if its nodes have several unknowns, and renumbered if its
// numbering is scattered. The whole solve then runs in that numbering.
import type { SymmetricMatrix } from "@ichol/core";
import { Model, type Nodes, withModel } from "@ichol/model/internal";
import { arrange, type Arrangement, isScattered, readMatrix } from "@ichol/sparse/internal";
import { methods } from "./methods.js";
import type { Settings } from "./options/settings.js";

/** A matrix of fewer entries stays in the processor's cache, and is solved before arranging it has paid. */
export const leastEntries = 250_000;

/** A saddle-point matrix with fewer entries per column has no nodes of several coupled unknowns. */
const leastForNodes = 7;

export interface Arranged extends Partial<Arrangement> {
  readonly matrix: SymmetricMatrix;
  /** Those of the given matrix, if they have been looked for. */
  readonly nodes?: Nodes;
  /** With the vectors and the coordinates that they hold in the matrix's numbering. */
  readonly settings: Settings;
}

/** The vector whose entry k is x[permutation[k]]. */
export function gather(x: ArrayLike<number>, permutation: Int32Array): Float64Array {
  const gathered = new Float64Array(permutation.length);
  for (let k = 0; k < gathered.length; k++) gathered[k] = x[permutation[k]];
  return gathered;
}

/** The inverse of `gather`. */
export function scatter(x: ArrayLike<number>, permutation: Int32Array): Float64Array {
  const scattered = new Float64Array(permutation.length);
  for (let k = 0; k < scattered.length; k++) scattered[permutation[k]] = x[k];
  return scattered;
}

function hasOneSign({ n, columnStart, values }: SymmetricMatrix): boolean {
  for (let j = 0; j < n; j++) if (!(Math.sign(values[0]) * values[columnStart[j]] > 0)) return false;
  return true;
}

/** Whether nothing that the user gave depends on the numbering. */
function mayRenumber(A: SymmetricMatrix, settings: Settings): boolean {
  const { preconditioner: chosen, solver, tuning, constraints, run } = settings;
  const hasPlugins = settings.methods !== methods || chosen?.made !== undefined || solver?.isPlugin;
  if (
    settings.keepsNumbering ||
    settings.isForCaller ||
    hasPlugins ||
    tuning.ordering ||
    tuning.scaling?.name === "given" ||
    constraints
  )
    return false;
  // A named method under the residual rule alone is how published iteration counts are reproduced.
  return !chosen || run.stopping !== "residual";
}

/** `earlier` is the arrangement of a matrix of the same pattern, whose nodes and numbering are kept. */
export function arranged(A: SymmetricMatrix, settings: Settings, earlier?: Arranged): Arranged {
  const isLarge = readMatrix(A).values.length >= leastEntries;
  const { blockSize, coordinates, nearNullSpace } = settings.model;
  const isDescribed = (blockSize ?? coordinates ?? nearNullSpace) !== undefined;
  const given = { ...settings.model, constraints: settings.constraints };
  if (!isLarge && !earlier?.release && !isDescribed)
    return { matrix: A, settings: { ...settings, model: withModel({}, new Model(A, given)) } };
  const model = new Model(A, { ...given, nodes: earlier?.nodes });
  const isScalar = !isDescribed && A.values.length < leastForNodes * A.n;
  // The nodes of a saddle-point matrix are those of its definite block, which a block preconditioner arranges for itself.
  if (!isScalar && !earlier?.release && !hasOneSign(A) && model.kind === "saddle-point") {
    const whole = isDescribed ? new Model(A, { constraints: settings.constraints }) : model;
    return { matrix: A, settings: { ...settings, model: withModel(settings.model, whole) } };
  }
  const { nodes } = model;
  const size = model.description.blockSize;
  // A shell or a frame gets the complete factor, which has its own order and storage.
  const iterates = settings.preconditioner ? settings.preconditioner.method.role !== "complete" : size !== 6;
  const isWorthRenumbering = (): boolean =>
    isLarge && iterates && mayRenumber(A, settings) && isScattered(A, size) && (size > 1 || !model.hasHubs);
  const order = earlier ? earlier.permutation : isWorthRenumbering() ? "local" : undefined;
  if (!order && !(isLarge && iterates && size > 1))
    return { matrix: A, nodes, settings: { ...settings, model: withModel(model.description, model) } };

  const arrangement = arrange(A, { blockSize: size, order });
  const { matrix, permutation } = arrangement;
  const nullVectors = settings.nullVectors.map((v) => (permutation ? gather(v, permutation) : v));
  const renumbered = model.renumbered(matrix, permutation);
  return {
    ...arrangement,
    nodes,
    settings: { ...settings, model: withModel(renumbered.description, renumbered), nullVectors, permutation },
  };
}

/** A hash of a matrix's values, or of those on its diagonal. Each step is one to one, so a change to a single word always shows. */
export function fingerprint({ n, columnStart, values }: SymmetricMatrix, isDiagonalOnly: boolean): number {
  const doubles = values instanceof Float64Array ? values : Float64Array.from(values);
  const words = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
  const count = isDiagonalOnly ? n : doubles.length;
  let low = 0;
  let high = 0;
  for (let j = 0; j < count; j++) {
    const k = 2 * (isDiagonalOnly ? columnStart[j] : j);
    low = Math.imul((low ^ (low >>> 15)) + words[k], 0x9e3779b1);
    high = Math.imul((high ^ (high >>> 15)) + words[k + 1], 0x9e3779b1);
  }
  return low + 2 ** 21 * high;
}
