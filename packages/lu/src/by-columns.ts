// The complete factor of a matrix with very little fill, such as a circuit's.
import type { Address, Store, Workspace } from "@ichol/wasm/internal";
import type { Decomposition, OpenDecomposition } from "./decomposition.js";
import { columnEliminationLayout, columnsKernels, reachLayout } from "./generated/columns.js";
import { patternKernels } from "./generated/pattern.js";
import type { Matched } from "./matching.js";
import { copyBlocks, doublesIn, reload, type Scaled, type Square } from "./matrix.js";
import { type Blocks, matchedRows, sortByBlock } from "./pattern.js";
import {
  allocateNumbers,
  fillTriangles,
  joinTriangles,
  openTriangles,
  type PatternBlock,
  Triangle,
} from "./triangles.js";

/** The matched entry stays the pivot while it is at least this part of the largest in its column. */
const threshold = 0.03;

/** Old pivots serve new values while no term of L·U is above this. The entries of the scaled matrix are below 2. */
const largestStable = 1e5;

/** What all the factors with the same pivots share. */
interface SharedPivots {
  readonly complex: boolean;
  readonly n: number;
  readonly entries: number;
  readonly ordering: string;
  readonly store: Store<PatternBlock | "columnStart" | "rowIndex" | "rowPlace">;
}

class ByColumns implements Decomposition {
  readonly zeroPivots = [];
  readonly complex: boolean;
  readonly n: number;
  readonly entries: number;
  readonly ordering: string;
  readonly bytes: number;

  constructor(
    private readonly shared: SharedPivots,
    private readonly numbers: Store<"numbers">,
    readonly leastPivot: number,
  ) {
    ({ complex: this.complex, n: this.n, entries: this.entries, ordering: this.ordering } = shared);
    this.bytes = shared.store.bytes + numbers.bytes;
  }

  open(workspace: Workspace): OpenDecomposition {
    return openTriangles(workspace, this, workspace.open(this.shared.store), workspace.open(this.numbers).numbers);
  }

  again(workspace: Workspace, A: Square): [Decomposition, Scaled] | undefined {
    const kept = workspace.open(this.shared.store);
    const numbers = allocateNumbers(workspace, this, this.entries);
    const B = reload(workspace, A, kept, numbers);
    if (!B) return undefined;
    const [values, x] = [numbers + 8 * B.n, workspace.doubles(doublesIn(B, 2 * B.n))];
    // prettier-ignore
    const leastPivot = workspace.load(columnsKernels).recomputeColumns(
      Number(B.complex), B.n, B.columnStart, B.rowIndex, B.values, kept.rowPlace, kept.columnOrder, kept.first,
      kept.lowerStart, kept.lowerRow, kept.upperStart, kept.upperRow, largestStable, values, x,
    );
    if (!(leastPivot > 0)) return undefined;
    return [new ByColumns(this.shared, workspace.keep({ numbers }), leastPivot), B];
  }

  release(): void {
    this.numbers.release();
  }
}

export interface ColumnPlan {
  readonly blocks: Blocks;
  /** A fill-reducing order of the columns, and its name. */
  readonly order: Address;
  readonly ordering: string;
  /** The entries that each triangle is expected to have. */
  readonly triangleEntries: number;
}

function reachRecord(workspace: Workspace, n: number, rowPlace: Address): Address {
  const [seenBy, prunedEnd, path, next, above, below] = [-1, -1, 0, 0, 0, 0].map((fill) => workspace.ints(n, fill));
  return workspace.record(reachLayout, {
    rowPlace,
    seenBy,
    prunedEnd,
    path,
    next,
    above,
    below,
    aboveCount: 0,
    belowCount: 0,
  });
}

/** Factors the diagonal blocks with threshold pivoting. Returns nothing if it meets a pivot of zero. */
export function factorByColumns(
  workspace: Workspace,
  B: Matched,
  plan: ColumnPlan,
  maxMemory: number,
): Decomposition | undefined {
  const { complex, n, columnStart, rowIndex } = B;
  const { columnOrder, first } = sortByBlock(workspace, n, plan.blocks, plan.order);
  const { permutation: rowOrder, position: rowPlace } = matchedRows(workspace, B, columnOrder);
  const [L, U] = [0, 1].map(() => new Triangle(workspace, B, plan.triangleEntries + n));
  const inverses = workspace.doubles(doublesIn(B, n));
  const record = workspace.record(columnEliminationLayout, {
    ...{ complex, n, start: columnStart, row: rowIndex, value: B.values, rowOrder, columnOrder, first, threshold },
    ...{ L: L.record, U: U.record, inverses, leastPivot: Infinity },
    reach: reachRecord(workspace, n, rowPlace),
    x: workspace.doubles(doublesIn(B, n), 0),
  });
  const leastPivot = (): number => workspace.read(columnEliminationLayout, record).leastPivot;
  const isRegular = fillTriangles(B, [L, U], maxMemory, (from, to) => {
    const next = workspace.load(columnsKernels).computeColumns(record, from, to);
    return leastPivot() > 0 ? next : -1;
  });
  if (!isRegular) return undefined;

  workspace.load(patternKernels).renumber(L.entriesBefore(n), L.row, rowPlace);
  const { pattern, numbers, entries } = joinTriangles(workspace, B, [L, U], inverses);
  const store = workspace.keep({ ...pattern, ...copyBlocks(workspace, B), first, rowOrder, rowPlace, columnOrder });
  return new ByColumns(
    { complex, n, entries, ordering: plan.ordering, store },
    workspace.keep({ numbers }),
    leastPivot(),
  );
}
