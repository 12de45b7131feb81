// Which method to run.
import { Offers } from "@ichol/auto/internal";
import { IcholError } from "@ichol/core";
import { beyondMaxMemory } from "@ichol/core/internal";
import { findLoadFactors } from "./lanczos/load-factors.js";
import { byProducts } from "./lanczos/products.js";
import { shiftInvert, startOf } from "./lanczos/shift-invert.js";
import { ShiftedFactors } from "./lanczos/shifted.js";
import { blockColumns } from "./lobpcg/lobpcg.js";
import { preconditioned } from "./lobpcg/preconditioned.js";
import { hasDiagonalMass, hasMasslessUnknowns, shiftedMatrix } from "./pencil/pencil.js";
import { isZero, lowEigenvalue } from "./residuals.js";
import { type Finding, hasMatrix, type MatrixSearch, type Search } from "./search.js";
import { FactorCost, lobpcgStepWork, productStepWork, typicalIterations } from "./work.js";

/** Lanczos takes this many products before it asks what a factor would cost. */
const leastProducts = 200;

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
  const finding = preconditioned(search);
  if (finding.status !== "converged" || answersNear(finding, search.settings.near)) return finding;
  throw refusal('it finds the lowest eigenvalues, and "near" lies among higher ones');
}

function requireRoom(search: Search, factors: ShiftedFactors): ShiftedFactors {
  if (factors.fits) return factors;
  const { bytes } = factors.analysis;
  const message = `These eigenvalues need the complete factor, which takes ${beyondMaxMemory(bytes, search.settings.maxMemory)}.`;
  throw new IcholError("limit-exceeded", message, { argument: "maxMemory", bytes });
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
  const { monitor } = search;
  const cost = new FactorCost(search);
  const isTooSlow = (): boolean =>
    monitor.iterations >= leastProducts && cost.isWithin(monitor.iterations * productStepWork(search));
  const finding = byProducts(search, isTooSlow);
  if (finding.status === "converged" || monitor.ending || !isTooSlow()) return finding;
  return shiftInvert({ ...search, guesses: finding.vectors }, cost.factors, startOf(search, finding.pairs));
}

/** LOBPCG, if it promises less work than the factor, for as long as it does. Nothing if the factor must take over. */
function tryLobpcg(search: MatrixSearch, cost: FactorCost): Finding | undefined {
  const { pencil, model, settings, monitor } = search;
  const { near, count, maxMemory } = settings;
  if (
    obstacleToLobpcg(search) ||
    cost.isWithin(near !== undefined && near > 0 ? Infinity : typicalIterations * lobpcgStepWork(search))
  )
    return undefined;
  const offers = new Offers("eigenpairs", shiftedMatrix(pencil, -lowEigenvalue(search)), { ...model, maxMemory });
  const offer = offers.best(["multilevel", "incomplete", "diagonal"], typicalIterations * blockColumns(count));
  const stepWork = lobpcgStepWork(search, offer);
  if (cost.isWithin((offer?.setup ?? 0) + typicalIterations * stepWork)) return undefined;
  // By then about half of the columns have converged.
  const finding = preconditioned(search, (remaining) => cost.isWithin((remaining * stepWork) / 2));
  if (finding.status === "converged") return answersNear(finding, near) ? finding : undefined;
  return monitor.ending || !cost.factors.fits ? finding : undefined;
}

/** Runs the method that was asked for, or else the one that promises less work, and Lanczos if LOBPCG then fails. */
export function findPairs(search: Search): Finding {
  const { method, preconditioner = "auto", which } = search.settings;
  if (method === "lobpcg" || (method === "auto" && preconditioner !== "auto")) return askedForLobpcg(search);
  if (preconditioner !== "auto" && preconditioner !== "cholesky" && preconditioner !== "ldl") {
    const message = 'Lanczos works with the complete factor, so it takes no "preconditioner".';
    throw new IcholError("invalid-argument", message, { argument: "preconditioner" });
  }
  if (!hasMatrix(search)) return forOperator(search);
  if (search.pencil.kind === "buckling")
    return findLoadFactors(search, requireRoom(search, new ShiftedFactors(search, 0)));
  if (which === "largest" && preconditioner === "auto" && hasDiagonalMass(search.pencil)) return forLargest(search);

  const cost = new FactorCost(search);
  return (
    (method === "auto" && tryLobpcg(search, cost)) || shiftInvert(search, requireRoom(search, cost.factors), cost.start)
  );
}
