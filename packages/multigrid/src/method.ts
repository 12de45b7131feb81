import type { Estimate, Method, Proposal, SymmetricMatrix } from "@ichol/core";
import { modelOf } from "@ichol/model/internal";
import { entriesOf } from "@ichol/sparse/internal";
import { release } from "@ichol/wasm/internal";
import { multigrid, rebuild } from "./multigrid.js";
import type { MultigridOptions } from "./options.js";
import { predictRate, predictRateFromRows } from "./rate.js";

type Options = MultigridOptions & { readonly flexible?: boolean };

/** A matrix of fewer entries is solved in little more time than it takes to look for its nodes. */
const leastExamined = 100_000;

function estimate(A: SymmetricMatrix, options: Options): Estimate {
  const [n, entries, model] = [A.n, entriesOf(A), modelOf(A, options)];
  const { blockSize, coordinates, nearNullSpace } = options;
  const looksAtNodes = entries >= leastExamined || (blockSize ?? coordinates ?? nearNullSpace) !== undefined;
  const { iterationsPerDigit, hasNearNullSpace } = looksAtNodes ? predictRate(model) : predictRateFromRows(model);
  const hasBlocks = looksAtNodes && model.nodes.size > 1;
  return {
    bytes: hasBlocks ? (model.nodes.slots ? 37 : 13) * entries + 110 * n : 28 * entries + 90 * n,
    setup: 3e6 + (hasBlocks && !model.mayEstimatePositions ? 12 : 22) * entries,
    application: 3.5 * entries,
    strength: hasNearNullSpace ? 12 : 3,
    iterationsPerDigit,
    revealsError: hasNearNullSpace,
  };
}

function propose(A: SymmetricMatrix, options: Options): Proposal<Options>[] {
  const reason = "Coarse levels keep the iterations few, however fine the mesh.";
  return [{ options, reason, estimate: estimate(A, options) }];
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
  refactor: rebuild,
  release,
};
