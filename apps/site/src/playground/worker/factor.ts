// `solve` frees its factor, so the one to draw is made again, outside the run's timing.
import { release } from "@ichol/wasm/internal";
import {
  cholesky,
  type Factor,
  factorize,
  IcholError,
  ldl,
  multigrid,
  orderingByName,
  planSolve,
  type PreconditionerSummary,
  scalingByName,
  type SymmetricMatrix,
} from "ichol";
import type { Method } from "../request.js";
import { rasterize } from "./raster.js";
import type { System } from "./system.js";

export interface FactorView {
  readonly bytes: number;
  /** Absent for a factor that is too large to copy. */
  readonly patterns?: { readonly reordered: ImageData; readonly L: ImageData };
}

const mostEntriesDrawn = 50_000_000;
/** The fills that `auto` gives to the limited-memory factorizations. */
const automaticFills = [10, 30];

/** The ways in which a preconditioner may have been made. */
function candidates(A: SymmetricMatrix, method: Method, used: PreconditionerSummary): (() => Factor)[] {
  const { name, ordering, scaling } = used;
  const named = { ...method, preconditioner: name };
  if (method.preconditioner || ["jacobi", "level-fill"].includes(name)) return [() => factorize(A, named)];
  if (name === "cholesky" || name === "ldl") {
    const complete = name === "ldl" ? ldl : cholesky;
    const given = method.scaling ? scalingByName(method.scaling) : undefined;
    // The ordering that the factorization chooses by itself is a variant of the one that has its name.
    return [
      () => complete(A, { scaling: given }),
      () => complete(A, { scaling: given, ordering: orderingByName(ordering) }),
    ];
  }
  return automaticFills.map((fill) => {
    const sizes = name === "icfm" ? { fill } : { fill, intermediate: fill };
    return () => factorize(A, { ...sizes, ...named, ordering, scaling });
  });
}

function viewOf(A: SymmetricMatrix, factor: Factor): FactorView {
  if (factor.entries > mostEntriesDrawn) return { bytes: factor.bytes };
  const { L, permutation } = factor.parts();
  const patterns = { reordered: rasterize(A, { mirrored: true, permutation }), L: rasterize(L, { mirrored: false }) };
  return { bytes: factor.bytes, patterns };
}

function viewHierarchy(A: SymmetricMatrix, { coordinates }: System["options"], method: Method): FactorView | undefined {
  if ("smoother" in method || "coarsest" in method) return undefined; // Only `solve` knows methods by name.
  const { blockSize, coarsestOrder } = method;
  if (planSolve(A).kind === "saddle-point") return undefined; // The hierarchy was that of a part of A.
  const hierarchy = multigrid(A, { coordinates, blockSize, coarsestOrder });
  const { bytes } = hierarchy;
  release(hierarchy);
  return { bytes };
}

/** The size and the patterns of the factor that a run used, or nothing if that very factor cannot be made again. */
export function viewFactor(
  { A, options }: System,
  method: Method,
  used: PreconditionerSummary,
): FactorView | undefined {
  if (used.name === "none") return { bytes: 0 };
  // With fixed values `solve` factors another matrix, and an LU factor does not hand out its parts.
  if (options.fixed || !("n" in A) || ["lu", "ilu"].includes(used.name)) return undefined;
  if (used.levels) return used.name === "multigrid" ? viewHierarchy(A, options, method) : undefined;
  for (const make of candidates(A, method, used)) {
    let factor: Factor | undefined;
    try {
      factor = make();
      if (factor.entries === used.entries) return viewOf(A, factor);
    } catch (error) {
      if (!(error instanceof IcholError)) throw error;
    } finally {
      if (factor) release(factor);
    }
  }
  return undefined;
}
