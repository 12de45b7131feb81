// The memory of a factorization: what the analysis can tell, and what delayed pivots add.
import { type Partition, structureBytes } from "@ichol/cholesky/internal";
import { IcholError } from "@ichol/core";
import { beyondMaxMemory } from "@ichol/core/internal";
import type { LoadedMatrix } from "@ichol/sparse/internal";
import { memoryLimit, requireMemory, type Workspace } from "@ichol/wasm/internal";
import { ldlKernels } from "./generated/ldl.js";

/** The values of L get this much more room than the analysis needs, so that a few delays do not make them move. */
export const spareValues = 1 / 32;

/** A bound on the memory in use at once if no pivot is delayed, with A's. A number has so many `parts`. */
export function plannedBytes(
  workspace: Workspace,
  A: Pick<LoadedMatrix, "n" | "entries">,
  shape: Partition,
  parts: 1 | 2,
): number {
  const { scratchBytes, frontBytes } = workspace.load(ldlKernels);
  const values = 8 * parts * Math.ceil((1 + spareValues) * shape.valuesLength);
  const supernodes = 8 * shape.rowsLength + (56 + frontBytes()) * shape.count + structureBytes(A, shape);
  const matrix = (4 + 16 * parts) * A.entries;
  const vectors = (136 + 48 * parts) * A.n;
  return values + supernodes + matrix + vectors + workspace.threads * scratchBytes(A.n, parts) + 4096;
}

/** Holds a factorization to `maxMemory` and to what WebAssembly can address. */
export class MemoryBudget {
  private readonly limit: number;
  private used = 0;

  constructor(maxMemory = Infinity) {
    this.limit = maxMemory;
  }

  /** The bytes that can still be spent. */
  get left(): number {
    return Math.min(this.limit, memoryLimit) - this.used;
  }

  /** Counts more bytes as used, or throws if they do not fit. */
  spend(more: number): void {
    const bytes = this.used + more;
    const what = `The complete factorization${this.used > 0 ? ", with its delayed pivots," : ""}`;
    requireMemory(bytes, what);
    if (bytes > this.limit) {
      const message = `${what} needs at least ${beyondMaxMemory(bytes, this.limit)}. Raise that.`;
      throw new IcholError("limit-exceeded", message, { argument: "maxMemory", bytes });
    }
    this.used = bytes;
  }
}
