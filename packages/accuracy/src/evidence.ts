// From a residual to the error of x. The error is A⁻¹·r, and all that a solve has is M⁻¹·r, which can be smaller by the
// eigenvalue of M⁻¹·A that is nearest to zero. So an estimate needs a reason to believe a value for that.
import { type Address, type BoundMap, vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import type { Iterate, System } from "./system.js";

/** The size of M⁻¹·r. */
export interface Correction {
  /** Beside x as a whole. */
  readonly overall: number;
  /** Beside x around each unknown, which no choice of signs or units changes. It is never less than `overall`. */
  readonly local: number;
}

/** What has been measured of the error of an x. */
export interface ErrorSigns {
  /** From the structure of A, if that gives a small one. */
  readonly bound?: number;
  readonly correction?: Correction;
}

/** A reason to believe that M⁻¹·r shows the error. */
export interface Evidence {
  /** The magnitude of the eigenvalue of M⁻¹·A that is nearest to zero, the known null vectors apart. */
  readonly smallest: number;
  /** Whether the estimate is near the error. If not, it may be far too high, and a large one proves nothing. */
  readonly isSharp: boolean;
  /** Whether no region is far softer than the rest, so that the overall size of the error says all. */
  readonly isUniform?: boolean;
}

/** Below this, the local size needs no second look, however small the eigenvalue that a solve can resolve. */
const negligibleCorrection = 1e-6;

const unbounded: Correction = { overall: Infinity, local: Infinity };

/** Measures M⁻¹·r. For an `isExact` M it adds to r what rounding may hide, so that the result shows A's condition too. */
export function measureCorrection(
  { A, equations, nullSpace }: System,
  { x, b, r }: Iterate,
  M: BoundMap | undefined,
  isExact: boolean,
): Correction {
  return withWorkspace((workspace) => {
    const vectors = vectorsOf(workspace, A.n);
    const e = vectors.create();
    const correct = (residual: Address): boolean => {
      // r·e is finite only if e is, but it can also overflow by itself.
      const dot = M ? M(residual, e) : vectors.scale(1, residual, e);
      if (!Number.isFinite(dot) && !Number.isFinite(vectors.largest(e))) return false;
      if (nullSpace.dimension > 0) nullSpace.project(workspace.f64(e, A.n));
      return true;
    };
    if (!equations) {
      const size = correct(r) ? vectors.largest(e) && vectors.largest(e) / vectors.largest(x) : Infinity;
      return { overall: size, local: size };
    }
    const sizes = equations.sizesOf(x);
    const sized = (terms?: Address): Correction => {
      const overall = equations.relativeError(e, sizes);
      return { overall, local: Math.max(overall, equations.localError(e, x, sizes, b, terms)) };
    };
    if (isExact) {
      return equations.withTerms(x, (terms) => {
        const noisy = workspace.doubles(A.n);
        equations.addRounding(terms, x, r, noisy);
        return correct(noisy) ? sized(terms) : unbounded;
      });
    }
    if (!correct(r)) return unbounded;
    const rough = sized();
    return rough.local <= negligibleCorrection ? rough : equations.withTerms(x, sized);
  });
}

/** The estimated error, overall and locally, if there is a bound, or a correction and a reason to believe it. */
export function errorFrom({ bound, correction }: ErrorSigns, evidence: Evidence | undefined): Correction | undefined {
  if (bound !== undefined) return { overall: bound, local: 0 };
  if (!correction || !evidence) return undefined;
  const { smallest, isUniform } = evidence;
  return {
    overall: Math.min(correction.overall / smallest, 1),
    local: (isUniform ? correction.overall : correction.local) / smallest,
  };
}
