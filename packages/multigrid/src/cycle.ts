// Notay and Vassilevski, "Recursive Krylov-based multigrid cycles", 2008, for the K-cycle; Braess, "Towards algebraic
// multigrid for elliptic problems of second order", 1995, for the weight of the coarse correction.
import { bindPreconditioner, definiteForm } from "@ichol/krylov/internal";
import { type Address, type BoundMap, type Vectors, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { subsetKernels } from "./generated/subset.js";
import { unitsKernels } from "./generated/units.js";
import { arraysOf, type Hierarchy } from "./hierarchy.js";
import type { CoarseSolve, LevelSummary, OpenLevel } from "./level.js";
import { bindSmoother, gaussSeidel, type Smoother } from "./smoothers.js";
import { withStiffPart } from "./stiff.js";

export type CycleKind = "w" | "k";

/**
 * A piecewise constant has more energy than the smooth error that it stands for, so the coarse correction falls short
 * and is enlarged. Below 2 the cycle stays definite, unless weights pile up, which a second visit to a level prevents.
 */
export const correctionWeight = { w: 1.6, k: 1.15 };

/** Each level may take this share of the work that the one above it may take. */
const workShare = 0.75;

/**
 * How often a cycle visits each level. A second visit is made only if the work still shrinks. The first level that is
 * smoothed gets one anyway if exact levels are above it: that halves the iterations, which all pass through those.
 */
export function visitsOf(levels: readonly (LevelSummary & { readonly isExact?: boolean })[]): number[] {
  let [visits, allowed] = [1, Infinity];
  return levels.map(({ n, entries, isExact }, depth) => {
    if (isExact) return visits;
    const work = entries + 2 * n;
    if (depth > 0 && 2 * visits * work <= allowed) visits *= 2;
    allowed = workShare * (allowed === Infinity ? visits * work : allowed);
    return visits;
  });
}

/** Two steps of the stationary iteration. */
function twoSteps(vectors: Vectors, multiply: BoundMap, cycle: BoundMap): CoarseSolve {
  const y = vectors.create();
  return (r, x) => {
    cycle(r, x);
    multiply(x, y);
    vectors.combine(1, r, -1, y, r);
    cycle(r, y);
    vectors.combine(1, x, 1, y, x);
  };
}

/**
 * A step of CG is about the reciprocal of an eigenvalue of the preconditioned level, and so small. A longer one comes
 * from rounding error in the null space of a singular level, which it would blow up.
 */
const longestStep = 100;

/** Two steps of flexible CG. */
function twoConjugateSteps(vectors: Vectors, multiply: BoundMap, cycle: BoundMap): CoarseSolve {
  const [y, v, w] = [vectors.create(), vectors.create(), vectors.create()];
  return (r, x) => {
    const rho = cycle(r, x);
    const curvature = multiply(x, v);
    if (!(longestStep * curvature > Math.abs(rho))) return;
    const alpha = rho / curvature;
    vectors.combine(1, r, -alpha, v, r);
    const rhoNext = cycle(r, y);
    const beta = vectors.dot(y, v) / curvature; // y − β·x is conjugate to x.
    const curvatureNext = multiply(y, w) - beta * beta * curvature;
    const alphaNext = longestStep * curvatureNext > Math.abs(rhoNext) ? rhoNext / curvatureNext : 0;
    vectors.combine(alpha - alphaNext * beta, x, alphaNext, y, x);
  };
}

/** z ← sign·U·M⁻¹·U·r. */
function inGivenUnits(workspace: Workspace, n: number, cycle: BoundMap, sign: number, units: Address): BoundMap {
  const [y, parts] = [workspace.doubles(n), workspace.partsFor(n)];
  return (r, z) => {
    workspace.parallel(unitsKernels, "scaleVector", parts, n, 1, units, r, y);
    const dot = cycle(y, z);
    workspace.parallel(unitsKernels, "scaleVector", parts, n, sign, units, z, z);
    return sign * dot;
  };
}

/** A cycle on vectors with `order` slots, for the n unknowns that are in some of those. */
function inGivenNumbering(workspace: Workspace, n: number, order: number, cycle: BoundMap, slots: Address): BoundMap {
  const [s, y, parts] = [workspace.doubles(order, 0), workspace.doubles(order), workspace.partsFor(n)];
  return (r, z) => {
    workspace.parallel(subsetKernels, "putInSlots", parts, n, slots, r, s);
    const dot = cycle(s, y);
    workspace.parallel(subsetKernels, "takeFromSlots", parts, n, slots, y, z);
    return dot;
  };
}

/** Smooths, adds `weight` times the correction from the level below, which has `order` unknowns, and smooths again. */
function smoothedCycle(
  workspace: Workspace,
  { kernels, record, parts }: OpenLevel,
  smoother: Smoother,
  { order, solve, weight }: { order: number; solve: CoarseSolve; weight: number },
): BoundMap {
  const [coarseR, coarseX] = [workspace.doubles(order), workspace.doubles(order)];
  return (r, x) => {
    smoother.before(r, x);
    workspace.parallel(kernels, "restrict", parts, record, coarseR);
    solve(coarseR, coarseX);
    workspace.parallel(kernels, "prolong", parts, record, weight, coarseX, x);
    return smoother.after(r, x);
  };
}

/** z ← M⁻¹·r: one cycle. M is definite with the given sign. */
export function bindCycle(workspace: Workspace, hierarchy: Hierarchy, kind: CycleKind, sign: number): BoundMap {
  const { levels, smoothers, stiffPart, coarsest, coarsestSolver } = hierarchy;
  const stored = workspace.open(hierarchy.store);
  // The large stores are opened first, so that the arrival of a factor cannot move them out of the memory.
  const opened = levels.map((level, depth) =>
    level.isExact ? undefined : level.open(workspace, arraysOf(stored, depth)),
  );
  const visits = visitsOf(levels);
  let cycle = bindPreconditioner(workspace, definiteForm(coarsestSolver), coarsest.n);
  let below = { order: coarsest.n, solve: cycle as CoarseSolve, weight: correctionWeight[kind] };
  for (let depth = levels.length - 1; depth >= 0; depth--) {
    const [level, open, factored] = [levels[depth], opened[depth], smoothers[depth]];
    const { n } = level;
    if (level.isExact) {
      cycle = level.bind(workspace, arraysOf(stored, depth), below.solve);
      below = { ...below, order: n, solve: cycle };
    } else if (open) {
      const smoother = factored ? bindSmoother(workspace, n, open, factored) : gaussSeidel(workspace, open);
      cycle = smoothedCycle(workspace, open, smoother, below);
      const repeat = kind === "k" ? twoConjugateSteps : twoSteps;
      below =
        visits[depth] > visits[depth - 1]
          ? { order: n, solve: repeat(vectorsOf(workspace, n), open.multiply, cycle), weight: correctionWeight[kind] }
          : { order: n, solve: cycle, weight: 1 };
    }
  }
  const { order } = below;
  if (stiffPart && opened[0]) cycle = withStiffPart(workspace, order, stiffPart, cycle, opened[0].multiply);
  if (stored.units) cycle = inGivenUnits(workspace, order, cycle, sign, stored.units);
  return stored.slots ? inGivenNumbering(workspace, hierarchy.n, order, cycle, stored.slots) : cycle;
}
