import type { Analysis, Estimate, Method, Proposal, Survey, SymmetricMatrix, UnfinishedAnalysis } from "@ichol/core";
import { precisionOption, sparseMethod } from "@ichol/factor/internal";
import { type Model, modelOf } from "@ichol/model/internal";
import { natural } from "@ichol/orderings";
import { entriesOf } from "@ichol/sparse/internal";
import { analyze, type CholeskyAnalysis, withFactor } from "./analysis.js";
import { cholesky } from "./cholesky.js";
import { costOf, type Extent, guess, inSingle, orderingWork } from "./cost.js";
import { type CholeskyOptions, readSettings } from "./options.js";

/** Single precision repays its further steps, and the risk that it fails, from so many operations an entry and in all. */
const leastForSingle = { density: 150, flops: 1e8 };

/** Whether a band is so narrow that an ordering would not repay its work, nor be needed to save memory. */
function isNarrow(A: SymmetricMatrix, band: Omit<Extent, "n">, maxMemory: number): boolean {
  const work = ({ setup, application }: Estimate): number => setup + application;
  return 64 * band.entries < maxMemory && 0.8 * work(guess(A, band)) < work(guess(A));
}

function propose(
  A: SymmetricMatrix,
  given: CholeskyOptions,
  { band }: Survey,
  maxMemory: number,
): Proposal<CholeskyOptions>[] {
  const options = { repair: true, ...given };
  const reason = "The complete factor solves in a step or two.";
  if (!band || given.ordering || !isNarrow(A, band, maxMemory)) return [{ options, reason, estimate: guess(A) }];
  const unordered = `${reason} The band is narrow, so it needs no ordering.`;
  return [{ options: { ...options, ordering: natural() }, reason: unordered, estimate: guess(A, band) }];
}

function maySuitSingle({ entries, flops }: Extent, { precision, repair }: CholeskyOptions, survey: Survey): boolean {
  if (precision) return precision === "single";
  // Single precision loses a support that is six decades weaker than the couplings beside it.
  return (
    Boolean(repair) &&
    survey.kind !== "saddle-point" &&
    !(survey.hasWeakRegion ?? survey.hasWeakHold) &&
    flops > Math.max(leastForSingle.density * entries, leastForSingle.flops)
  );
}

function waysToFactor(n: number, analysis: CholeskyAnalysis, options: CholeskyOptions, survey: Survey): Analysis[] {
  const { precision, repair, indefinite } = options;
  const extent = { ...analysis, n };
  const estimate = costOf(extent, analysis.bytes);
  // A factor that may be repaired is only a preconditioner, so it may as well keep the signs of an indefinite matrix.
  const factor: Analysis["factor"] = (known) =>
    analysis.factor({ precision, indefinite: indefinite ?? (repair && known === "indefinite") });
  if (precision === "single") return [{ estimate: inSingle(estimate, extent), factor }];
  if (!maySuitSingle(extent, options, survey)) return [{ estimate, factor }];
  // Without repair, a matrix that is too ill-conditioned for single precision breaks down, and the double factor follows.
  const single = {
    estimate: inSingle(estimate, extent),
    factor: () => analysis.factor({ precision: "single", repair: false }),
  };
  return [single, { estimate, factor }];
}

/** The ordering of a matrix with fewer entries takes little longer than a prediction. */
export const leastToPredict = 100_000;

/** The steps that a solve typically takes in single precision beyond those in double. */
const furtherSteps = 3;

/** The cost as the model predicts it, in single precision where that is likely. `bytes` is the least that is plausible. */
export function predict(model: Model, options: CholeskyOptions, survey: Survey): Estimate {
  const A = model.matrix;
  const factor = { ...model.completeFactor, n: A.n };
  const estimate = costOf(factor, guess(A).bytes + 8 * factor.leastEntries, orderingWork(A));
  if (!maySuitSingle(factor, options, survey)) return estimate;
  const single = { ...inSingle(estimate, factor), bytes: estimate.bytes - 4 * factor.leastEntries };
  if (options.precision) return single;
  // One solve is cheapest in single precision, with its further steps, and many are cheapest in double.
  return {
    ...estimate,
    bytes: single.bytes,
    setup: Math.min(estimate.setup, single.setup + furtherSteps * single.application),
  };
}

/** Whether the coupled unknowns have under three neighbours on average. Their ordering is quick, and their levels tell little. */
function isNearlyTree({ matrix: A, rows }: Model): boolean {
  return entriesOf(A) - A.n < 1.4 * (A.n - rows.decoupled);
}

function analyzeInParts(A: SymmetricMatrix, options: CholeskyOptions, survey: Survey): Analysis[] | UnfinishedAnalysis {
  const settings = readSettings("cholesky", { ...options, precision: "double" });
  const model = modelOf(A, options);
  const finish = (): Analysis[] =>
    waysToFactor(A.n, withFactor(A, settings, analyze(model, settings)), options, survey);
  return options.ordering || entriesOf(A) < leastToPredict || isNearlyTree(model)
    ? finish()
    : { estimate: predict(model, options, survey), finish };
}

/** The description of `cholesky`. */
export const choleskyMethod: Method<CholeskyOptions> = /* @__PURE__ */ sparseMethod<CholeskyOptions>({
  name: "cholesky",
  role: "complete",
  pivots: false,
  help: "the complete factor, for ill-conditioned matrices, plane meshes and many solves",
  factor: cholesky,
  options: {
    repair: { type: "boolean", default: false, help: "replace pivots that are negligible or have the wrong sign" },
    indefinite: { type: "boolean", default: false, help: "accept pivots of either sign" },
    precision: precisionOption,
  },
  receives: ["ordering", "scaling", "constraints"],
  estimate: (A, { precision }) => ({ ...guess(A), revealsError: precision !== "single" }),
  suits: () => true,
  propose,
  analyze: analyzeInParts,
});
