// With a preconditioner P, LSMR for B·z = 0 takes a start w to its part in the null space N of B, but along P⁻¹·range(Bᵀ)
// and not orthogonally. For w = P⁻¹·x that part is N(NᵀPN)⁻¹Nᵀ·x: a semidefinite map of x whose range is N. So
// subtracting such parts, as a Krylov method does, leaves x orthogonal to N. If N has dimension k, k steps suffice.
import { seededRandom } from "@ichol/core/internal";
import { type Address, type BoundMap, withWorkspace } from "@ichol/wasm/internal";
import { normsOf, scaledNorm } from "./matrix.js";
import { type Runs, zeros } from "./runs.js";

/** z is a null vector if no more than this fraction of |B|·|z| is left in B·z. */
const nullResidual = 1e-13;

/** A null part below this fraction of its vector is none. */
const negligible = 1e-8;

const mostRuns = 5;

/** Each step costs a solve and keeps a vector, so the removal gives up after this many. */
const mostSteps = 30;

/** What a solve from a random vector shows of B, with its columns scaled to the norm 1. */
export interface Spectrum {
  /** Whether it has a null vector, besides those of its empty columns. */
  readonly isDeficient: boolean;
  /** About its least singular value that is not zero. With the exact preconditioner it is only a bound from above. */
  readonly least: number;
  /** A random null vector, whose product with any x is about the norm of x's null part. */
  readonly sample?: Float64Array;
}

/** Takes z to its part in the null space, which counts if it is more than a `fraction` of z. Nothing if that is unknown. */
function keepNullPart(runs: Runs, z: Address, fraction: number): Spectrum | undefined {
  const { columns, rows } = runs.A;
  const { vectors } = columns;
  const none = fraction * scaledNorm(columns, z);
  return withWorkspace((workspace) => {
    const step = workspace.doubles(vectors.n);
    for (let run = 0, least = 1; ; run++) {
      if (scaledNorm(columns, z) <= none) return { isDeficient: false, least };
      const residual = runs.measureResidual(zeros, z);
      if (residual <= nullResidual) return { isDeficient: true, least };
      if (run === mostRuns || runs.monitor.hasStopped) return undefined;
      const first = rows.vectors.norm(runs.r);
      let before = first;
      vectors.copy(z, step);
      const reduction = run === 0 ? fraction / 100 : Math.max(nullResidual / residual / 10, 1e-10);
      runs.run(z, { residual: reduction, gradient: 0 }, (estimates) => {
        // B·step is at most the residual before it, so a long step from a small residual shows a small singular value.
        vectors.combine(1, z, -1, step, step);
        least = Math.min(least, before / scaledNorm(columns, step) || 1);
        before = first * estimates.residual;
        vectors.copy(z, step);
        return scaledNorm(columns, z) > none;
      });
    }
  });
}

/** Solves B·z = 0 from a random vector, which has a part along every singular vector. Nothing if that fails. */
export function probeSpectrum(runs: Runs): Spectrum | undefined {
  const { columns } = runs.A;
  const random = seededRandom(1);
  return withWorkspace((workspace) => {
    const { vectors } = columns;
    const z = workspace.put(normsOf(columns).map((norm) => (norm > 0 ? (random() - 0.5) / norm : 0)));
    const entry = vectors.norm(z) / Math.sqrt(vectors.n);
    const spectrum = keepNullPart(runs, z, 1e-3 / Math.sqrt(vectors.n));
    return spectrum?.isDeficient
      ? { ...spectrum, sample: workspace.f64(z, vectors.n).map((value) => value / entry) }
      : spectrum;
  });
}

/** Makes x orthogonal to the null space of B, or until it `isDone` by other evidence. Returns whether that succeeded. */
export function removeNullPart(runs: Runs, precondition: BoundMap, x: Address, isDone?: () => boolean): boolean {
  const { vectors } = runs.A.columns;
  return withWorkspace((workspace) => {
    const found: Address[] = [];
    while (found.length < mostSteps) {
      const z = workspace.doubles(vectors.n);
      precondition(x, z);
      const left = keepNullPart(runs, z, negligible);
      if (!left?.isDeficient) return left !== undefined;
      const before = vectors.norm(z);
      for (const q of [...found, ...found]) vectors.combine(1, z, -vectors.dot(q, z), q, z);
      const norm = vectors.norm(z);
      if (norm <= 1e-6 * before) return true;
      vectors.scale(1 / norm, z, z);
      found.push(z);
      const part = vectors.dot(z, x);
      if (part ** 2 <= negligible ** 2 * vectors.combine(1, x, -part, z, x) || isDone?.()) return true;
    }
    return false;
  });
}
