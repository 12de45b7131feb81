import { IcholError, type Preconditioner, type SymmetricMatrix } from "@ichol/core";
import { readOptions } from "@ichol/core/internal";
import { fromBoundMap } from "@ichol/krylov/internal";
import { type Given, Model, modelOf } from "@ichol/model/internal";
import { loadMatrix, readMatrix } from "@ichol/sparse/internal";
import { freeMemory, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { bindCycle, visitsOf } from "./cycle.js";
import { bytesOf } from "./factors.js";
import { buildHierarchy, factorsOf, type Hierarchy, releaseHierarchy } from "./hierarchy.js";
import type { LevelSummary } from "./level.js";
import { multigridChecks, type MultigridOptions, type Settings } from "./options.js";

export type { LevelSummary };

/** One multigrid cycle, as a preconditioner M ≈ A. */
export interface Multigrid extends Preconditioner {
  readonly name: "multigrid";
  readonly n: number;
  /** From the finest to the coarsest. */
  readonly levels: readonly LevelSummary[];
  /** The entries of all levels. */
  readonly entries: number;
  /** The memory that it takes. */
  readonly bytes: number;
  /** About what one cycle costs, in products with A. */
  readonly work: number;
  /** Whether M⁻¹·r is not linear in r, so that the solver must be a flexible one. */
  readonly variable: boolean;
  /**
   * Whether the near-null vectors of the coarse levels fit A, so that M⁻¹·r is about as large as the error of x. They do not
   * if rotations are missing, or if the unknowns have units or axes of their own.
   */
  readonly revealsError: boolean;
  /** Anything unusual about the set-up, in words. */
  readonly notes: readonly string[];
  /** Returns M⁻¹·r, in `z` if that is given. */
  apply(r: ArrayLike<number>, z?: Float64Array): Float64Array;
  /** The preconditioner itself, or its negative if A is negative definite. */
  definite(): Preconditioner;
  /** A new hierarchy, of new values on the same pattern, with the same aggregates on each level where they still fit. */
  refactor(A: SymmetricMatrix): Multigrid;
}

/** Each visit to a level makes two sweeps and two transfers, and a visit below the finest about one product. */
function workOf({ levels, coarsestSolver }: Hierarchy): number {
  if (levels.length === 0) return 2;
  const visits = visitsOf(levels);
  const sweeps = levels.reduce(
    (sum, { n, entries }, depth) => sum + visits[depth] * ((depth ? 3 : 2) * entries + 2 * n),
    0,
  );
  return (sweeps + (visits[levels.length - 1] * bytesOf(coarsestSolver)) / 8) / levels[0].entries;
}

/** The cycle as a preconditioner with the given sign. */
function cycleOf(
  n: number,
  hierarchy: Hierarchy,
  settings: Settings,
  sign: number,
): Pick<Multigrid, "n" | "variable" | "apply"> {
  const bound = (workspace: Workspace): ReturnType<typeof bindCycle> =>
    bindCycle(workspace, hierarchy, settings.cycle, sign);
  return Object.assign(fromBoundMap("The multigrid cycle", n, bound, settings.threads), {
    variable: settings.cycle === "k",
  });
}

const rebuilders = /* @__PURE__ */ new WeakMap<Preconditioner, (A: SymmetricMatrix) => Multigrid>();

/** A multigrid like M for new values, with new aggregates. They take a twentieth of a solve's time, and are sure to fit. */
export function rebuild(M: Preconditioner, A: SymmetricMatrix): Multigrid {
  return rebuilders.get(M)?.(A) ?? (M as Multigrid).refactor(A);
}

function describe(n: number, hierarchy: Hierarchy, given: Given, settings: Settings): Multigrid {
  const { sign, store, ownBlocks } = hierarchy;
  const levels = [...hierarchy.levels, hierarchy.coarsest].map(({ n, blockSize, entries }) => ({
    n,
    blockSize,
    entries,
  }));
  const setUpAgain = (A: SymmetricMatrix, earlier?: Hierarchy): Multigrid => {
    if (readMatrix(A).n === n) return setUp(new Model(A, given), settings, earlier);
    const message = `"A" must have the order of the multigrid, ${n}, but it has order ${A.n}.`;
    throw new IcholError("dimension-mismatch", message, { argument: "A" });
  };
  const M: Multigrid = Object.assign(cycleOf(n, hierarchy, settings, sign), {
    name: "multigrid" as const,
    levels,
    entries: levels.reduce((sum, { entries }) => sum + entries, 0),
    bytes: factorsOf(hierarchy).reduce(
      (sum, factor) => sum + bytesOf(factor),
      store.bytes + (ownBlocks?.store.bytes ?? 0),
    ),
    work: workOf(hierarchy),
    revealsError: hierarchy.fits,
    notes: hierarchy.notes,
    definite: () => (sign > 0 ? M : cycleOf(n, hierarchy, settings, 1)),
    refactor: (A: SymmetricMatrix) => setUpAgain(A, hierarchy),
  });
  rebuilders.set(M, setUpAgain);
  return Object.defineProperty(M, freeMemory, { value: () => releaseHierarchy(hierarchy) });
}

function setUp(model: Model, settings: Settings, earlier?: Hierarchy): Multigrid {
  const hierarchy = withWorkspace(
    (workspace) => buildHierarchy(workspace, loadMatrix(workspace, model.matrix), model, settings, earlier),
    settings.threads,
  );
  const given = { nodes: model.nodes, nearNullSpace: model.description.nearNullSpace };
  return describe(model.matrix.n, hierarchy, given, settings);
}

/**
 * Aggregation multigrid for a definite or semidefinite matrix. It throws a `breakdown` error if the diagonal shows the
 * matrix to be indefinite or if coarsening stalls, and `limit-exceeded` before it would pass `maxMemory`.
 */
export function multigrid(A: SymmetricMatrix, options?: MultigridOptions): Multigrid {
  const settings = readOptions("multigrid", options, multigridChecks);
  return setUp(modelOf(A, options), settings);
}
