import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { invalidArgument, isArrayLike, readVector, seededRandom } from "@ichol/core/internal";
import { cg } from "@ichol/krylov";
import { analyzeLdl } from "@ichol/ldl";
import { diagonalOf, fromDiagonal } from "@ichol/sparse";
import { loadMatrix } from "@ichol/sparse/internal";
import { release, withWorkspace } from "@ichol/wasm/internal";

/** A matrix is taken as semidefinite if raising its diagonal by this fraction makes it definite. */
const slack = 1e-10;

export function requireOrder(argument: string, order: number, n: number): void {
  if (order === n) return;
  const message = `"${argument}" must have the order of the stiffness matrix, ${n}, but it has order ${order}.`;
  throw new IcholError("dimension-mismatch", message, { argument });
}

/** Checks the form, the order and the entries of the matrix that goes with the stiffness. */
export function readSecondMatrix(
  value: unknown,
  argument: string,
  n: number,
  expected = "a symmetric matrix",
): SymmetricMatrix {
  const M = value as SymmetricMatrix | null;
  if (typeof M?.n !== "number") throw invalidArgument(argument, expected, value);
  requireOrder(argument, M.n, n);
  try {
    withWorkspace((workspace) => loadMatrix(workspace, M));
  } catch (error) {
    if (!(error instanceof IcholError)) throw error;
    throw new IcholError(error.code, `In "${argument}": ${error.message}`, { ...error.details, argument });
  }
  return M;
}

export function readMass(mass: unknown, n: number): SymmetricMatrix {
  if (isArrayLike(mass)) return fromDiagonal(readVector(mass, "mass", n));
  return readSecondMatrix(mass, "mass", n, "a symmetric matrix, or the diagonal of one");
}

function indefiniteMass(evidence: string, place?: { row: number; column: number }): IcholError {
  const message = `"mass" must be positive semidefinite, but it is indefinite: ${evidence}. For a geometric stiffness, use buckling.`;
  return new IcholError("invalid-argument", message, { argument: "mass", ...place });
}

/** Throws if a principal minor of order 1 or 2 is negative. */
function checkMinors(M: SymmetricMatrix, diagonal: Float64Array): void {
  const row = diagonal.findIndex((entry) => entry < 0);
  if (row >= 0) throw indefiniteMass(`M[${row + 1},${row + 1}] = ${diagonal[row]} is negative`, { row, column: row });
  const root = diagonal.map(Math.sqrt);
  for (let j = 0; j < M.n; j++) {
    for (let k = M.columnStart[j] + 1; k < M.columnStart[j + 1]; k++) {
      const i = M.rowIndex[k];
      if (Math.abs(M.values[k]) <= (1 + slack) * root[i] * root[j]) continue;
      const evidence = `M[${i + 1},${j + 1}] = ${M.values[k]} is too large for the diagonal of its row and its column`;
      throw indefiniteMass(evidence, { row: i, column: j });
    }
  }
}

/**
 * Throws unless M is positive semidefinite. CG cannot reduce a random residual along a negative eigenvector without
 * meeting negative curvature, and on a mass matrix it converges in a few dozen steps. Only where it does neither is M
 * factored.
 */
export function requireSemidefinite(M: SymmetricMatrix, maxMemory: number): void {
  const diagonal = diagonalOf(M);
  checkMinors(M, diagonal);
  if (M.values.length === M.n) return;

  const scale = diagonal.map((entry) => (entry > 0 ? 1 / Math.sqrt(entry) : 0));
  const scaled = { ...M, values: new Float64Array(M.values.length) };
  for (let j = 0; j < M.n; j++) {
    const [first, end] = [M.columnStart[j], M.columnStart[j + 1]];
    scaled.values[first] = 1 + slack;
    for (let k = first + 1; k < end; k++) scaled.values[k] = scale[j] * M.values[k] * scale[M.rowIndex[k]];
  }
  const random = seededRandom(1);
  const b = diagonal.map(() => random() - 0.5);
  const { status } = cg(scaled, b, { rtol: 0, atol: 1e-4, maxIterations: 200 });
  if (status === "indefinite-matrix" || (status !== "converged" && hasNegativePivot(scaled, maxMemory))) {
    throw indefiniteMass("vᵀMv is negative for some v");
  }
}

function hasNegativePivot(M: SymmetricMatrix, maxMemory: number): boolean {
  const analysis = analyzeLdl(M);
  if (analysis.bytes > maxMemory) return false;
  const factor = analysis.factor();
  release(factor);
  return factor.inertia.negative > 0;
}
