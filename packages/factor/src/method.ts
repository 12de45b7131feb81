// What the descriptions of the sparse factorizations have in common, and that of Jacobi.
import type {
  Estimate,
  Factor,
  FactorizationOptions,
  Method,
  OptionDescription,
  Proposal,
  SymmetricMatrix,
} from "@ichol/core";
import { amd } from "@ichol/orderings";
import { matching } from "@ichol/scalings";
import { release } from "@ichol/wasm/internal";
import { entriesOf } from "@ichol/sparse/internal";
import { jacobi } from "./jacobi.js";
import type { FactorStorage } from "./limited/storage.js";
import type { SparseFactorOptions } from "./preparation/options.js";
import { loadFactor } from "./saving/load.js";

type Descriptions = Record<string, OptionDescription>;

/** A method that makes a `Factor`. */
export function sparseMethod<Options extends object>(method: Method<Options>): Method<Options> {
  return { save: (M) => (M as Factor).save(), load: loadFactor, release, ...method };
}

export const precisionOption: OptionDescription = {
  type: "string",
  choices: ["single", "double"],
  default: "double",
  help: "the precision of the factor: single takes less memory, and leaves x as accurate",
};

export function countOption(help: string, fallback?: number): OptionDescription {
  return { type: "integer", minimum: 0, maximum: Infinity, default: fallback, help };
}

export function sizeOption(help: string, fallback?: number): OptionDescription {
  return { type: "number", minimum: 0, default: fallback, help };
}

export function fillOption(fallback: number): OptionDescription {
  return countOption("entries per column beyond the matrix's: more take memory and save iterations", fallback);
}

export function dropToleranceOption(fallback?: number): OptionDescription {
  return sizeOption("the relative size below which an entry of the factor is dropped", fallback);
}

export function describeShifts(): Descriptions {
  return {
    shift: sizeOption("the first shift of the diagonal to try", 0),
    shiftFloor: sizeOption("the least shift after a breakdown", 1e-3),
    shifting: {
      type: "boolean",
      default: true,
      help: "raise the shift after a breakdown, which is otherwise an error",
    },
  };
}

/** The options of HSL MI28 and MI30. */
export function describeStabilization(): Descriptions {
  const ratio = (help: string): OptionDescription => ({ type: "number", minimum: 1.1, default: 4, help });
  return {
    fill: fillOption(10),
    intermediate: countOption("entries per column that serve only while factoring", 10),
    dropTolerance: dropToleranceOption(1e-3),
    intermediateDropTolerance: sizeOption("the size below which an intermediate entry is dropped (tau2)", 1e-4),
    intermediateProducts: {
      type: "boolean",
      default: false,
      help: "apply products of two intermediate entries where they add no fill (rrt)",
    },
    ...describeShifts(),
    shiftGrowth: ratio("what a breakdown multiplies the shift by"),
    shiftReduction: ratio("what divides a shift that works, in search of a smaller one"),
    maxShiftReductions: { type: "integer", minimum: 0, default: 3, help: "how often to look for a smaller shift" },
    smallPivot: sizeOption("a pivot of smaller magnitude is a breakdown", 1e-20),
  };
}

/** The memory for the copies of A that ordering and scaling make. */
export function transformBytes(A: SymmetricMatrix, { ordering, scaling }: FactorizationOptions): number {
  return ordering ? 24 * entriesOf(A) : scaling ? 8 * entriesOf(A) : 0;
}

/** The work of an incomplete factor of so many entries, each pair of which in a column takes `update` to make. */
export function incompleteWork(n: number, entries: number, update: number): Pick<Estimate, "setup" | "application"> {
  return { setup: entries * (3 + (update * entries) / Math.max(n, 1)), application: 1.5 * (entries - n) };
}

interface LimitedOptions extends FactorizationOptions {
  readonly fill?: number;
  readonly intermediate?: number;
}

/** A limited-memory factorization, whose `storage` is known in advance. */
export function limitedMethod<Options extends LimitedOptions>(
  method: Method<Options>,
  storage: (A: SymmetricMatrix, options: Options) => FactorStorage,
  /** The fills that `auto` may use, each with the strength that it typically gives. */
  fills: readonly { readonly fill: number; readonly strength: number }[],
): Method<Options> {
  const estimate = (A: SymmetricMatrix, options: Options, strength = fills[0].strength): Estimate => {
    const { entries, peakBytes } = storage(A, options);
    return { bytes: peakBytes, ...incompleteWork(A.n, entries, 2.5), strength };
  };
  const withFill = (given: Options, fill: number): Options =>
    method.options?.intermediate ? { fill, intermediate: fill, ...given } : { fill, ...given };

  /** With a fill of `most`, or as much of that as fits. */
  const proposal = (
    A: SymmetricMatrix,
    given: Options,
    maxMemory: number,
    { fill: most, strength } = fills[0],
  ): Proposal<Options> => {
    let fill = most;
    while (fill > 0 && storage(A, withFill(given, fill)).peakBytes > maxMemory) fill >>= 1;
    const options = withFill(given, fill);
    return {
      options,
      reason: `With ${options.fill} more entries per column, it is stronger in memory that is known in advance.`,
      estimate: estimate(A, options, (strength * (fill + most)) / (2 * most)),
      hasGivenSize: given.fill !== undefined || given.intermediate !== undefined,
      alternatives: () => [
        ...(given.scaling ? [] : [{ ...options, scaling: matching() }]),
        ...(given.ordering ? [] : [{ ...options, ordering: amd() }]),
      ],
    };
  };

  return sparseMethod({
    role: "incomplete",
    estimate,
    propose: (A, given, _, maxMemory) =>
      (given.fill === undefined ? fills : [fills[0]]).map((fill) => proposal(A, given, maxMemory, fill)),
    advise: () => 'Try more "fill".',
    ...method,
    options: { ...method.options, precision: precisionOption },
  });
}

function estimateJacobi(A: SymmetricMatrix, options: SparseFactorOptions): Estimate {
  return { bytes: 16 * A.n + transformBytes(A, options), setup: 4 * A.n, application: 0, strength: 1 };
}

/** The description of `jacobi`. */
export const jacobiMethod: Method<SparseFactorOptions> = /* @__PURE__ */ sparseMethod<SparseFactorOptions>({
  name: "jacobi",
  role: "diagonal",
  help: "the diagonal, for mass matrices and others whose diagonal dominates",
  factor: jacobi,
  options: { precision: precisionOption },
  definite: true,
  estimate: estimateJacobi,
  // On a swept diffusion problem modified IC is sure to be better, and an ordering asks for more than a diagonal.
  suits: ({ kind, meshWidth }, { ordering }) => kind !== "saddle-point" && meshWidth === undefined && !ordering,
  propose: (A, options) => [
    {
      options,
      reason: "The diagonal costs nothing, and shows how hard the matrix is.",
      estimate: estimateJacobi(A, options),
    },
  ],
});
