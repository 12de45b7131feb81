// How threads share a sweep with a banded triangle, such as that of a grid in natural order.
//
// The columns are cut into segments of `period`, the lines or planes of the grid, and each segment into lanes of
// `width`. From one segment to the next the lanes move left by `skew`, so that no column updates a row of an earlier
// lane. A lane then waits only for the one before it, and keeps `lag` segments behind, so that the two never touch the
// same row at once and every row gets its updates in a fixed order.
import type { Address, Workspace } from "@ichol/wasm/internal";
import { lanesLayout, sweepsKernels } from "../generated/sweeps.js";
import type { Columns } from "./triangle.js";

/** In narrower lanes, threads would spend more on signals than they save. */
const leastWidth = 128;
const mostLanes = 64;

/** In narrower lanes, the processor would prefetch as much of its neighbours' columns as of its own. */
const leastUnpackedWidth = 2048;

/** The 32-bit words of a cache line. The plan takes one line, and so does each lane's counter. */
const lineWords = 16;

interface Plan {
  readonly count: number;
  readonly period: number;
  readonly width: number;
  readonly skew: number;
  readonly lag: number;
}

/** Lanes for several threads, if the pattern allows a gain. */
function planLanes(workspace: Workspace, n: number, { columnStart, rowIndex }: Columns): Plan | undefined {
  const threads = workspace.partsFor(n);
  if (threads === 1) return undefined;
  const { bandwidthOf, firstBreak, skewOf } = workspace.load(sweepsKernels);
  const bandwidth = bandwidthOf(n, columnStart, rowIndex);
  const period = firstBreak(n, columnStart, rowIndex, bandwidth / 3);
  const abreast = Math.min(threads, Math.floor(period / leastWidth));
  const lag = Math.ceil(bandwidth / period);
  const segments = Math.ceil(n / period);
  if (abreast < 2 || lag > 4 || segments < 4 * (lag + 1)) return undefined;

  const skew = skewOf(n, columnStart, rowIndex, period);
  const width = Math.ceil(period / abreast);
  const count = Math.ceil((period + skew * (segments - 1)) / width);
  const overlap = 4 * (lag + 1) * skew <= width;
  const slack = Math.min(4, Math.floor(segments / 128)); // Keeps the threads out of each other's cache lines.
  return overlap && count <= mostLanes ? { count, period, width, skew, lag: lag + slack } : undefined;
}

export class Lanes {
  readonly count: number;
  /** L as the kernels take it: for narrow lanes, a copy that is sorted by lane. */
  readonly columns: Columns;
  private readonly workspace: Workspace;
  private readonly n: number;
  private readonly block: Address;
  /** The copies of weights that go with a copy of L. */
  private readonly packed?: Map<Address, Address>;

  constructor(workspace: Workspace, n: number, L: Columns, valueBytes: number) {
    const single: Plan = { count: 1, period: n, width: n, skew: 0, lag: 0 };
    const { count, period, width, skew, lag } = planLanes(workspace, n, L) ?? single;
    const segments = n && Math.ceil(n / period);
    [this.workspace, this.n, this.count, this.columns] = [workspace, n, count, L];
    this.block = workspace.ints(lineWords * (1 + count));
    workspace.write(lanesLayout, this.block, { n, period, segments, width, skew, lag, moves: 0 });
    if (count === 1 || width >= leastUnpackedWidth) return;

    const from = [L.columnStart, L.rowIndex, L.values] as const;
    const [columnStart, rowIndex, values] = from.map((block) => workspace.allocate(workspace.heap.sizeOf(block)));
    const { packColumns } = workspace.load(sweepsKernels);
    const moves = workspace.ints(count * segments);
    packColumns(this.block, count, moves, valueBytes, ...from, columnStart, rowIndex, values);
    this.columns = { columnStart, rowIndex, values };
    this.packed = new Map();
  }

  /** Weights that never change, in the order of `columns`. */
  arrange(weights: Address): Address {
    const { workspace, packed } = this;
    if (packed && !packed.has(weights)) {
      const copy = workspace.doubles(this.n);
      workspace.parallel(sweepsKernels, "packVector", this.count, this.block, weights, copy);
      packed.set(weights, copy);
    }
    return packed?.get(weights) ?? weights;
  }

  /** Sets the lanes back to their start, and returns the block that the kernels take. */
  restart(): Address {
    if (this.count > 1) this.workspace.i32(this.block, lineWords * (1 + this.count)).fill(0, lineWords);
    return this.block;
  }
}
