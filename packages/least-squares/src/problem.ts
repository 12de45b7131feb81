import { IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { readVector } from "@ichol/core/internal";
import { allocateGeneral, arraysOf, type LoadedGeneral, loadGeneral, transposeLoaded } from "@ichol/sparse/internal";
import { type Address, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { leastSquaresKernels } from "./generated/least-squares.js";
import { addProduct, type Matrix, normsOf, storeBothWays, transposed } from "./matrix.js";
import { isMade, type Settings } from "./options.js";

/**
 * The least-norm solution of min ‖b − Ax‖₂, with the weights in A and b, and both scaled to entries near 1. Damping
 * makes A into [A; damping·I] if it is tall, and into [A damping·I] if it is wide, which adds unknowns. Those grow as the
 * damping falls, so with a weak one every matrix counts as tall.
 */
export interface Problem {
  readonly A: Matrix;
  /** A without a damping that is too weak to keep rounding errors out of its null space. Otherwise A itself. */
  readonly bare: Matrix;
  readonly b: Address;
  readonly damping: number;
  /** The first so many unknowns are the user's. */
  readonly unknowns: number;
  /** Whether the normal matrix is AAᵀ, the smaller one, and not AᵀA. */
  readonly isWide: boolean;
  /** Whether A and b have rounding errors of ours, from the roots of the weights. */
  readonly isRounded: boolean;
  /** The user's x, and the norm of the user's residual, for a solution of this problem, which is overwritten. */
  finish(x: Address): { x: Float64Array; residualNorm: number };
}

/** A damping below this fraction of the largest entry is weak. Rounding errors grow by its inverse squared. */
const weakDamping = 1e-4;

/** Multiplies the rows of A and b by the roots of their weights. */
function weigh(workspace: Workspace, A: LoadedGeneral, b: Address, given: unknown): void {
  const weights = readVector(given, "weights", A.rows);
  const index = weights.findIndex((weight) => weight < 0);
  if (index >= 0) {
    const message = `weights[${index}] is ${weights[index]}, but a weight must be 0 or more.`;
    throw new IcholError("invalid-argument", message, { argument: "weights", index });
  }
  const roots = weights.map(Math.sqrt);
  const [row, values, load] = [
    workspace.i32(A.rowIndex, A.entries),
    workspace.f64(A.values, A.entries),
    workspace.f64(b, A.rows),
  ];
  for (let k = 0; k < A.entries; k++) values[k] *= roots[row[k]];
  for (let i = 0; i < A.rows; i++) load[i] *= roots[i];
}

/** Divides numbers by a power of 2 near the largest, or near `least`, so that their squares stay in range. Returns it. */
function normalize(workspace: Workspace, x: Address, length: number, least = 0): number {
  const vectors = vectorsOf(workspace, length);
  const largest = Math.max(vectors.largest(x), least);
  if (largest === Infinity) throw new IcholError("not-finite", 'An entry overflows under "weights". Scale them down.');
  const unit = largest > 1e-300 ? 2 ** Math.floor(Math.log2(largest)) : 1;
  if (unit !== 1) vectors.scale(1 / unit, x, x);
  return unit;
}

function damped(workspace: Workspace, A: LoadedGeneral, damping: number, isWide: boolean): Matrix {
  const B = isWide ? transposeLoaded(workspace, A) : A;
  const whole = allocateGeneral(workspace, B.rows + B.columns, B.columns, B.entries + B.columns);
  workspace.load(leastSquaresKernels).appendDiagonal(B.rows, B.columns, damping, ...arraysOf(B), ...arraysOf(whole));
  if (isWide) workspace.free(...arraysOf(B));
  return isWide ? transposed(storeBothWays(workspace, whole)) : storeBothWays(workspace, whole);
}

/** Checks the arguments and copies them in. */
export function loadProblem(
  workspace: Workspace,
  matrix: SparseMatrix | SymmetricMatrix,
  rightHand: unknown,
  settings: Settings,
): Problem {
  const given = loadGeneral(workspace, matrix);
  const { rows, columns } = given;
  const b = workspace.doubles(rows + (settings.damping > 0 ? columns : 0), 0);
  const load = readVector(rightHand, "b", rows);
  workspace.f64(b, rows).set(load);
  if (settings.weights) weigh(workspace, given, b, settings.weights);
  const unitOfA = normalize(workspace, given.values, given.entries, settings.damping);
  const unitOfB = normalize(workspace, b, rows);
  const damping = settings.damping / unitOfA;
  const isWeak = damping > 0 && damping < weakDamping;
  const isWide = rows < columns && !isWeak && !isMade(settings.preconditioner);

  const A = damping > 0 ? damped(workspace, given, damping, isWide) : storeBothWays(workspace, given);
  if (damping > 0 && !isWeak) workspace.free(...arraysOf(given));
  // The rows of a weak damping can never be met, and must not keep the others from counting as met.
  if (isWeak) normsOf(A.rows).fill(0, rows);
  const bare = isWeak ? storeBothWays(workspace, given) : A;
  const finish: Problem["finish"] = (x) => {
    const solution = workspace.f64(x, columns).map((entry) => (entry * unitOfB) / unitOfA);
    workspace.f64(x, A.columns.vectors.n).fill(0, columns);
    addProduct(A.rows, -1, x, 1, b);
    return { x: solution, residualNorm: unitOfB * vectorsOf(workspace, rows).norm(b) };
  };
  return { A, bare, b, damping, unknowns: columns, isWide, isRounded: settings.weights !== undefined, finish };
}
