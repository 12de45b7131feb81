// −B·A⁻¹·Bᵀ for a sparse B. Only the supernodes above its entries take part, and each tree of them gives a dense block.
import { type Factor, IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { fromTriplets } from "@ichol/sparse";
import { allocateMatrix, loadMatrix, permuteLoaded, unloadMatrix } from "@ichol/sparse/internal";
import { type Address, requireMemory, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { condensationKernels } from "../generated/condensation.js";
import type { FactorContents } from "../object/description.js";
import { FactorObject } from "../object/factor.js";
import { union } from "./growth.js";
import { type OpenLdl, supernodeAt, withLdl } from "./open.js";

/** A supernode that takes part. */
interface Front {
  /** The rows of B that its subtree has entries in, in ascending order. */
  rows: Int32Array;
  /** The columns of B that are its pivots. */
  readonly columns: number[];
  readonly children: number[];
  /** Its numbers, from its elimination to that of its parent. */
  block: Address;
}

/** A dense lower triangle, by columns, and the rows of the result that it is for. */
interface Clique {
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

/** The fronts of each tree, in the order of their supernodes. */
function findFronts(workspace: Workspace, F: OpenLdl, B: SparseMatrix): Map<number, Front>[] {
  const [owner, position, root] = [
    workspace.i32(F.owner, F.n),
    workspace.i32(F.position, F.n),
    workspace.i32(F.root, F.count),
  ];
  const fronts = new Array<Front | undefined>(F.count);
  const addRows = (s: number, rows: Int32Array): Front => {
    const front = (fronts[s] ??= { rows, columns: [], children: [], block: 0 });
    if (front.rows !== rows) front.rows = union(front.rows, rows);
    return front;
  };
  for (let j = 0; j < F.n; j++) {
    const [from, to] = [B.columnStart[j], B.columnStart[j + 1]];
    if (to > from) addRows(owner[position[j]], B.rowIndex.subarray(from, to)).columns.push(j);
  }
  const trees = new Map<number, Map<number, Front>>();
  for (let s = 0; s < F.count; s++) {
    const front = fronts[s];
    if (!front) continue;
    trees.set(root[s], (trees.get(root[s]) ?? new Map<number, Front>()).set(s, front));
    if (root[s] !== s) addRows(supernodeAt(workspace, F, s).parent, front.rows).children.push(s);
  }
  return [...trees.values()];
}

/** Writes the place in `all` of each of `some`. Both ascend. */
function locate(some: Int32Array, all: Int32Array, places: Int32Array): Int32Array {
  for (let k = 0, at = 0; k < some.length; places[k++] = at) while (all[at] < some[k]) at++;
  return places;
}

/** The scratch of all fronts: integers for the rows of B and for those of L, and the doubles of the products. */
type Scratch = Readonly<Record<"target" | "places" | "product", Address>>;

/** Gives supernode s its block, with the entries of B and what its children have left over. */
function assemble(
  workspace: Workspace,
  F: OpenLdl,
  B: SparseMatrix,
  tree: Map<number, Front>,
  s: number,
  { target, places }: Scratch,
): void {
  const front = tree.get(s) as Front;
  const { width, depth, end } = supernodeAt(workspace, F, s);
  const m = front.rows.length;
  front.block = workspace.doubles(m * (width + depth), 0);
  const [block, located] = [workspace.f64(front.block, m * width), workspace.i32(target, m)];
  const [position, scale] = [workspace.i32(F.position, F.n), workspace.f64(F.scale, F.n)];
  for (const j of front.columns) {
    const [from, to, column] = [B.columnStart[j], B.columnStart[j + 1], position[j] - (end - width)];
    locate(B.rowIndex.subarray(from, to), front.rows, located);
    for (let k = from; k < to; k++) block[located[k - from] + m * column] = B.values[k] * scale[j];
  }
  for (const c of front.children) {
    const child = tree.get(c) as Front;
    locate(child.rows, front.rows, located);
    workspace
      .load(condensationKernels)
      .addChild(F.record, c, child.rows.length, child.block, target, m, front.block, places);
    workspace.free(child.block);
  }
}

function condenseTree(
  workspace: Workspace,
  F: OpenLdl,
  B: SparseMatrix,
  tree: Map<number, Front>,
  scratch: Scratch,
): Clique {
  const { rows } = [...tree.values()][tree.size - 1];
  const order = rows.length;
  requireMemory(16 * order * order, `The Schur complement, which is dense on ${order} unknowns,`);
  const S = workspace.doubles(order * order, 0);
  for (const [s, front] of tree) {
    assemble(workspace, F, B, tree, s, scratch);
    const m = front.rows.length;
    const room = workspace.doubles(m * (supernodeAt(workspace, F, s).width + (m < order ? m : 0)));
    locate(front.rows, rows, workspace.i32(scratch.target, m));
    workspace
      .load(condensationKernels)
      .eliminateFront(F.record, s, m, front.block, scratch.target, S, order, room, scratch.product);
    workspace.free(room);
  }
  if (!Number.isFinite(vectorsOf(workspace, order * order).largest(S))) {
    throw new IcholError("not-finite", "The Schur complement overflowed. Scale the matrix.");
  }
  return { rows, values: workspace.f64(S, order * order).slice() };
}

function sumOf(n: number, cliques: readonly Clique[]): SymmetricMatrix {
  const length = cliques.reduce((sum, { rows }) => sum + (rows.length * (rows.length + 1)) / 2, 0);
  const [rows, columns, values] = [new Int32Array(length), new Int32Array(length), new Float64Array(length)];
  let at = 0;
  for (const clique of cliques) {
    const order = clique.rows.length;
    for (let j = 0; j < order; at += order - j++) {
      rows.set(clique.rows.subarray(j), at);
      columns.fill(clique.rows[j], at, at + order - j);
      values.set(clique.values.subarray(j + j * order, order + j * order), at);
    }
  }
  return fromTriplets({ n, rows, columns, values, stored: "lower" });
}

/** The blocks of K = [A Bᵀ; B C], once each row i has moved to `position[i]`. A has order `size`. */
export function splitMatrix(
  K: SymmetricMatrix,
  position: Int32Array,
  size: number,
): { A: SymmetricMatrix; B: SparseMatrix; C: SymmetricMatrix } {
  return withWorkspace((workspace) => {
    const { n, entries, columnStart, rowIndex, values } = permuteLoaded(
      workspace,
      loadMatrix(workspace, K),
      workspace.put(position),
    );
    const room = allocateMatrix(workspace, n, entries);
    const { copyRows } = workspace.load(condensationKernels);
    const block = (top: number, bottom: number, left: number, columns: number): SymmetricMatrix => {
      const length = copyRows(
        columns,
        columnStart + 4 * left,
        rowIndex,
        values,
        top,
        bottom,
        room.columnStart,
        room.rowIndex,
        room.values,
      );
      return unloadMatrix(workspace, { ...room, n: columns, entries: length });
    };
    const { n: columns, ...B } = block(size, n, 0, size);
    return { A: block(0, size, 0, size), B: { rows: n - size, columns, ...B }, C: block(size, n, size, n - size) };
  });
}

/** −B·A⁻¹·Bᵀ, for the factor that `cholesky` or `ldl` has made of A. */
export function condense(factor: Factor, B: SparseMatrix): SymmetricMatrix {
  const cliques = withLdl(FactorObject.contentsOf(factor) as FactorContents, (workspace, F) => {
    const product = workspace.doubles(workspace.load(condensationKernels).scratchLength());
    const scratch = { target: workspace.ints(B.rows), places: workspace.ints(F.n), product };
    return findFronts(workspace, F, B).map((tree) => withWorkspace((own) => condenseTree(own, F, B, tree, scratch)));
  });
  return sumOf(B.rows, cliques);
}
