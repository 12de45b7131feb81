// Approximations of the Schur complement S = C + B·A⁻¹·Bᵀ.
import type { SymmetricMatrix } from "@ichol/core";
import {
  diagonalOf,
  fromDense,
  fromDiagonal,
  linearCombination,
  multiply,
  normalMatrix,
  transpose,
} from "@ichol/sparse";
import { loadGeneral, multiplyLoaded, multiplyTransposedLoaded } from "@ichol/sparse/internal";
import { vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import type { Blocks } from "./blocks.js";
import type { Inner } from "./inner.js";
import { groups } from "./partition.js";

/** For a stiffness A, the diagonal of B·A⁻¹·Bᵀ is about so many times that of B·D⁻¹·Bᵀ. The iterations hardly depend on it. */
const stiffnessFactor = 3;

/** A constant pressure that meets less than this part of the resistance of others is free. */
const singular = 1e-14;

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

/** weight·C + B·D⁻¹·Bᵀ, which for Darcy flow is a Laplacian. */
export function darcySchur({ B, C, inverseDiagonal }: Blocks, weight = 1): SymmetricMatrix {
  return withoutEmptyRows(linearCombination(1, normalMatrix(transpose(B), inverseDiagonal), weight, C));
}

/** B·Â⁻¹·Bᵀ·p for each of some pressures p, and the preconditioner Â of A. */
function schurProducts({ B }: Blocks, primal: Inner, pressures: readonly Float64Array[]): Float64Array[] {
  return withWorkspace((workspace) => {
    const [solve, coupling] = [primal.bind(workspace), loadGeneral(workspace, B)];
    const [f, u] = [workspace.doubles(B.columns), workspace.doubles(B.columns)];
    return pressures.map((pressure) => {
      const p = workspace.put(pressure);
      multiplyTransposedLoaded(workspace, coupling, p, f);
      solve(f, u);
      multiplyLoaded(workspace, coupling, u, p);
      return workspace.f64(p, B.rows).slice();
    });
  });
}

/**
 * Adds to Ŝ⁻¹ what it lacks for the constant pressure. In a closed box only a pinned pressure or a slight compressibility
 * resists that, which leaves S one tiny eigenvalue, at which GMRES would stall.
 */
export function withConstantPressure(inner: Inner, S: SymmetricMatrix, blocks: Blocks, primal: Inner): Inner {
  const constant = blocks.schurDiagonal.map((entry) => Number(entry > 0)); // A fixed pressure has no part in it.
  const sum = (v: Float64Array): number => v.reduce((sum, value, i) => sum + value * constant[i], 0);
  const energy = sum(schurProducts(blocks, primal, [constant])[0]) + sum(multiply(blocks.C, constant));
  const assumed = sum(diagonalOf(S));
  if (!(energy > singular * assumed && energy < assumed)) return inner;
  return {
    ...inner,
    bind(workspace) {
      const [solve, vectors, one] = [inner.bind(workspace), vectorsOf(workspace, S.n), workspace.put(constant)];
      return (r, x) => {
        const step = (1 / energy - 1 / assumed) * vectors.dot(one, r);
        solve(r, x);
        vectors.combine(1, x, step, one, x);
      };
    },
  };
}

/** C + B·Â⁻¹·Bᵀ, column by column. */
export function borderSchur(blocks: Blocks, primal: Inner): SymmetricMatrix {
  const { C } = blocks;
  const identity = Array.from({ length: C.n }, (_, j) => new Float64Array(C.n).fill(1, j, j + 1));
  const columns = schurProducts(blocks, primal, identity);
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
