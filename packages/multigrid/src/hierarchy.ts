import { IcholError, type Preconditioner } from "@ichol/core";
import type { Model } from "@ichol/model/internal";
import type { LoadedMatrix, StoredBlocks } from "@ichol/sparse/internal";
import { type Address, release, type Store, type Workspace } from "@ichol/wasm/internal";
import type { Division, Earlier } from "./aggregates.js";
import { Budget } from "./budget.js";
import { factorWithin, listingBytes } from "./factors.js";
import { finestStage } from "./finest.js";
import type { Arrays, Level, LevelSummary, Stage } from "./level.js";
import type { Settings } from "./options.js";
import { type FactorSmoother, factorSmoother } from "./smoothers.js";
import type { StiffPart } from "./stiff.js";

/** All that the cycle needs, between calls. It is the hierarchy of sign·U·A·U. */
export interface Hierarchy {
  /** The order of A, which is below that of the finest level if components were removed from its nodes. */
  readonly n: number;
  readonly sign: number;
  readonly levels: readonly Level[];
  /** One for each level that Gauss-Seidel does not smooth. */
  readonly smoothers: readonly (FactorSmoother | undefined)[];
  readonly stiffPart?: StiffPart;
  readonly coarsest: LevelSummary;
  readonly coarsestSolver: Preconditioner;
  /** The arrays of each level, as `DEPTH NAME`, and if there are any, the diagonal of U as `units`, and the nodes' `slots`. */
  readonly store: Store<string>;
  readonly ownBlocks?: StoredBlocks;
  readonly fits: boolean;
  readonly notes: readonly string[];
}

/** A level that keeps more than this of the nodes of the one above it is not worth its work. */
const stalledShare = 0.8;

/** Where coarsening stalls, a level of up to so many unknowns is factored whole. */
const largestStalled = 4000;

/** A near-null vector has energy only at the supports. One that has more, beside its diagonal, does not fit the matrix. */
const mostEnergy = 0.25;

export function arraysOf(stored: Record<string, Address>, depth: number): Arrays {
  const own = Object.entries(stored).filter(([key]) => key.startsWith(`${depth} `));
  return Object.fromEntries(own.map(([key, address]) => [key.split(" ")[1], address]));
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

function earlierAggregates(workspace: Workspace, earlier?: Hierarchy): (Earlier | undefined)[] {
  const stored = earlier ? workspace.open(earlier.store) : {};
  return (
    earlier?.levels.map((level, depth) =>
      level.isExact ? undefined : { ...(arraysOf(stored, depth) as Division), partition: level.partition },
    ) ?? []
  );
}

/** Coarsens until a stage is small enough to be factored. */
function coarsenAll(
  first: Stage,
  order: number,
  earlier: (Earlier | undefined)[],
): { levels: Level[]; arrays: Arrays[]; last: Stage } {
  const [levels, arrays]: [Level[], Arrays[]] = [[], []];
  let last = first;
  for (let stalls = 0; last.n > order;) {
    const made = last.coarsen(earlier[levels.length]);
    // Nodes that hang on fixed ones stay single for one level, and are left to the smoother on the next.
    stalls = hasStalled(last, made.next) ? stalls + 1 : 0;
    if (stalls > 1 && made.next.n > largestStalled) throw stalled(levels.length, last, made.next);
    if (stalls > 1) order = Infinity;
    levels.push(made.level);
    arrays.push(made.arrays);
    last = made.next;
  }
  return { levels, arrays, last };
}

export function factorsOf({ smoothers, stiffPart, coarsestSolver }: Hierarchy): Preconditioner[] {
  return [coarsestSolver, ...[stiffPart, ...smoothers].flatMap((part) => part?.factor ?? [])];
}

export function releaseHierarchy(hierarchy: Hierarchy): void {
  hierarchy.store.release();
  hierarchy.ownBlocks?.store.release();
  for (const factor of factorsOf(hierarchy)) release(factor);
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
  const { stage, units, ...finest } = finestStage(workspace, budget, A, model);
  const order = settings.coarsestOrder ?? coarsestOrderFor(stage);
  const { levels, arrays, last } = coarsenAll(stage, order, earlierAggregates(workspace, earlier));

  const { smoother } = settings;
  const smoothers = levels.map((level, depth) =>
    smoother === "gauss-seidel" || level.isExact ? undefined : factorSmoother(budget, level, arrays[depth], smoother),
  );
  budget.require(listingBytes * last.entries);
  const { matrix, largestEnergy } = last.finish();
  const fits = finest.fits && largestEnergy <= mostEnergy;
  const coarsestSolver = factorWithin(budget, matrix, settings.coarsest);
  budget.keep();

  const { slots } = model.nodes;
  const kept: Record<string, Address> = { ...(units && { units }), ...(slots && { slots: workspace.put(slots) }) };
  arrays.forEach((own, depth) =>
    Object.entries(own).forEach(([name, address]) => (kept[`${depth} ${name}`] = address)),
  );
  const coarsest = { n: last.n, blockSize: last.blockSize, entries: last.entries };
  return { ...finest, fits, n: A.n, levels, smoothers, coarsest, coarsestSolver, store: workspace.keep(kept) };
}
