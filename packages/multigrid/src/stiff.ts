// Gauss-Seidel cannot move an unknown that a penalty ties to others, nor turn a stiff part about a hinge, and aggregates
// move too many nodes alike to do so. So the unknowns that are far stiffer than most are solved for exactly, before and
// after each cycle.
import { analyzeCholesky } from "@ichol/cholesky";
import type { Preconditioner } from "@ichol/core";
import { bindPreconditioner } from "@ichol/krylov/internal";
import { measureStencil, sampleOf } from "@ichol/model/internal";
import { submatrix } from "@ichol/sparse";
import { unloadMatrix, viewMatrix } from "@ichol/sparse/internal";
import { type Address, type BoundMap, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { Budget } from "./budget.js";
import { counted } from "./factors.js";
import { subsetKernels } from "./generated/subset.js";
import type { Scaled } from "./units.js";

export interface StiffPart {
  readonly unknowns: Int32Array;
  readonly factor: Preconditioner;
}

/** An unknown is stiff if its diagonal entry is so many times the median. */
const leastContrast = 300;

/** The factor's entries and operations, for each entry of the matrix. Larger ones belong to a bulky part, which has no hinges. */
const most = { entries: 2, flops: 600 };

/** Aggregates suffice for a scalar matrix, unless its stiff unknowns push each other, as three in one tie do. */
const leastContraryShare = 0.1;

/** The stiff unknowns, apart from those that a penalty fixes. */
function findStiff(workspace: Workspace, { B, rowSums }: Scaled): Int32Array {
  const { listStiff, isFixed } = workspace.load(subsetKernels);
  const list = workspace.ints(B.n);
  const [{ columnStart, values }, sums] = [viewMatrix(workspace, B), workspace.f64(rowSums, B.n)];
  const free = sampleOf(B.n, 200).filter((j) => !isFixed(values[columnStart[j]], sums[j]));
  const median = Float64Array.from(free, (j) => values[columnStart[j]]).sort()[free.length >> 1] ?? Infinity;
  return workspace.i32(list, listStiff(B.n, B.columnStart, B.values, rowSums, leastContrast * median, list)).slice();
}

/** The factor of the stiff unknowns of a matrix with `size` unknowns a node, if there are any and it is small. */
export function factorStiffPart(budget: Budget, scaled: Scaled, size: number): StiffPart | undefined {
  const { B } = scaled;
  return withWorkspace((workspace) => {
    const unknowns = findStiff(workspace, scaled);
    if (unknowns.length === 0) return undefined;
    if (size === 1 && measureStencil(viewMatrix(workspace, B), 1, unknowns).contraryShare < leastContraryShare)
      return undefined;

    if (!budget.allows(36 * B.entries)) return undefined;
    const S = submatrix(unloadMatrix(workspace, B), unknowns);
    const analysis = analyzeCholesky(S, { repair: true });
    const isSmall = analysis.entries <= most.entries * B.entries && analysis.flops <= most.flops * B.entries;
    // The levels come first if the memory is short.
    if (!isSmall || !budget.allows(analysis.bytes + 24 * B.entries)) return undefined;
    return { unknowns, factor: counted(budget, analysis.factor()) };
  });
}

/** The cycle between two exact solves for the stiff unknowns. `multiply` is the product with the matrix, of order n. */
export function withStiffPart(
  workspace: Workspace,
  n: number,
  { unknowns, factor }: StiffPart,
  cycle: BoundMap,
  multiply: BoundMap,
): BoundMap {
  const { takeFromSlots, putInSlots } = workspace.load(subsetKernels);
  const vectors = vectorsOf(workspace, n);
  const count = unknowns.length;
  const [slots, s, y] = [workspace.put(unknowns), workspace.doubles(count), workspace.doubles(count)];
  const [step, residual] = [workspace.doubles(n, 0), vectors.create()];
  const solve = bindPreconditioner(workspace, factor, count);
  const findStep = (r: Address): void => {
    takeFromSlots(0, 1, count, slots, r, s);
    solve(s, y);
    putInSlots(0, 1, count, slots, y, step);
  };
  const findResidual = (r: Address, x: Address): Address => {
    multiply(x, residual);
    vectors.combine(1, r, -1, residual, residual);
    return residual;
  };
  return (r, x) => {
    findStep(r);
    cycle(findResidual(r, step), x);
    vectors.combine(1, x, 1, step, x);
    findStep(findResidual(r, x));
    vectors.combine(1, x, 1, step, x);
    return vectors.dot(r, x);
  };
}
