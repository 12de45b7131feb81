import type { Address } from "@ichol/wasm/internal";
import type { ConeBlock, EntryRange, Matrix } from "./cone/block.js";
import type { Cone } from "./cone/cone.js";
import { countEntries, type Piece } from "./pieces.js";
import type { ScaledConstraint } from "./scaled.js";
import { entriesLayout } from "./generated/sdp.js";

/** Where the entries of one constraint in one block are in the table, and all those of that block. */
export interface PlacedPiece extends EntryRange {
  readonly block: ConeBlock;
  readonly ofBlock: EntryRange;
}

/** The map 𝒜(X) = (Aᵢ•X) and its adjoint, over one table of entries that is sorted by block and then by constraint. */
export class Constraints {
  readonly m: number;
  /** The entries of each block. */
  readonly ranges: readonly EntryRange[];
  /** The entries of each constraint. */
  readonly pieces: readonly PlacedPiece[][];
  private readonly cone: Cone;
  private readonly vector: Address;

  constructor(cone: Cone, constraints: readonly ScaledConstraint[]) {
    const { workspace } = cone.tools;
    this.cone = cone;
    this.m = constraints.length;
    this.vector = workspace.doubles(this.m);

    const byBlock = cone.blocks.map((): [number, Piece][] => []);
    constraints.forEach(({ pieces }, i) => pieces.forEach((piece) => byBlock[piece.block].push([i, piece])));
    const total = constraints.reduce((count, { pieces }) => count + countEntries(pieces), 0);
    const [constraint, row, column] = [workspace.ints(total), workspace.ints(total), workspace.ints(total)];
    const value = workspace.doubles(total);
    const table = workspace.record(entriesLayout, { constraint, row, column, value });
    const [owners, rows, columns] = [constraint, row, column].map((address) => workspace.i32(address, total));
    const values = workspace.f64(value, total);

    let end = 0;
    this.pieces = constraints.map(() => []);
    this.ranges = byBlock.map((members, k) => {
      const range = { table, first: end, end: end + countEntries(members.map(([, piece]) => piece)) };
      for (const [i, { row, column, value }] of members) {
        this.pieces[i].push({ table, first: end, end: end + value.length, block: cone.blocks[k], ofBlock: range });
        for (let e = 0; e < value.length; e++, end++) {
          owners[end] = i;
          rows[end] = row[e];
          columns[end] = column[e];
          values[end] = row[e] === column[e] ? value[e] / 2 : value[e];
        }
      }
      return range;
    });
  }

  /** 𝒜(W). */
  apply(W: Matrix): Float64Array {
    return this.collect((out) => this.applyBlocks(({ offset }) => W + offset, out));
  }

  /** out ← 𝒜(W), for a W whose blocks are made one at a time. */
  applyBlocks(make: (block: ConeBlock, k: number) => Address, out: Address): void {
    const { workspace, kernels } = this.cone.tools;
    workspace.f64(out, this.m).fill(0);
    this.cone.blocks.forEach((block, k) => {
      const { table, first, end } = this.ranges[k];
      if (first < end) kernels.addInnerProducts(table, first, end, make(block, k), block.stride, out);
    });
  }

  /** V += α·Σ yᵢAᵢ. */
  addCombination(V: Matrix, alpha: number, y: Float64Array | Address): void {
    const { workspace, kernels } = this.cone.tools;
    if (typeof y !== "number") workspace.f64(this.vector, this.m).set(y);
    const address = typeof y === "number" ? y : this.vector;
    this.cone.blocks.forEach(({ offset, stride }, k) => {
      const { table, first, end } = this.ranges[k];
      kernels.addCombination(table, first, end, alpha, address, V + offset, stride);
    });
  }

  /** A copy of the m numbers that `write` puts at an address. */
  collect(write: (out: Address) => void): Float64Array {
    write(this.vector);
    return this.cone.tools.workspace.f64(this.vector, this.m).slice();
  }
}
