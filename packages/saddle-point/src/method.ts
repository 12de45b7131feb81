import type { Estimate, Method, Proposal, SymmetricMatrix } from "@ichol/core";
import { readOptions } from "@ichol/core/internal";
import { type Model, modelOf } from "@ichol/model/internal";
import { release } from "@ichol/wasm/internal";
import { type Analysis, analyze } from "./analysis.js";
import { saddlePointChecks, type SaddlePointOptions } from "./options.js";
import { build, bytesOfBlocks } from "./saddle-point.js";

/** The analysis of a model's matrix, from its estimate until the preconditioner is made. */
const analyses = /* @__PURE__ */ new WeakMap<Model, Analysis>();

/** GMRES's iterations for each digit of the residual. A border adds next to none to those of multigrid. */
const perDigit = { stokes: 9, darcy: 5, border: 6 };

/** Units that hide the constant cost iterations, and a matrix that fits no form may need any number. */
const doubt = { good: 1, plausible: 2.5, poor: 20 };

/** For each entry of multigrid's matrix: its bytes, and the work of its set-up and of a cycle. */
const multigridCost = { bytes: 40, setup: 25, cycle: 4 };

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
  const { form, fit, pairs, blocks } = analysis;
  const { A, B, C } = blocks;
  const n = A.n + C.n;
  // The Schur complement has at most one entry for each pair in a column of B.
  const entries = form === "darcy" ? C.values.length + (pairs - B.values.length) / 2 : A.values.length;
  const cycle = multigridCost.cycle * (entries + (form === "darcy" ? C.n : A.n));
  const forming = { stokes: 0, darcy: 5 * pairs, border: B.rows * (cycle + B.values.length) }[form];
  const iterationsPerDigit = perDigit[form] * doubt[fit];
  return {
    bytes: bytesOfBlocks(analysis) + multigridCost.bytes * entries,
    setup: 3e6 + multigridCost.setup * entries + forming,
    // GMRES orthogonalizes against a basis of some 3 vectors for each iteration that a digit takes.
    application: cycle + 2 * B.values.length + (3 + iterationsPerDigit) * n,
    strength: 12,
    iterationsPerDigit,
    revealsError: fit === "good",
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
    primal: { type: "method", help: "what preconditions the definite block (default: as it needs)" },
    schur: { type: "method", help: "what preconditions the Schur complement (default: as it needs)" },
  },
  receives: ["constraints", "blockSize", "coordinates", "nearNullSpace", "maxMemory"],
  estimate: (K, options) => estimateOf(analysisOf(K, options)),
  suits: ({ kind }) => kind === "saddle-point",
  propose,
  release,
};
