import type { Estimate, Method, Proposal, Survey, SymmetricMatrix } from "@ichol/core";
import { entriesOf } from "@ichol/sparse/internal";
import { release } from "@ichol/wasm/internal";
import { multigrid } from "./multigrid.js";
import type { MultigridOptions } from "./options.js";

type Options = MultigridOptions & { readonly flexible?: boolean };

/** The typical iterations for each digit of the residual, by how much of the near-null space the coarse levels have. */
const perDigit = { all: 4, estimated: 5, translations: 14, none: 60 };

/** The rows of a matrix that resists the constant by more than this on average have other near-null vectors, or none. */
const largestHold = 0.1;

function estimate(A: SymmetricMatrix, options: Options, survey?: Survey): Estimate {
  const [n, entries] = [A.n, entriesOf(A)];
  const { blockSize = 1, coordinates, nearNullSpace } = options;
  const isGiven = nearNullSpace !== undefined || (coordinates !== undefined && blockSize > 1);
  const hasConstants = !survey || survey.meanHold <= largestHold;
  const found = blockSize === 1 ? "all" : blockSize <= 3 ? "estimated" : "translations";
  const known = isGiven ? "all" : hasConstants ? found : "none";
  return {
    bytes: blockSize > 1 ? 13 * entries + 110 * n : 28 * entries + 90 * n,
    setup: 3e6 + (blockSize > 1 && known !== "estimated" ? 12 : 22) * entries,
    application: 3.5 * entries,
    strength: known === "none" ? 3 : 12,
    iterationsPerDigit: perDigit[known],
    revealsError: known !== "none",
  };
}

function propose(A: SymmetricMatrix, options: Options, survey: Survey): Proposal<Options>[] {
  const reason = "Coarse levels keep the iterations few, however fine the mesh.";
  return [{ options, reason, estimate: estimate(A, options, survey) }];
}

/** The description of `multigrid`. */
export const multigridMethod: Method<Options> = {
  name: "multigrid",
  role: "multilevel",
  help: "aggregation multigrid, for large diffusion and elasticity problems, meshes and networks",
  factor: (A, { flexible, ...options } = {}) => multigrid(A, { cycle: flexible ? "k" : "w", ...options }),
  options: {
    cycle: {
      type: "string",
      choices: ["w", "k"],
      help: "w suits every solver, and k is more robust but needs CG (default: k under CG)",
    },
    smoother: {
      type: "method",
      choices: ["gauss-seidel"],
      default: "gauss-seidel",
      help: "what smooths each level: gauss-seidel, or a factorization such as level-fill",
    },
    coarsest: { type: "method", help: "the factorization that solves the coarsest level (default: cholesky)" },
    coarsestOrder: { type: "integer", minimum: 0, help: "a level with no more unknowns is the coarsest" },
  },
  receives: ["blockSize", "coordinates", "nearNullSpace", "maxMemory", "flexible"],
  definite: true,
  estimate,
  suits: ({ kind }) => kind !== "saddle-point",
  propose,
  release,
};
