// The test of an eigenpair. Row i of a residual is weighed by 1/√dᵢ, where dᵢ = Σⱼ |K[i,j]| + |λ|·M[i,i], so that
// neither a penalty nor the units of an unknown decide the outcome.
import { type Block, vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import { eigenKernels } from "./generated/eigen.js";
import type { MeasuredPair, Search } from "./search.js";
import { columnsOf } from "./blocks/space.js";

/** A residual of this many times ε·|K|·|v| is all rounding error, and passes whatever the tolerance. */
const roundingErrors = 40;

/** A value within this many times its noise is zero. */
const zeroNoises = 100;

export function isZero({ value, noise }: Pick<MeasuredPair, "value" | "noise">): boolean {
  return Math.abs(value) <= zeroNoises * noise;
}

/** The size that an eigenvalue of a large model is taken to have where none but zeros are known. */
export function lowEigenvalue({ pencil }: Pick<Search, "pencil">): number {
  return 1e-6 * pencil.typical;
}

/** Measures the columns of X with their Rayleigh quotients, and overwrites KX with their residuals. */
export function measurePairs(search: Search, X: Block, KX: Block, MX: Block): MeasuredPair[] {
  const { n, rowSums, mass } = search.pencil;
  return withWorkspace((workspace) => {
    const { measureResidual } = workspace.load(eigenKernels);
    const [rowSumsAt, massAt, squares] = [workspace.put(rowSums), workspace.put(mass), workspace.doubles(4)];
    const measures = Array.from({ length: X.columns }, (_, j) => {
      const [v, Kv, Mv] = [X, KX, MX].map((block) => columnsOf(block, j).address);
      const modalMass = vectorsOf(workspace, n).dot(v, Mv);
      const value = vectorsOf(workspace, n).dot(v, Kv) / modalMass;
      const size = Math.abs(value) + 1e-12 * search.pencil.typical; // Not 0, since a row of K may be.
      measureResidual(n, value, size, rowSumsAt, massAt, v, Kv, Mv, squares);
      const [residual, inertial, energy, lumped] = workspace.f64(squares, 4);
      const floor = roundingErrors * Number.EPSILON * Math.sqrt(energy / inertial);
      return {
        value,
        error: Math.sqrt(residual / inertial),
        floor,
        cancellation: lumped / Math.abs(modalMass),
        noise: (Number.EPSILON * energy) / Math.abs(modalMass),
      };
    });
    const nonzero = measures.filter((pair) => !isZero(pair)).map(({ value }) => Math.abs(value));
    const next =
      nonzero.length > 0
        ? Math.min(...nonzero, search.pencil.typical)
        : Math.max(lowEigenvalue(search), Math.abs(search.settings.near ?? 0));
    const worst = Math.max(...measures.map(({ cancellation }) => cancellation).filter(Number.isFinite));
    return measures.map(({ value, error, floor, cancellation, noise }) => {
      const residual = error / (isZero({ value, noise }) ? next : Math.abs(value));
      // Where the terms of M·v cancel, so do those of the products that keep the vectors apart, which mixes them.
      const mixing = roundingErrors * Number.EPSILON * Math.sqrt(cancellation * worst);
      return {
        value,
        residual,
        noise,
        converged: residual <= Math.max(search.settings.rtol, mixing) || error <= floor,
      };
    });
  });
}
