import { type SupernodalBlocks, supernodesRecord } from "@ichol/factor/internal";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { complexKernels, supernodesLayout } from "../generated/complex.js";

/** The solves with a complex triangle. Each works in place. */
export interface ComplexSweeps {
  /** x ← L⁻¹·x. */
  forward(x: Address): void;
  /** x ← L⁻ᵀ·x. */
  backward(x: Address): void;
  /** X ← L⁻¹·X for interleaved vectors, with `count` doubles in a row. */
  forwardMany(X: Address, count: number): void;
}

export function complexSweeps(workspace: Workspace, n: number, blocks: SupernodalBlocks): ComplexSweeps {
  const kernels = workspace.load(complexKernels);
  const [L, dense] = [supernodesRecord(workspace, blocks, false), workspace.doubles(2 * n)];
  const end = workspace.read(supernodesLayout, L).count;
  const forward = (x: Address, step = 1): void =>
    inSlices(end, (from, to) => kernels.forward(from, to, L, x, step, dense));
  return {
    forward,
    backward: (x) => inSlices(end, (from, to) => kernels.backward(end - to, end - from, L, x, dense)),
    forwardMany(X, count) {
      for (let part = 0; part < count; part += 2) forward(X + 8 * part, count / 2);
    },
  };
}
