// Block Lanczos with full reorthogonalization and thick restarts.
// R. Grimes, J. Lewis and H. Simon, SIAM J. Matrix Anal. Appl. 15 (1994); K. Wu and H. Simon, ibid. 22 (2000).
import { type Block, withWorkspace } from "@ichol/wasm/internal";
import { dot } from "../blocks/small.js";
import { type BlockMap, columnsOf } from "../blocks/space.js";
import { hasDiagonalMass } from "../pencil/pencil.js";
import { lowEigenvalue } from "../residuals.js";
import type { Search } from "../search.js";
import { Relation, type RitzPair } from "./relation.js";
import type { Change, Transformation } from "./transformation.js";

/** An inverse's eigenvalues below this fraction of its largest are lost in rounding, and wait until that one is locked. */
const resolution = 1e-6;

export interface LanczosTask {
  readonly transformation: Transformation;
  /** The vectors that are known, and the distances of their values in ascending order. */
  readonly locked: Block;
  readonly distances: readonly number[];
  /** It seeks at least `wanted` pairs, and up to `most` if they would displace locked ones. */
  readonly wanted: number;
  readonly most: number;
  /** The vectors of a block. They start at random, but for the first if there is a `start`. */
  readonly width: number;
  readonly start?: Float64Array;
  readonly tolerance: number;
  /** Whether rounding errors of the vectors could spoil their residuals, as in the rows of penalties. */
  readonly careful: boolean;
}

/** A Ritz pair in the pencil's terms, with an estimate of its relative residual. */
interface Estimate extends RitzPair {
  readonly lambda: number;
  readonly distance: number;
  readonly error: number;
}

/** The Lanczos vectors that are kept before a restart. Beside a mere product, orthogonalizing against them is dear. */
function basisSize({ wanted, most, transformation }: LanczosTask): number {
  return transformation.shift === undefined ? most + Math.max(most, 20) : most + Math.max(wanted, 50);
}

/** The nearest come first. */
function estimatesOf(search: Search, { shift, distance }: Transformation, pairs: readonly RitzPair[]): Estimate[] {
  const estimates = pairs.map((pair) => {
    const lambda = shift === undefined ? pair.value : shift + 1 / pair.value;
    // The test of a pair weighs the rows, which can raise a plain residual a few times.
    const size = shift === undefined ? Math.max(Math.abs(lambda), lowEigenvalue(search)) / 4 : Math.abs(pair.value);
    return { ...pair, lambda, distance: distance(lambda), error: Math.sqrt(dot(pair.residual, pair.residual)) / size };
  });
  return estimates.sort((a, b) => a.distance - b.distance);
}

/** The pairs to converge: the wanted ones, or if some of those are not resolved, the ones that hide them. */
function soughtPairs(pairs: readonly Estimate[], { transformation, distances, wanted, most }: LanczosTask): Estimate[] {
  const { shift, reach, count } = transformation;
  const largest = pairs.reduce((size, { value }) => Math.max(size, Math.abs(value)), 0);
  return pairs
    .filter(
      ({ value, distance }) => distance < reach && (shift === undefined || Math.abs(value) > resolution * largest),
    )
    .filter(({ distance }, k) => k < wanted || (k < most && distance < distances[count - 1 - k]));
}

/**
 * An inverse's image of a Ritz vector has no part in the null space of M, and less of the errors that K would magnify.
 * The relation gives the image, unless the task must be `careful` of rounding errors.
 */
function writeVectors(
  search: Search,
  task: LanczosTask,
  T: BlockMap,
  relation: Relation,
  pairs: Estimate[],
  X: Block,
): void {
  if (task.transformation.shift === undefined) return search.space.copy(relation.restart(pairs), X);
  if (!task.careful) return relation.writeImages(pairs, X);
  const Y = relation.restart(pairs);
  for (let j = 0; j < Y.columns; j += task.width) {
    const to = Math.min(j + task.width, Y.columns);
    T(columnsOf(Y, j, to), columnsOf(X, j, to));
  }
}

/**
 * An image has no part in the null space of M, which would grow from step to step and then spoil the inner products. In
 * buckling it also meets the constraints among the rows of K, without which K is no inner product.
 */
function writeStart({ space, pencil }: Search, task: LanczosTask, T: BlockMap, W: Block, scratch: Block): void {
  space.randomize(W);
  if (task.start) space.view(W, 0).set(task.start);
  if (pencil.kind !== "buckling" && hasDiagonalMass(pencil)) return;
  space.copy(W, scratch);
  T(scratch, W);
}

/**
 * Iterates until the sought pairs have converged, or the search must end, and writes their vectors to the first columns
 * of X. Returns how many there are, which is 0 if no eigenvalue is left, or else a change that the transformation proposes.
 */
export function lanczos(search: Search, task: LanczosTask, X: Block): number | Change {
  const { space, pencil, monitor } = search;
  const { transformation, wanted, locked, width, tolerance } = task;
  return withWorkspace((workspace) => {
    const T = transformation.bind(workspace, width);
    const S = space.create(workspace, Math.min(locked.columns + basisSize(task), pencil.n) + 2 * width);
    const scratch = space.create(workspace, width);
    space.copy(locked, S);
    writeStart(search, task, T, columnsOf(S, locked.columns, locked.columns + width), scratch);
    const relation = new Relation(space, T, S, locked.columns, scratch);
    if (relation.isExhausted) return 0;
    for (let work = 0, converged = 0, error = 1; ;) {
      relation.extend();
      const goesOn =
        monitor.record(locked.columns + converged, error) && !relation.isExhausted && !transformation.isTooSlow?.();
      // The small eigenproblem waits until the steps since the last one have cost as much as it does.
      work += width * pencil.n * (relation.order + 20);
      if (goesOn && !relation.isFull && (relation.order < wanted || work < 2 * relation.order ** 3)) continue;
      work = 0;
      const pairs = estimatesOf(search, transformation, relation.ritzPairs());
      const sought = soughtPairs(pairs, task);
      converged = sought.filter((pair) => pair.error <= tolerance).length;
      error = Math.max(0, ...sought.map((pair) => pair.error));
      // Ritz values that are beyond reach can still come within it.
      const mayGrow =
        sought.length < wanted && !relation.isFull && pairs[sought.length]?.distance >= transformation.reach;
      if (!goesOn || (converged === sought.length && !mayGrow)) {
        writeVectors(search, task, T, relation, sought, X);
        return sought.length;
      }
      if (!relation.isFull) continue;
      const change = transformation.propose?.(
        pairs.slice(0, wanted + 4).map(({ lambda }) => lambda),
        error,
      );
      if (change) return change;
      relation.restart(pairs.slice(0, (Math.max(wanted, sought.length) + relation.order) >> 1));
    }
  });
}
