// The complete factor by dense fronts, on the supernodes that the Cholesky factor of B + Bᵀ would have.
import type { Partition } from "@ichol/cholesky/internal";
import { withInverse } from "@ichol/orderings/internal";
import { type Address, type Store, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { type Decomposition, type OpenDecomposition, requireRoom } from "./decomposition.js";
import { frontEliminationLayout, frontLayout, frontsKernels, pivotRuleLayout, poolLayout } from "./generated/fronts.js";
import { patternKernels } from "./generated/pattern.js";
import { leastMatched, type Matched } from "./matching.js";
import { copyBlocks, copyOf, doublesIn, type KeptPattern, type Loaded, reload, type Scaled } from "./matrix.js";
import { groupEntries, matchedRows } from "./pattern.js";

/** A pivot must be at least this part of the largest entry in its column. */
const threshold = 0.01;

/** The matching serves new values while its entries are at least this part of the largest in their rows. */
const leastKeptMatch = 1e-3;

/** An engine optimizes a kernel only between its calls. */
const frontsAtOnce = 64;

type AnalysisBlock = keyof KeptPattern | "rowOf" | "supernodes" | "groupStart" | "entries" | "rowOrder" | "columnOrder";

/** What the factors of all values on a pattern share. Its orders are those before any pivoting. */
export interface FrontAnalysis extends Pick<Partition, "count" | "rowsLength" | "valuesLength"> {
  readonly ordering: string;
  readonly maxMemory: number;
  readonly store: Store<AnalysisBlock>;
}

/** The memory that the factorization takes if no pivot is delayed. `tallest` is the order of the largest front. */
export function bytesByFronts(A: Loaded, { rowsLength, valuesLength }: Partition, tallest: number): number {
  return (
    8 * doublesIn(A, 2 * valuesLength + 3 * tallest ** 2 + A.entries) + 8 * rowsLength + 20 * A.entries + 100 * A.n
  );
}

export function analyzeFronts(
  workspace: Workspace,
  B: Matched,
  partition: Partition,
  ordering: string,
  maxMemory: number,
): FrontAnalysis {
  const { count, rowsLength, valuesLength } = partition;
  const columns = withInverse(workspace, B.n, workspace.put(partition.permutation));
  const rows = matchedRows(workspace, B, columns.permutation);
  const store = workspace.keep({
    ...copyBlocks(workspace, B),
    rowOrder: rows.permutation,
    columnOrder: columns.permutation,
    ...groupEntries(workspace, B, [rows.position, columns.position], "lesser"),
    rowOf: copyOf(workspace, B.rowOf),
    supernodes: workspace.put(partition.table),
  });
  return { count, rowsLength, valuesLength, ordering, maxMemory, store };
}

/** The kernels' `Pool`, which delayed pivots may outgrow. */
class Pool {
  readonly record: Address;
  address: Address;

  constructor(
    private readonly workspace: Workspace,
    private readonly elementBytes: number,
    capacity: number,
  ) {
    this.address = workspace.allocate(elementBytes * capacity);
    this.record = workspace.record(poolLayout, { address: this.address, capacity, used: 0, needed: 0 });
  }

  get neededBytes(): number {
    return this.elementBytes * this.workspace.read(poolLayout, this.record).needed;
  }

  grow(factor: number): void {
    const { workspace, record } = this;
    const { needed, capacity } = workspace.read(poolLayout, record);
    if (needed <= capacity) return;
    this.address = workspace.resize(this.address, this.elementBytes * Math.ceil(factor * needed));
    workspace.write(poolLayout, record, { address: this.address, capacity: Math.ceil(factor * needed) });
  }

  /** Its block, cut to what is used. */
  finish(): Address {
    return this.workspace.resize(this.address, this.elementBytes * this.workspace.read(poolLayout, this.record).used);
  }
}

type Elimination = Record<keyof typeof frontEliminationLayout.fields, number>;

/** Computes all the fronts, and returns the kernels' record as they have left it, and the factor's pools. */
function eliminate(workspace: Workspace, B: Scaled, analysis: FrontAnalysis, negligible: number): Elimination {
  const { complex, n } = B;
  const { count } = analysis;
  const { computeFronts, denseScratchLength } = workspace.load(frontsKernels);
  const size = 8 * doublesIn(B, 1);
  const spare = 1.05; // For a few delayed pivots.
  const values = new Pool(workspace, size, Math.ceil(spare * 2 * analysis.valuesLength));
  const indices = new Pool(workspace, 4, Math.ceil(spare * 2 * (n + analysis.rowsLength)));
  const [rowPivot, columnPivot, zeros, waiting, localRow, localColumn, target] = Array.from({ length: 7 }, () =>
    workspace.ints(n),
  );
  const stack = new Pool(workspace, size, 4 * n);
  const record = workspace.record(frontEliminationLayout, {
    ...workspace.open(analysis.store),
    ...{ complex, value: B.values, values: values.record, indices: indices.record, stack: stack.record },
    ...{ rowPivot, columnPivot, zeros, waiting, localRow, localColumn, target, seenBy: workspace.ints(n, -1) },
    ...{ pivots: 0, factorEntries: 0, zeroCount: 0, leastPivot: Infinity, waitingCount: 0 },
    rule: workspace.record(pivotRuleLayout, { threshold, negligible }),
    fronts: workspace.allocate(count * frontLayout.bytes),
    inverses: workspace.allocate(size * n),
    scratch: workspace.doubles(denseScratchLength()),
  });
  for (let s = 0; s < count;) {
    const to = Math.min(s + frontsAtOnce, count);
    s = computeFronts(record, s, to);
    if (s === to) continue;
    requireRoom(values.neededBytes + indices.neededBytes + stack.neededBytes, analysis.maxMemory);
    values.grow(1.25);
    indices.grow(1.25);
    stack.grow(1.5);
  }
  return { ...workspace.read(frontEliminationLayout, record), values: values.finish(), indices: indices.finish() };
}

/** The decomposition in which pivots up to `negligible` count as zero. */
export function factorByFronts(B: Scaled, analysis: FrontAnalysis, negligible: number): Decomposition {
  const { complex, n } = B;
  const { count, ordering } = analysis;
  return withWorkspace((workspace) => {
    const done = eliminate(workspace, B, analysis, negligible);
    const { fronts, indices, values, inverses } = done;
    workspace.load(frontsKernels).renumberFronts(count, fronts, indices, done.rowPivot, done.columnPivot);
    const planned = workspace.open(analysis.store);
    const orderOf = (pivotOf: Address, before: Address): Address => {
      const order = withInverse(workspace, n, pivotOf).position;
      workspace.load(patternKernels).renumber(n, order, before);
      return order;
    };
    const [rowOrder, columnOrder] = [
      orderOf(done.rowPivot, planned.rowOrder),
      orderOf(done.columnPivot, planned.columnOrder),
    ];
    const [rowScale, columnScale] = [copyOf(workspace, B.rowScale), copyOf(workspace, B.columnScale)];
    const store = workspace.keep({ fronts, indices, values, inverses, rowOrder, columnOrder, rowScale, columnScale });
    return {
      ...{ complex, n, ordering, entries: done.factorEntries, leastPivot: done.leastPivot },
      bytes: store.bytes + analysis.store.bytes,
      zeroPivots: Array.from(workspace.i32(done.zeros, done.zeroCount)),
      open(workspace): OpenDecomposition {
        const blocks = workspace.open(store);
        const { solveByFronts } = workspace.load(frontsKernels);
        const factor = [n, count, blocks.fronts, blocks.indices, blocks.inverses, blocks.values] as const;
        return {
          ...blocks,
          solve: (x, transposed) => solveByFronts(Number(complex), Number(transposed), ...factor, x),
        };
      },
      again(workspace, A) {
        const kept = workspace.open(analysis.store);
        const next = reload(workspace, A, kept);
        if (!next || leastMatched(workspace, next, kept.rowOf) < leastKeptMatch) return undefined;
        return [factorByFronts(next, analysis, negligible), next];
      },
      release: () => store.release(),
    };
  });
}
