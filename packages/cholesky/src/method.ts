import type { Analysis, Estimate, Method, Proposal, Survey, SymmetricMatrix, UnfinishedAnalysis } from "@ichol/core";
import { precisionOption, sparseMethod } from "@ichol/factor/internal";
import { type Model, modelOf } from "@ichol/model/internal";
import { natural } from "@ichol/orderings";
import { entriesOf } from "@ichol/sparse/internal";
import { analyze, type CholeskyAnalysis, withFactor } from "./analysis.js";
import { cholesky } from "./cholesky.js";
import { type CholeskyOptions, readSettings } from "./options.js";

type Extent = NonNullable<Survey["band"]>;

/** With fewer operations an entry than this, single precision saves too little to repay the risk that it fails. */
const leastDensity = 400;

/** The cost of a factor of a known size, after `analysis` work to find that. */
export function costOf({ entries, flops }: Extent, bytes: number, analysis = 0): Estimate {
  const setup = analysis + 8 * entries + 0.07 * flops;
  return { bytes, setup, application: 2.5 * entries, strength: Infinity, revealsError: true };
}

function orderingWork(A: SymmetricMatrix): number {
  return 250 * A.n + 10 * entriesOf(A);
}

/** A guess, for a factor that is bounded by a `band`, or else ordered to be like that of a plane mesh. */
export function guess(A: SymmetricMatrix, band?: Extent): Estimate {
  const [n, entries] = [A.n, entriesOf(A)];
  const bytes = 28 * entries + 64 * n; // For the analysis.
  if (band) return costOf(band, bytes, 50 * n + 5 * entries);
  return costOf({ entries: 5 * entries, flops: 2 * entries ** 1.5 }, bytes, orderingWork(A));
}

/** Whether a band is so narrow that an ordering would not repay its work, nor be needed to save memory. */
function isNarrow(A: SymmetricMatrix, band: Extent, maxMemory: number): boolean {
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

/** The cost in single precision, where the dense work and the memory are halved, and a few steps restore the digits. */
function inSingle({ bytes, setup, application }: Estimate, { entries, flops }: Extent): Estimate {
  return {
    bytes: bytes - 4 * entries,
    setup: setup - 0.035 * flops - 2 * entries,
    application: 0.65 * application,
    strength: Infinity,
    iterationsPerDigit: 0.7,
  };
}

function maySuitSingle({ entries, flops }: Extent, { precision, repair }: CholeskyOptions, survey: Survey): boolean {
  if (precision) return precision === "single";
  // Single precision loses a support that is six decades weaker than the couplings beside it.
  return Boolean(repair) && survey.kind !== "saddle-point" && !survey.hasWeakHold && flops > leastDensity * entries;
}

function waysToFactor(analysis: CholeskyAnalysis, options: CholeskyOptions, survey: Survey): Analysis[] {
  const { precision, repair, indefinite } = options;
  const estimate = costOf(analysis, analysis.bytes);
  // A factor that may be repaired is only a preconditioner, so it may as well keep the signs of an indefinite matrix.
  const factor: Analysis["factor"] = (known) =>
    analysis.factor({ precision, indefinite: indefinite ?? (repair && known === "indefinite") });
  if (precision === "single") return [{ estimate: inSingle(estimate, analysis), factor }];
  if (!maySuitSingle(analysis, options, survey)) return [{ estimate, factor }];
  // Without repair, a matrix that is too ill-conditioned for single precision breaks down, and the double factor follows.
  const single = {
    estimate: inSingle(estimate, analysis),
    factor: () => analysis.factor({ precision: "single", repair: false }),
  };
  return [single, { estimate, factor }];
}

/** The ordering of a matrix with fewer entries takes little longer than a prediction. */
export const leastToPredict = 100_000;

/** The cost as the model predicts it, in single precision where that is likely. `bytes` is the least that is plausible. */
export function predict(model: Model, options: CholeskyOptions, survey: Survey): Estimate {
  const { matrix: A, completeFactor: factor } = model;
  const estimate = costOf(factor, guess(A).bytes + 8 * factor.leastEntries, orderingWork(A));
  if (!maySuitSingle(factor, options, survey)) return estimate;
  return { ...inSingle(estimate, factor), bytes: estimate.bytes - 4 * factor.leastEntries };
}

function analyzeInParts(A: SymmetricMatrix, options: CholeskyOptions, survey: Survey): Analysis[] | UnfinishedAnalysis {
  const settings = readSettings("cholesky", { ...options, precision: "double" });
  const model = modelOf(A, options);
  const finish = (): Analysis[] => waysToFactor(withFactor(A, settings, analyze(model, settings)), options, survey);
  return options.ordering || entriesOf(A) < leastToPredict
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
