import {
  type Estimate,
  type Factor,
  IcholError,
  type Method,
  type OptionDescription,
  type Proposal,
  type Survey,
  type SymmetricMatrix,
} from "@ichol/core";
import { beyondMaxMemory } from "@ichol/core/internal";
import {
  countOption,
  describeShifts,
  dropToleranceOption,
  incompleteWork,
  precisionOption,
  sparseMethod,
  transformBytes,
} from "@ichol/factor/internal";
import { namedMarkowitz } from "@ichol/orderings/internal";
import { entriesOf } from "@ichol/sparse/internal";
import { levelFill } from "./level-fill.js";
import type { LevelFillOptions } from "./options.js";

type Options = LevelFillOptions & { readonly maxMemory?: number };

function describeOptions(): Record<string, OptionDescription> {
  const { shift, shiftFloor } = describeShifts();
  const choice = (help: string, ...choices: string[]): OptionDescription => ({
    type: "string",
    choices,
    default: choices[0],
    help,
  });
  return {
    level: countOption("the highest level of fill that is kept", 0),
    levelRule: choice("the level of fill from levels a and b: max(a, b) + 1, or a + b + 1", "max", "sum"),
    dropTolerance: { ...dropToleranceOption(), selects: true },
    modified: {
      type: "boolean",
      default: false,
      help: "add what is dropped to the diagonal, which keeps the row sums",
    },
    relaxation: {
      type: "number",
      minimum: 0,
      maximum: 1,
      help: "the part of what is dropped that goes to the diagonal",
    },
    diagonalBoost: {
      type: "number",
      minimum: -1,
      default: 0,
      help: "multiply the diagonal by 1 + this first (DSCALE)",
    },
    pivoting: choice("take the pivots in the ordering's order, or each of least degree", "ordering", "markowitz"),
    badPivots: choice("replace a bad pivot, shift the diagonal and start again, or stop", "repair", "shift", "error"),
    maxEntries: countOption("the most entries that the factor may have"),
    shift,
    shiftFloor,
    precision: precisionOption,
  };
}

/** The memory in use while a factor of so many entries is made. */
function bytesFor(A: SymmetricMatrix, options: Options, entries: number): number {
  const grows = Boolean(options.level) || options.dropTolerance !== undefined;
  const bytesPerEntry = grows ? 30 : 12; // While L grows by half, the old and the new blocks both exist.
  const panels = entriesOf(A) > 7 * A.n ? 32 * A.n : 0;
  return 48 * A.n + panels + transformBytes(A, options) + bytesPerEntry * entries;
}

function estimate(A: SymmetricMatrix, options: Options, strength = 2.5): Estimate {
  return { bytes: bytesFor(A, options, entriesOf(A)), ...incompleteWork(A.n, entriesOf(A), 0.5), strength };
}

/** `levelFill`, with no more entries than fit `maxMemory`. */
function factor(A: SymmetricMatrix, { maxMemory = Infinity, ...options }: Options = {}): Factor {
  const fixed = bytesFor(A, options, 0);
  const fitting = Math.max(Math.floor((maxMemory - fixed) / (bytesFor(A, options, 1) - fixed)), entriesOf(A));
  const maxEntries = Math.min(options.maxEntries ?? Infinity, fitting);
  const pivots = options.ordering === namedMarkowitz ? { ordering: undefined, pivoting: "markowitz" as const } : {};
  try {
    return levelFill(A, { ...options, ...pivots, maxEntries });
  } catch (cause) {
    const overflowed = cause instanceof IcholError && cause.details.argument === "maxEntries";
    if (!overflowed || maxEntries === options.maxEntries) throw cause;
    // The columns so far are projected to all, with room for later ones that are fuller. No factor exceeds a dense one.
    const share = (cause.details.column || A.n / 2) / A.n;
    const bytes = bytesFor(A, options, Math.min(Math.ceil((2 * fitting) / share), (A.n * (A.n + 1)) / 2));
    const message = `The factor needs about ${beyondMaxMemory(bytes, maxMemory)}.`;
    throw new IcholError("limit-exceeded", message, { argument: "maxMemory", bytes }, { cause });
  }
}

function propose(A: SymmetricMatrix, given: Options, { meshWidth }: Survey): Proposal<Options>[] {
  if (meshWidth === undefined || given.ordering) {
    const reason = "IC(0) is cheap to make, and saves most of the iterations.";
    return [{ options: { badPivots: "error", ...given }, reason, estimate: estimate(A, given) }];
  }
  // Modified IC does best when it is relaxed by a multiple of h², for a mesh of width h (Chan 1991).
  const relaxation = Math.max(1 - 50 * meshWidth ** 2, 0.95);
  const reason = "The matrix is like a diffusion problem, which modified IC(0) suits.";
  return [{ options: { relaxation, ...given }, reason, estimate: estimate(A, given, 7) }];
}

/** The description of `levelFill`. */
export const levelFillMethod: Method<Options> = /* @__PURE__ */ sparseMethod<Options>({
  name: "level-fill",
  role: "incomplete",
  help: "incomplete Cholesky by level of fill or drop tolerance (NAG F11JAF), for diffusion problems",
  factor,
  options: /* @__PURE__ */ describeOptions(),
  receives: ["ordering", "scaling", "maxMemory"],
  definite: true,
  estimate,
  suits: ({ kind }) => kind !== "saddle-point",
  propose,
  advise({ dropTolerance }, kind) {
    if (kind === "saddle-point" || kind === "indefinite") return undefined; // Its factor is definite at any level.
    return dropTolerance === undefined ? 'Try a higher "level".' : 'Try a lower "dropTolerance".';
  },
});
