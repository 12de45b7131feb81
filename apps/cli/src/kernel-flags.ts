import { count, limit, nonNegative, positive, positiveCount } from "@ichol/core/internal";
import { bytesFlag, choiceFlag, grouped, inputFlag, numberFlag, switchFlag } from "./flag.js";
import { outputFlag } from "./outputs/destination.js";
import { resourceFlags, solverFlags, stoppingFlags, systemFlags } from "./shared-flags.js";

export const kernelFlags = grouped("Kernel", {
  kernel: choiceFlag(["rbf", "polynomial"], "exp(−γ‖u − v‖²), the default, or (γ·u·v + offset)^degree"),
  gamma: numberFlag(positive, "γ (default: 1 / features)"),
  offset: numberFlag(nonNegative, "of the polynomial (default: 0)"),
  degree: numberFlag(positiveCount, "of the polynomial (default: 5)"),
  ridge: numberFlag(nonNegative, "what is added to the diagonal (default: 0.1)"),
});

export const trainingFlags = grouped("Training", {
  test: inputFlag("train on the data, predict the labels of this file, and report the accuracy"),
  saveModel: outputFlag("train on the data, and write the model for loadModel"),
  regression: switchFlag("take the labels as values to fit, not as classes"),
});

/** These go to the solver, not to the options that `kernelSolveFlags` stand for. */
export const kernelStartFlags = grouped("Solver", { restart: solverFlags.restart, x0: systemFlags.x0 });

export const kernelSolveFlags = {
  ...grouped("Preconditioner", {
    preconditioner: choiceFlag(
      ["auto", "pivoted", "icf", "cholesky", "jacobi", "none"],
      "auto (default), pivoted, icf, cholesky, jacobi or none",
    ),
    fill: numberFlag(limit, "the rank (pivoted), or the entries per column (icf) (default: 10·∛n)"),
    scaling: choiceFlag(["diagonal", "l2", "linf", "none"], "of the matrix (icf) (default: diagonal)"),
    shift: numberFlag(nonNegative, "the first shift of the diagonal to try (icf)"),
    seed: numberFlag(count, "of the random pivots (default: 1)"),
  }),
  ...grouped("Solver", {
    solver: choiceFlag(
      ["auto", "cg", "minres", "symmlq", "gmres"],
      "auto (default, which is cg), cg, minres, symmlq or gmres",
    ),
    ...stoppingFlags,
    maxIterations: numberFlag(count, "give up after this many iterations (default: 1000)"),
  }),
  ...grouped("Resources", {
    ...resourceFlags,
    maxMemory: bytesFlag("room for the preconditioner and kept entries (default: 8K a point, from 256M to 3G)"),
  }),
};
