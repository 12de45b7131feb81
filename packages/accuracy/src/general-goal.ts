// What "converged" means for a matrix that is not symmetric. The rules are those of `Goal`, on other scales.
import type { SolverOptions, SparseMatrix } from "@ichol/core";
import { acceptance, type AcceptanceTest } from "@ichol/krylov/internal";
import { arraysOf, loadRows } from "@ichol/sparse/internal";
import { inSlices, withWorkspace } from "@ichol/wasm/internal";
import { generalKernels } from "./generated/general.js";
import type { Assessment } from "./goal.js";
import { norm } from "./null-space.js";
import { type Demands, Tolerances } from "./tolerances.js";

export interface GeneralAssessment extends Assessment {
  readonly x: Float64Array;
  /** b − A·x, the sum of the magnitudes of each equation's terms, and the scale of each equation. */
  readonly r: Float64Array;
  readonly terms: Float64Array;
  readonly scales: Float64Array;
  /** The largest |rᵢ| over its terms (Oettli and Prager 1964). No choice of units changes it. */
  readonly termwiseError: number;
}

/** The residual, with a sample of the rounding errors that it may hide. */
export function noisyResidual({ r, terms }: GeneralAssessment, seed: number): Float64Array {
  return withWorkspace((workspace) => {
    const noisy = workspace.put(r);
    workspace.load(generalKernels).addRounding(r.length, seed, workspace.put(terms), noisy);
    return workspace.f64(noisy, r.length).slice();
  });
}

/** The largest |v[i]| / sizes[i] among the entries above `floor`. */
function largestRatio(v: Float64Array, sizes: Float64Array, floor = 0): number {
  let largest = 0;
  for (let i = 0; i < v.length; i++) {
    const size = Math.abs(v[i]);
    if (!(size <= largest * sizes[i]) && !(size <= floor)) largest = Math.max(largest, size / sizes[i]);
  }
  return largest;
}

export class GeneralGoal {
  readonly tolerances: Tolerances;
  private readonly rightHandNorm: number;
  private readonly ones: Float64Array;
  /** What a solver's test has seen last. That is usually the x which the solver returns. */
  private tested?: GeneralAssessment;

  /** `units` are sizes of the unknowns at which the columns of A are comparable, as a factor's scaling finds them. */
  constructor(
    readonly A: SparseMatrix,
    readonly units: Float64Array,
    readonly b: Float64Array,
    demands: Demands,
  ) {
    this.rightHandNorm = norm(b);
    this.ones = new Float64Array(b.length).fill(1);
    this.tolerances = new Tolerances(demands, this.rightHandNorm);
  }

  assess(x: Float64Array): GeneralAssessment {
    const { tolerances, rightHandNorm, tested } = this;
    if (tested?.x.every((value, i) => value === x[i])) return { ...tested, x };
    const [r, terms, scales] = this.measureRows(x);
    const residual = norm(r);
    const relativeResidual = residual === 0 ? 0 : Math.min(residual / rightHandNorm, Number.MAX_VALUE);
    const backwardError = Math.min(largestRatio(r, scales), 1);
    const beyondAtol = tolerances.atol ? largestRatio(r, scales, tolerances.atol) : backwardError;
    return {
      ...{ x, r, terms, scales, relativeResidual, backwardError, termwiseError: largestRatio(r, terms) },
      meetsResidual: relativeResidual <= tolerances.residual,
      meetsRows: !tolerances.testsRows || beyondAtol <= tolerances.rtol,
      roundingLevel: ((Number.EPSILON / 2) * norm(terms)) / rightHandNorm,
    };
  }

  /** The size of an error e beside that of x, as given or in the `units`, whichever is more. At most 1. */
  relativeError(e: Float64Array, x: Float64Array): number {
    const error = this.sizeBeside(e, x);
    return error < 1 ? error : 1;
  }

  /** A bound on the relative error of x from the structure of A, by u = |x| or u = 1. Nothing if it is above the limit. */
  errorBound({ x, r, terms }: GeneralAssessment): number | undefined {
    const limit = this.tolerances.boundLimit;
    return withWorkspace((workspace) => {
      const rows = arraysOf(loadRows(workspace, this.A));
      const residuals = [workspace.put(r), workspace.put(terms)] as const;
      const { boundRows } = workspace.load(generalKernels);
      for (const u of [x, this.ones]) {
        const [weights, size] = [workspace.put(u), u === x ? 1 : this.sizeBeside(u, x)];
        let bound = 0;
        inSlices(x.length, (from, to) => {
          if (bound <= limit) bound = Math.max(bound, size * boundRows(from, to, ...rows, weights, ...residuals));
        });
        if (bound <= limit) return bound;
      }
      return undefined;
    });
  }

  /** The options that make a solver stop at a relative residual of `rtol`, and go on while `miss` is above 1. */
  solverOptions(rtol: number, miss: (assessment: GeneralAssessment) => number): SolverOptions {
    const test: AcceptanceTest = ({ workspace, n }) => ({
      miss: (x, solversResidual) => {
        const assessment = (this.tested = this.assess(workspace.f64(x, n).slice()));
        // What is only rounding in the largest rows would hide the others from the solver.
        const r = workspace.f64(solversResidual, n);
        for (let i = 0; i < n; i++) if (Math.abs(r[i]) <= 2 * Number.EPSILON * assessment.terms[i]) r[i] = 0;
        return Math.min(miss(assessment), Number.MAX_VALUE / 2);
      },
    });
    return { rtol, [acceptance]: test } as SolverOptions;
  }

  private sizeBeside(v: Float64Array, x: Float64Array): number {
    const sizes = [this.ones, this.units].map((units) => [largestRatio(v, units), largestRatio(x, units)]);
    return Math.max(...sizes.map(([ofV, ofX]) => (ofV === 0 ? 0 : ofV / ofX)));
  }

  private measureRows(x: Float64Array): Float64Array[] {
    const n = x.length;
    const sizes = [largestRatio(x, this.ones), largestRatio(x, this.units)] as const;
    return withWorkspace((workspace) => {
      const rows = arraysOf(loadRows(workspace, this.A));
      const [unit, solution, b] = [this.units, x, this.b].map((vector) => workspace.put(vector));
      const results = [workspace.doubles(n), workspace.doubles(n), workspace.doubles(n)] as const;
      const { measureRows } = workspace.load(generalKernels);
      inSlices(n, (from, to) => measureRows(from, to, ...rows, unit, ...sizes, solution, b, ...results));
      return results.map((address) => workspace.f64(address, n).slice());
    });
  }
}
