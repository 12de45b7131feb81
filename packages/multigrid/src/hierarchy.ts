import { IcholError, type Preconditioner } from "@ichol/core";
import { factorWith } from "@ichol/core/internal";
import type { Model } from "@ichol/model/internal";
import type { LoadedMatrix, StoredBlocks } from "@ichol/sparse/internal";
import { type Address, release, type Store, type Workspace } from "@ichol/wasm/internal";
import type { Earlier } from "./aggregates.js";
import { Budget } from "./budget.js";
import { finestStage } from "./finest.js";
import type { Arrays, Level, LevelSummary, Stage } from "./level.js";
import type { Settings } from "./options.js";
import { type FactorSmoother, factorSmoother } from "./smoothers.js";

/** All that the cycle needs, between calls. It is the hierarchy of sign·U·A·U. */
export interface Hierarchy {
  readonly sign: number;
  readonly levels: readonly Level[];
  /** One for each level, unless Gauss-Seidel smooths. */
  readonly smoothers: readonly FactorSmoother[];
  readonly coarsest: LevelSummary;
  readonly coarsestSolver: Preconditioner;
  /** The arrays of each level, as `DEPTH NAME`, and `units`, the diagonal of U, if that is not the identity. */
  readonly store: Store<string>;
  readonly ownBlocks?: StoredBlocks;
  readonly notes: readonly string[];
}

/** A level that keeps more than this of the nodes of the one above it is not worth its work. */
const stalledShare = 0.8;

/** Where coarsening stalls, a level of up to so many unknowns is factored whole. */
const largestStalled = 4000;

export function arraysOf(stored: Record<string, Address>, depth: number): Arrays {
  const own = Object.entries(stored).filter(([key]) => key.startsWith(`${depth} `));
  return Object.fromEntries(own.map(([key, address]) => [key.split(" ")[1], address])) as Arrays;
}

export function bytesOf(preconditioner: Preconditioner): number {
  return "bytes" in preconditioner ? Number(preconditioner.bytes) || 0 : 0;
}

/** In space, the work of a complete factor grows with the square of its order. A level of blocks gains more by one. */
function coarsestOrderFor({ entries, blockSize }: LevelSummary): number {
  return Math.max(200, (blockSize > 1 ? 1.3 : 1) * Math.sqrt(entries));
}

function hasStalled(level: LevelSummary, next: LevelSummary): boolean {
  return next.n / next.blockSize > (stalledShare * level.n) / level.blockSize;
}

function stalled(depth: number, level: LevelSummary, next: LevelSummary): IcholError {
  const [before, after] = [level, next].map(({ n, blockSize }) => n / blockSize);
  const message = `Multigrid's coarsening stalled on level ${depth + 1}, where ${before} nodes gave ${after} aggregates. Use a factorization for this matrix.`;
  return new IcholError("breakdown", message);
}

function earlierAggregates(workspace: Workspace, earlier?: Hierarchy): Earlier[] {
  const stored = earlier ? workspace.open(earlier.store) : {};
  return earlier?.levels.map(({ partition }, depth) => ({ ...arraysOf(stored, depth), partition })) ?? [];
}

/** Coarsens until a stage is small enough to be factored. */
function coarsenAll(
  first: Stage,
  order: number,
  earlier: Earlier[],
): { levels: Level[]; arrays: Arrays[]; last: Stage } {
  const [levels, arrays]: [Level[], Arrays[]] = [[], []];
  let last = first;
  for (let stalls = 0; last.n > order;) {
    const made = last.coarsen(earlier[levels.length]);
    // Nodes that hang on held ones stay single for one level, and are left to the smoother on the next.
    stalls = hasStalled(last, made.next) ? stalls + 1 : 0;
    if (stalls > 1 && made.next.n > largestStalled) throw stalled(levels.length, last, made.next);
    if (stalls > 1) order = Infinity;
    levels.push(made.level);
    arrays.push(made.arrays);
    last = made.next;
  }
  return { levels, arrays, last };
}

export function releaseHierarchy({ store, ownBlocks, smoothers, coarsestSolver }: Hierarchy): void {
  store.release();
  ownBlocks?.store.release();
  for (const { factor } of smoothers) release(factor);
  release(coarsestSolver);
}

/** The set-up. It keeps the aggregates of an `earlier` hierarchy wherever they fit. */
export function buildHierarchy(
  workspace: Workspace,
  A: LoadedMatrix,
  model: Model,
  settings: Settings,
  earlier?: Hierarchy,
): Hierarchy {
  const budget = new Budget(settings.maxMemory);
  workspace.defer(() => budget.freeUnlessKept());
  const { stage, sign, units, ownBlocks, notes } = finestStage(workspace, budget, A, model);
  const order = settings.coarsestOrder ?? coarsestOrderFor(stage);
  const { levels, arrays, last } = coarsenAll(stage, order, earlierAggregates(workspace, earlier));

  const smoothers: FactorSmoother[] = [];
  for (const [depth, level] of levels.entries()) {
    if (settings.smoother === "gauss-seidel") break;
    smoothers.push(factorSmoother(level, arrays[depth], settings.smoother));
    budget.own(() => release(smoothers[depth].factor));
    budget.take(bytesOf(smoothers[depth].factor));
  }
  budget.require(40 * last.entries);
  const coarsestSolver = factorWith(settings.coarsest, last.toMatrix());
  budget.own(() => release(coarsestSolver));
  budget.take(bytesOf(coarsestSolver));
  budget.keep();

  const kept: Record<string, Address> = units ? { units } : {};
  arrays.forEach((own, depth) =>
    Object.entries(own).forEach(([name, address]) => (kept[`${depth} ${name}`] = address)),
  );
  const coarsest = { n: last.n, blockSize: last.blockSize, entries: last.entries };
  return { sign, levels, smoothers, coarsest, coarsestSolver, store: workspace.keep(kept), ownBlocks, notes };
}
