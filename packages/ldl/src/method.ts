import { completeCost, guessCompleteCost, leastToPredict, predictCompleteCost } from "@ichol/cholesky/internal";
import type { Analysis, Estimate, Method, SymmetricMatrix } from "@ichol/core";
import { sparseMethod } from "@ichol/factor/internal";
import { modelOf } from "@ichol/model/internal";
import { entriesOf } from "@ichol/sparse/internal";
import { analyze } from "./analysis.js";
import { ldl, withFactor } from "./ldl.js";
import { type LdlOptions, readSettings } from "./options.js";

/** Scaling and the search for pivots make the set-up this much dearer than that of `cholesky`. */
const pivotingWork = 1.15;

export function withPivoting(estimate: Estimate): Estimate {
  return { ...estimate, setup: pivotingWork * estimate.setup };
}

/** The stages in which `auto` learns the cost: a guess, a prediction if A is large, and the analysis. */
export function inStages(
  analysis: (A: SymmetricMatrix, options: LdlOptions) => Analysis,
  adjust = (estimate: Estimate): Estimate => estimate,
): Pick<Method<LdlOptions>, "estimate" | "propose" | "analyze"> {
  const estimate = (A: SymmetricMatrix): Estimate => adjust(withPivoting(guessCompleteCost(A)));
  const reason = "The complete factor with pivoting solves any system in a step or two.";
  return {
    estimate,
    propose: (A, options) => [{ options, reason, estimate: estimate(A) }],
    analyze(A, options, survey) {
      const finish = (): Analysis[] => [analysis(A, options)];
      if (options.ordering || entriesOf(A) < leastToPredict) return finish();
      const predicted = predictCompleteCost(modelOf(A, options), { precision: "double" }, survey);
      return { estimate: adjust(withPivoting(predicted)), finish };
    },
  };
}

function analyzeReal(A: SymmetricMatrix, options: LdlOptions): Analysis {
  const settings = readSettings("ldl", options);
  const analysis = withFactor(A, settings, analyze(modelOf(A, options), settings));
  return {
    estimate: withPivoting(completeCost({ ...analysis, n: A.n }, analysis.bytes)),
    factor: () => analysis.factor(),
  };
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
  suits: () => true,
  .../* @__PURE__ */ inStages(analyzeReal),
});
