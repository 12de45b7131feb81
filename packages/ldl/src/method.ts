import { completeCost, guessCompleteCost } from "@ichol/cholesky/internal";
import type { Analysis, Estimate, Method, SymmetricMatrix } from "@ichol/core";
import { sparseMethod } from "@ichol/factor/internal";
import { analyze } from "./analysis.js";
import { ldl, withFactor } from "./ldl.js";
import { type LdlOptions, readSettings } from "./options.js";

/** Scaling and the search for pivots make the set-up this much dearer than that of `cholesky`. */
const pivotingWork = 1.15;

function withPivoting(estimate: Estimate): Estimate {
  return { ...estimate, setup: pivotingWork * estimate.setup };
}

function estimate(A: SymmetricMatrix): Estimate {
  return withPivoting(guessCompleteCost(A));
}

function analyzeInParts(A: SymmetricMatrix, options: LdlOptions): Analysis[] {
  const settings = readSettings("ldl", options);
  const analysis = withFactor(A, settings, analyze(A, settings));
  return [{ estimate: withPivoting(completeCost(analysis, analysis.bytes)), factor: () => analysis.factor() }];
}

/** The description of `ldl`. */
export const ldlMethod: Method<LdlOptions> = /* @__PURE__ */ sparseMethod<LdlOptions>({
  name: "ldl",
  help: "the complete factor with pivoting, for indefinite and singular matrices",
  role: "complete",
  pivots: true,
  factor: ldl,
  receives: ["ordering", "scaling", "maxMemory"],
  definite: true,
  estimate,
  suits: () => true,
  propose: (A, options) => [
    { options, reason: "The complete factor with pivoting solves any system in a step or two.", estimate: estimate(A) },
  ],
  analyze: analyzeInParts,
});
