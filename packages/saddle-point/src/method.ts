import type { Estimate, Method, Proposal, SymmetricMatrix } from "@ichol/core";
import { readOptions } from "@ichol/core/internal";
import { type Model, modelOf, withModel } from "@ichol/model/internal";
import { multigridMethod } from "@ichol/multigrid";
import { release } from "@ichol/wasm/internal";
import { type Analysis, analyze } from "./analysis.js";
import { saddlePointChecks, type SaddlePointOptions } from "./options.js";
import { build, bytesOfBlocks, laplacianEntries } from "./saddle-point.js";

/** The analysis of a model's matrix, from its estimate until the preconditioner is made. */
const analyses = /* @__PURE__ */ new WeakMap<Model, Analysis>();

/**
 * GMRES's iterations for each digit of the residual: so many times those of multigrid on A, and those that the Schur
 * complement adds.
 */
const perDigit = {
  stokes: { primal: 1.2, schur: 3.5 },
  darcy: { primal: 0, schur: 5 },
  border: { primal: 1.3, schur: 0.5 },
};

/** Units that hide the constant cost iterations, and a matrix that fits no form may need any number. */
const doubt = { good: 1, plausible: 2.5, poor: 20 };

/** For each entry of the Laplacian: its bytes, and the work of multigrid's set-up and of a cycle. */
const laplacianCost = { bytes: 52, setup: 40, application: 7 };

/** What dividing by the diagonal adds to the estimate. */
const diagonalCost: Estimate = {
  bytes: 0,
  setup: 0,
  application: 0,
  strength: 1,
  iterationsPerDigit: 0,
  revealsError: true,
};

const reasons = {
  stokes: "The definite block is a stiffness, for multigrid, and the Schur complement is like a diagonal.",
  darcy: "The definite block is like its diagonal, and the Schur complement is a Laplacian, for multigrid.",
  border: "The constraints are few, so multigrid on the definite block does nearly all.",
};

function analysisOf(K: SymmetricMatrix, options: SaddlePointOptions): Analysis {
  const model = modelOf(K, options);
  const analysis = analyses.get(model) ?? analyze(K, options);
  analyses.set(model, analysis);
  return analysis;
}

function estimateOf(analysis: Analysis): Estimate {
  const { form, fit, pairs, blocks, primal: model } = analysis;
  const { A, B, C } = blocks;
  const primal = (form !== "darcy" && multigridMethod.estimate?.(A, withModel({}, model))) || diagonalCost;
  const laplacian = laplacianEntries(analysis);
  const forming = form === "border" ? B.rows * (primal.application + B.values.length) : laplacian && 5 * pairs;
  const iterationsPerDigit =
    doubt[fit] * (perDigit[form].primal * (primal.iterationsPerDigit ?? 0) + perDigit[form].schur);
  // GMRES's work on its basis grows with the iterations.
  const onVectors = (4 + iterationsPerDigit) * (A.n + C.n);
  return {
    bytes: bytesOfBlocks(analysis) + primal.bytes + laplacianCost.bytes * laplacian,
    setup: 3e6 + primal.setup + 10 * (A.values.length + B.values.length) + laplacianCost.setup * laplacian + forming,
    application: primal.application + laplacianCost.application * laplacian + 2 * B.values.length + onVectors,
    strength: 12,
    iterationsPerDigit,
    revealsError: fit === "good" && primal.revealsError,
  };
}

function propose(K: SymmetricMatrix, options: SaddlePointOptions): Proposal<SaddlePointOptions>[] {
  const analysis = analysisOf(K, options);
  if (analysis.fit !== "poor") return [{ options, reason: reasons[analysis.form], estimate: estimateOf(analysis) }];
  analyses.delete(modelOf(K, options));
  return [];
}

/** The description of `saddlePoint`. */
export const saddlePointMethod: Method<SaddlePointOptions> = {
  name: "saddle-point",
  role: "multilevel",
  help: "block preconditioners with multigrid inside, for Stokes flow, Darcy flow and mixed elasticity",
  factor(K, options = {}) {
    const settings = readOptions("saddlePoint", options, saddlePointChecks);
    const analysis = analysisOf(K, options);
    analyses.delete(modelOf(K, options));
    return build(K, analysis, settings);
  },
  options: {
    primal: { type: "method", help: "what preconditions the definite block (default: multigrid or the diagonal)" },
    schur: { type: "method", help: "what preconditions the Schur complement (default: multigrid or the diagonal)" },
  },
  receives: ["constraints", "blockSize", "coordinates", "nearNullSpace", "maxMemory"],
  estimate: (K, options) => estimateOf(analysisOf(K, options)),
  suits: ({ kind }) => kind === "saddle-point",
  propose,
  release,
};
