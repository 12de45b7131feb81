// Ties that a matrix [K Cᵀ; C 0] has as rows of Lagrange multipliers, in any order.
import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { arraysOf, compress, type Entries, entriesOf, hasFullDiagonal, loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { tiesKernels } from "../generated/ties.js";
import { mostTerms } from "./echelon.js";

export interface Multipliers {
  /** Their rows, in ascending order. */
  readonly rows: Int32Array;
  /** A column for each, with the terms of its tie. */
  readonly terms: SparseMatrix;
}

const [unknown, undecided, multiplier] = [0, 1, 2];

/** Constraints that are like a differential equation reach more than this part of the unknowns. */
const mostReached = 0.75;

/**
 * Multiplier rows are taken for ties only if they are few, or few beside the entries of the matrix. More are the equations of
 * a model, as in optimal control, and trying to eliminate them takes longer than a complete factor.
 */
const mostTies = { least: 2000, perEntry: 1 / 15 };

/** Of so many multipliers, the most that may remain if the others are to be eliminated. */
export function mostKept(multipliers: number): number {
  return Math.max(8, multipliers / 100);
}

/** The nonzero entries off the diagonal in the marked rows and columns. */
function entriesAt(A: SymmetricMatrix, isMarked: Int32Array): Entries {
  return withWorkspace((workspace) => {
    const { listMarked } = workspace.load(tiesKernels);
    const matrix = [A.n, ...arraysOf(loadMatrix(workspace, A)), workspace.put(isMarked)] as const;
    const count = listMarked(...matrix, 0, 0, 0);
    const [rows, columns, values] = [workspace.ints(count), workspace.ints(count), workspace.doubles(count)];
    listMarked(...matrix, rows, columns, values);
    return {
      rows: workspace.i32(rows, count).slice(),
      columns: workspace.i32(columns, count).slice(),
      values: workspace.f64(values, count).slice(),
    };
  });
}

/**
 * Decides the rows that have no diagonal. One that is coupled to an unknown is a multiplier, and one that is coupled to
 * a multiplier is an unknown: a master that has no element. Returns false if a row would have to be both.
 */
function assignRoles(roles: Int32Array, { rows, columns }: Entries): boolean {
  for (let hasChanged = true, pass = 0; hasChanged; pass++) {
    if (pass === 20) return false; // Masters of masters do not go that deep.
    hasChanged = false;
    for (let k = 0; k < rows.length; k++) {
      const [first, second] = [roles[rows[k]], roles[columns[k]]];
      if (first === second && first !== undecided) return false;
      if ((first === undecided) === (second === undecided)) continue;
      if (first === undecided) roles[rows[k]] = multiplier - second;
      else roles[columns[k]] = multiplier - first;
      hasChanged = true;
    }
  }
  return true;
}

/**
 * Whether the rows without a diagonal may be ties, by one pass over A. They are not if their elimination would double
 * its entries, or if they are like the divergence in a flow problem: they reach nearly every unknown, and most have
 * several terms, all of which other rows have too.
 */
function mayBeTies(A: SymmetricMatrix, lacksDiagonal: Int32Array, free: number): boolean {
  const counts = withWorkspace((workspace) => {
    const [matrix, counts] = [arraysOf(loadMatrix(workspace, A)), workspace.ints(A.n, 0)];
    workspace.load(tiesKernels).countCouplings(A.n, ...matrix, workspace.put(lacksDiagonal), counts);
    return workspace.i32(counts, A.n).slice();
  });
  const rows = { all: 0, long: 0, ofSeveralTerms: 0, fill: 0 };
  for (let i = 0; i < A.n; i++) {
    if (!lacksDiagonal[i]) continue;
    rows.all++;
    if (counts[i] > mostTerms) rows.long++;
    else rows.fill += (counts[i] - 1) ** 2 / 2;
    if (counts[i] > 2) rows.ofSeveralTerms++;
  }
  if (rows.fill > entriesOf(A) || rows.long > mostKept(rows.all)) return false;
  if (rows.all > Math.max(mostTies.least, mostTies.perEntry * entriesOf(A))) return false;
  let [reached, unshared] = [0, 0];
  for (let i = 0; i < A.n; i++) {
    if (lacksDiagonal[i] || counts[i] <= rows.long) continue; // A long row, such as a mean, may reach them all.
    reached++;
    if (counts[i] === rows.long + 1) unshared++;
  }
  return rows.ofSeveralTerms - unshared <= rows.all / 2 || reached <= mostReached * (free - rows.all);
}

/** The multiplier rows of A, if it has any and they look like ties. A fixed unknown is no multiplier. */
export function findMultipliers(workspace: Workspace, A: SymmetricMatrix, fixed: Int32Array): Multipliers | undefined {
  if (hasFullDiagonal(A)) return undefined;
  const { n, columnStart, values } = A;
  const roles = new Int32Array(n);
  for (let j = 0; j < n; j++) if (values[columnStart[j]] === 0) roles[j] = undecided;
  for (const i of fixed) roles[i] = unknown;
  if (!roles.includes(undecided)) return undefined;
  loadMatrix(workspace, A); // Once, for the passes here and for the elimination.
  if (!mayBeTies(A, roles, n - fixed.length)) return undefined;
  const entries = entriesAt(A, roles);
  if (!assignRoles(roles, entries) || !roles.includes(multiplier)) return undefined;

  const [rows, tieOf] = [[] as number[], new Int32Array(n).fill(-1)];
  for (let i = 0; i < n; i++) if (roles[i] === multiplier) tieOf[i] = rows.push(i) - 1;
  const [unknowns, ties] = [new Int32Array(entries.rows.length), new Int32Array(entries.rows.length)];
  for (let k = 0; k < ties.length; k++) {
    const [i, j] = [entries.rows[k], entries.columns[k]];
    ties[k] = Math.max(tieOf[i], tieOf[j]);
    unknowns[k] = tieOf[i] < 0 ? i : j;
    if (ties[k] < 0) return undefined; // Two rows without a diagonal that are coupled only to each other.
  }
  const terms = compress(n, rows.length, { rows: unknowns, columns: ties, values: entries.values });
  return { rows: Int32Array.from(rows), terms };
}
