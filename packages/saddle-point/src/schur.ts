// Approximations of the Schur complement S = C + B·A⁻¹·Bᵀ.
import type { SymmetricMatrix } from "@ichol/core";
import { diagonalOf, fromDense, fromDiagonal, linearCombination, normalMatrix, transpose } from "@ichol/sparse";
import { loadGeneral, multiplyLoaded, multiplyTransposedLoaded } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import type { Blocks } from "./blocks.js";
import type { Inner } from "./inner.js";
import { groups } from "./partition.js";

/** For a stiffness A, the diagonal of B·A⁻¹·Bᵀ is about so many times that of B·D⁻¹·Bᵀ. The iterations hardly depend on it. */
const stiffnessFactor = 3;

/** A constraint on nothing has an empty row, for which any positive diagonal will do. */
function withoutEmptyRows(S: SymmetricMatrix): SymmetricMatrix {
  for (let j = 0; j < S.n; j++) S.values[S.columnStart[j]] ||= 1;
  return S;
}

/** For Stokes flow, S is like the pressures' mass matrix over the viscosity, and so like a diagonal, besides C. */
export function stokesSchur({ C, schurDiagonal }: Blocks): SymmetricMatrix {
  return withoutEmptyRows(linearCombination(stiffnessFactor, fromDiagonal(schurDiagonal), 1, C));
}

/** Whether C has couplings and outweighs the rest of S in most rows, as the flow does in a permeable solid. */
export function isDominatedByC({ C, schurDiagonal }: Blocks): boolean {
  if (C.values.length === C.n) return false;
  return diagonalOf(C).filter((c, i) => c > 3 * stiffnessFactor * schurDiagonal[i]).length > C.n / 2;
}

/** C + B·D⁻¹·Bᵀ, which for Darcy flow is a Laplacian. */
export function darcySchur({ B, C, inverseDiagonal }: Blocks): SymmetricMatrix {
  return withoutEmptyRows(linearCombination(1, normalMatrix(transpose(B), inverseDiagonal), 1, C));
}

/** C + B·Â⁻¹·Bᵀ, column by column, for the preconditioner Â of A. */
export function borderSchur({ B, C }: Blocks, primal: Inner): SymmetricMatrix {
  const columns = withWorkspace((workspace) => {
    const [solve, coupling] = [primal.bind(workspace), loadGeneral(workspace, B)];
    const [p, f, u] = [B.rows, B.columns, B.columns].map((length) => workspace.doubles(length));
    return Array.from({ length: B.rows }, (_, i) => {
      workspace.f64(p, B.rows).fill(0)[i] = 1;
      multiplyTransposedLoaded(workspace, coupling, p, f);
      solve(f, u);
      multiplyLoaded(workspace, coupling, u, p);
      return Array.from(workspace.f64(p, B.rows));
    });
  });
  const symmetric = columns.map((column, j) => column.map((value, i) => (value + columns[i][j]) / 2));
  return withoutEmptyRows(linearCombination(1, fromDense(symmetric), 1, C));
}

/** For each extra row k, the reciprocal of Σᵢ kᵢ²/sᵢᵢ over the constraints i, which is its own Schur complement. */
export function extraWeights(K: SymmetricMatrix, { rows, place, group }: Blocks, S: SymmetricMatrix): Float64Array {
  const sums = new Float64Array(rows.extra.length);
  if (sums.length === 0) return sums;
  const { columnStart, rowIndex, values } = K;
  const diagonal = diagonalOf(S);
  const add = (extra: number, other: number, value: number): void => {
    if (group[extra] === groups.extra && group[other] === groups.constraint) {
      sums[place[extra]] += (value / diagonal[place[other]]) * value;
    }
  };
  for (const j of [...rows.constraint, ...rows.extra]) {
    for (let k = columnStart[j] + 1; k < columnStart[j + 1]; k++) {
      add(j, rowIndex[k], values[k]);
      add(rowIndex[k], j, values[k]);
    }
  }
  return sums.map((sum) => (sum > 0 ? 1 / sum : 1));
}
