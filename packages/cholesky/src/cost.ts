// What a complete factor costs, in the work of `Estimate`. The constants are fitted to the times of twenty matrices.
import type { Estimate, SymmetricMatrix } from "@ichol/core";
import { entriesOf } from "@ichol/sparse/internal";

/** The order of a factor, the entries of its L, and its floating-point operations. */
export interface Extent {
  readonly n: number;
  readonly entries: number;
  readonly flops: number;
}

/** The cost of a factor of a known size, after `analysis` work to find that. */
export function costOf({ n, entries, flops }: Extent, bytes: number, analysis = 0): Estimate {
  const setup = analysis + 130 * n + 2.5 * entries + 0.068 * flops;
  return { bytes, setup, application: 12 * n + 1.3 * entries, strength: Infinity, revealsError: true };
}

/** The cost in single precision, where the dense work and the memory are halved, and a few steps restore the digits. */
export function inSingle({ bytes, setup, application }: Estimate, { entries, flops }: Extent): Estimate {
  return {
    bytes: bytes - 4 * entries,
    setup: setup - 0.034 * flops - entries,
    application: application - 0.4 * entries,
    strength: Infinity,
    iterationsPerDigit: 0.6,
  };
}

export function orderingWork(A: SymmetricMatrix): number {
  return 250 * A.n + 6 * entriesOf(A);
}

/** A guess, for a factor that is bounded by a `band`, or else ordered to be like that of a plane mesh. */
export function guess(A: SymmetricMatrix, band?: Omit<Extent, "n">): Estimate {
  const [n, entries] = [A.n, entriesOf(A)];
  const bytes = 28 * entries + 64 * n; // For the analysis.
  if (band) return costOf({ ...band, n }, bytes, 5 * entries);
  // Trees and chains cause next to no fill, so only the edges that close cycles count.
  const meshed = Math.min(entries, 3 * Math.max(entries - 2 * n, 0));
  return costOf({ n, entries: entries + 4 * meshed, flops: 2 * meshed ** 1.5 }, bytes, orderingWork(A));
}
