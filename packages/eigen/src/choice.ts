// Which method to run. Work is counted, in visits to one stored entry by a product, and never timed.
import type { CholeskyAnalysis } from "@ichol/cholesky";
import { IcholError } from "@ichol/core";
import { formatBytes } from "@ichol/core/internal";
import { amd } from "@ichol/orderings";
import { blockColumns } from "./lobpcg/lobpcg.js";
import { preconditioned, typicalIterations } from "./lobpcg/preconditioned.js";
import { isZero } from "./residuals.js";
import { findLoadFactors } from "./lanczos/load-factors.js";
import { byProducts, hasDiagonalMass } from "./lanczos/products.js";
import { hasMasslessUnknowns } from "./pencil/pencil.js";
import { type Finding, hasMatrix, type MatrixSearch, type Search } from "./search.js";
import { shiftInvert } from "./lanczos/shift-invert.js";
import { ShiftedFactors } from "./lanczos/shifted.js";

/** With this many operations for each entry of K, it pays to let the factorization look for a better ordering. */
const dearFactor = 1e5;

/** Two factorizations, and some four solves for each pair with their orthogonalization. */
function lanczosWork({ pencil, settings: { count } }: Search, { flops, entries }: CholeskyAnalysis): number {
  return 2 * (8 * entries + 0.07 * flops) + (4 * count + 30) * (entries + pencil.n * (count + 20));
}

/** For each column of the block: two products, a multigrid cycle, and its share of the dense products. */
function lobpcgStepWork({ pencil, settings }: MatrixSearch): number {
  const m = blockColumns(settings.count);
  return m * (6 * pencil.K.values.length + pencil.n * (30 + 3 * m));
}

/** Why LOBPCG cannot serve, if it cannot. It finds only the lowest eigenvalues, and needs room for its basis. */
function obstacleToLobpcg({ pencil, settings }: Search): string | undefined {
  if (pencil.multipliers.length > 0) return "the matrix has rows with neither mass nor a positive diagonal";
  if (hasMasslessUnknowns(pencil) && pencil.dimension < 5 * blockColumns(settings.count))
    return "too few unknowns have mass";
  return undefined;
}

/** Whether the lowest eigenvalues are also the nearest to `near`, which they are if the next one cannot be nearer. */
function answersNear({ pairs }: Finding, near: number | undefined): boolean {
  if (near === undefined || pairs.length === 0) return true;
  const [lowest, highest] = [pairs[0], pairs[pairs.length - 1]];
  return near - lowest.value <= highest.value - near || isZero({ value: near - lowest.value, noise: lowest.noise });
}

function askedForLobpcg(search: Search): Finding {
  const refusal = (reason: string): IcholError =>
    new IcholError("unsupported", `LOBPCG cannot be used, since ${reason}. Leave "method" and "preconditioner" out.`);
  const obstacle = obstacleToLobpcg(search);
  if (obstacle) throw refusal(obstacle);
  const finding = preconditioned(search, Infinity);
  if (finding.status !== "converged" || answersNear(finding, search.settings.near)) return finding;
  throw refusal('it finds the lowest eigenvalues, and "near" lies among higher ones');
}

/** The factors of K − σM, in the best ordering that is worth looking for. It is an error if they do not fit. */
function requireFactors(
  search: MatrixSearch,
  quick = new ShiftedFactors(search, amd({ score: "fill" })),
): ShiftedFactors {
  const { maxMemory } = search.settings;
  const isDear = quick.analysis.bytes > maxMemory || quick.analysis.flops > dearFactor * search.pencil.K.values.length;
  const factors = isDear ? new ShiftedFactors(search) : quick;
  const { bytes } = factors.analysis;
  search.space.workspace.defer(() => factors.release());
  if (bytes <= maxMemory) return factors;
  const need = `These eigenvalues need the complete factor, which takes ${formatBytes(bytes)}`;
  throw new IcholError("limit-exceeded", `${need}, but "maxMemory" is ${formatBytes(maxMemory)}.`, {
    argument: "maxMemory",
    bytes,
  });
}

function forOperator(search: Search): Finding {
  const { method, near } = search.settings;
  if (near !== undefined) {
    const message = '"near" needs a factor, which an operator does not have. Give the matrix itself.';
    throw new IcholError("unsupported", message, { argument: "near" });
  }
  if (hasDiagonalMass(search.pencil)) return byProducts(search);
  if (method === "auto") return askedForLobpcg(search);
  const message = 'For an operator, Lanczos needs a "mass" that is diagonal and positive. Leave "method" out.';
  throw new IcholError("unsupported", message, { argument: "method" });
}

/** Products alone, until they have cost as much as the complete factor would. */
function forLargest(search: MatrixSearch): Finding {
  const { pencil, monitor, settings } = search;
  const stepWork = pencil.K.values.length + pencil.n * (settings.count + 20);
  let factors: ShiftedFactors | undefined;
  const isTooSlow = (): boolean => {
    if (monitor.iterations < 500) return false;
    factors ??= new ShiftedFactors(search, amd({ score: "fill" }));
    return (
      factors.analysis.bytes <= settings.maxMemory &&
      monitor.iterations * stepWork > lanczosWork(search, factors.analysis)
    );
  };
  const finding = byProducts(search, isTooSlow);
  if (finding.status === "converged" || monitor.ending || !isTooSlow()) return finding;
  return shiftInvert({ ...search, guesses: finding.vectors }, requireFactors(search, factors), finding.pairs);
}

/** Runs the method that was asked for, or else the one that promises less work, and Lanczos if LOBPCG then fails. */
export function findPairs(search: Search): Finding {
  const { method, preconditioner = "auto", near, which, maxMemory } = search.settings;
  if (method === "lobpcg" || (method === "auto" && preconditioner !== "auto")) return askedForLobpcg(search);
  if (preconditioner !== "auto" && preconditioner !== "cholesky") {
    const message = 'Lanczos works with the complete factor, so it takes no "preconditioner".';
    throw new IcholError("invalid-argument", message, { argument: "preconditioner" });
  }
  if (!hasMatrix(search)) return forOperator(search);
  if (search.pencil.kind === "buckling") return findLoadFactors(search, requireFactors(search));
  if (which === "largest" && preconditioner === "auto" && hasDiagonalMass(search.pencil)) return forLargest(search);

  const factors = new ShiftedFactors(search, amd({ score: "fill" }));
  const fits = factors.analysis.bytes <= maxMemory;
  // The iterations of LOBPCG that cost as much as Lanczos does.
  const breakEven = fits ? lanczosWork(search, factors.analysis) / lobpcgStepWork(search) : Infinity;
  const mayBeLowest = near === undefined || near <= 0 || !fits;
  if (method === "auto" && mayBeLowest && breakEven > typicalIterations && !obstacleToLobpcg(search)) {
    const finding = preconditioned(search, 2 * breakEven);
    if (finding.status === "converged" ? answersNear(finding, near) : search.monitor.ending || !fits) return finding;
  }
  return shiftInvert(search, requireFactors(search, factors));
}
