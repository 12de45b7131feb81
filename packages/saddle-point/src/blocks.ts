import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import type { Model } from "@ichol/model/internal";
import { allocateGeneral, allocateMatrix, loadMatrix, unloadGeneral, unloadMatrix } from "@ichol/sparse/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { blocksKernels } from "./generated/blocks.js";
import { type Partition, partition, placeColumns } from "./partition.js";

/** K = sign·[A Bᵀ; B −C], without its extra rows. */
export interface Blocks extends Partition {
  readonly A: SymmetricMatrix;
  readonly B: SparseMatrix;
  readonly C: SymmetricMatrix;
  /** The reciprocals of A's diagonal D. */
  readonly inverseDiagonal: Float64Array;
  /** The diagonal of B·D⁻¹·Bᵀ. */
  readonly schurDiagonal: Float64Array;
}

/** Turns the counts of n columns, each at the start of the next, into starts. Returns the entries. */
function accumulate(workspace: Workspace, counts: Address, n: number): number {
  const starts = workspace.i32(counts, n + 1);
  for (let j = 0; j < n; j++) starts[j + 1] += starts[j];
  return starts[n];
}

export function splitIntoBlocks(model: Model): Blocks {
  const K = model.matrix;
  return withWorkspace((workspace) => {
    const whole = placeColumns(workspace, loadMatrix(workspace, K));
    const found = partition(model);
    const [n, m] = [found.rows.primal.length, found.rows.constraint.length];
    const { countBlocks, writeBlocks, addWeightedSquares } = workspace.load(blocksKernels);
    const rows = [workspace.put(found.group), workspace.put(found.place)] as const;
    const [a, b, c] = [n, n, m].map((columns) => workspace.ints(columns + 1, 0));
    countBlocks(K.n, whole, ...rows, a, b, c);
    const first = { ...allocateMatrix(workspace, n, accumulate(workspace, a, n)), columnStart: a };
    const coupling = { ...allocateGeneral(workspace, m, n, accumulate(workspace, b, n)), columnStart: b };
    const last = { ...allocateMatrix(workspace, m, accumulate(workspace, c, m)), columnStart: c };
    const [intoA, intoB, intoC] = [first, coupling, last].map((block) => placeColumns(workspace, block));
    const next = workspace.ints(n);
    workspace.copy(next, b, 4 * n);
    writeBlocks(K.n, whole, found.sign, ...rows, intoA, intoB, intoC, next);

    const A = unloadMatrix(workspace, first);
    const inverseDiagonal = new Float64Array(n);
    for (let j = 0; j < n; j++) inverseDiagonal[j] = 1 / A.values[A.columnStart[j]];
    const sums = workspace.doubles(m, 0);
    addWeightedSquares(n, intoB, workspace.put(inverseDiagonal), sums);
    const schurDiagonal = workspace.f64(sums, m).slice();
    const [B, C] = [unloadGeneral(workspace, coupling), unloadMatrix(workspace, last)];
    return { ...found, A, B, C, inverseDiagonal, schurDiagonal };
  });
}
