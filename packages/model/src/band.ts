// What a matrix's own numbering offers to a factorization.
import type { Survey, SymmetricMatrix } from "@ichol/core";
import { loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { bandKernels } from "./generated/band.js";
import type { Rows } from "./rows.js";

export type Band = NonNullable<Survey["band"]> & Pick<Survey, "meshWidth">;

/** A diagonal that dominates every row by this much is not that of a diffusion problem. */
const mostDominance = 0.25;

/** `sign` is that of the diagonal. */
export function measureBand(A: SymmetricMatrix, sign: number, { dominance }: Rows): Band {
  return withWorkspace((workspace) => {
    const { n, columnStart, rowIndex, values } = loadMatrix(workspace, A);
    const kernels = workspace.load(bandKernels);
    const isSwept =
      dominance < mostDominance &&
      kernels.isSweptDiffusion(n, columnStart, rowIndex, values, sign, workspace.doubles(n, 0));
    const sums = workspace.doubles(3);
    kernels.measureBand(n, columnStart, rowIndex, sums);
    const [entries, flops, reach] = workspace.f64(sums, 3);
    return { entries, flops, meshWidth: isSwept ? reach / Math.max(n, 1) ** 2 : undefined };
  });
}
