// The preconditioners to try, from the cheapest on. The first ones never form the normal matrix. The others are those of
// `solve`, and are weighed by its estimates.
import type { SolveOptions } from "@ichol/auto";
import { iterationWork, type Offer, Offers } from "@ichol/auto/internal";
import { IcholError } from "@ichol/core";
import { beyondMaxMemory, nameOf } from "@ichol/core/internal";
import { jacobi } from "@ichol/factor";
import { bindPreconditioner } from "@ichol/krylov/internal";
import { fromDiagonal } from "@ichol/sparse";
import type { BoundMap, Workspace } from "@ichol/wasm/internal";
import { bindOwned, formedBytes, FormedMatrix, regularization } from "./complete.js";
import { limitedBytes, limitedFactor, smallPivot } from "./limited.js";
import { type Matrix, normsOf } from "./matrix.js";
import { describeNormalMatrix, type NormalMatrix } from "./normal.js";
import { isMade, type Settings } from "./options.js";

export interface Stage {
  readonly name: string;
  /** Makes the preconditioner, which lasts as long as the workspace. Absent for plain LSMR. */
  readonly build?: (workspace: Workspace) => BoundMap | undefined;
  /** The least eigenvalue of the preconditioner, scaled to a unit diagonal, that it is built to allow. */
  readonly leastPivot: number;
  /** The iterations with it that cost as much as moving on to the next stage. */
  readonly patience: number;
  readonly isComplete?: boolean;
  readonly denseRows?: number;
}

/** The iterations of plain LSMR that cost as much as a cheap factor and its solves, and as a typical incomplete one. */
const cheapFactor = 80;
const incompleteFactor = 600;

/** Multigrid is considered where the complete factor would cost more than so many of them. */
const leastForMultigrid = 200;

/** A stage solves for x, from a random vector, and as a rule once more. */
const solvesOfStage = 3;

export function plainStage(patience = Infinity): Stage {
  return { name: "none", leastPivot: 1, patience };
}

function diagonalStage({ columns }: Matrix, patience: number): Stage {
  const build: Stage["build"] = (workspace) =>
    bindOwned(workspace, jacobi(fromDiagonal(normsOf(columns).map((norm) => norm ** 2 || 1))), columns.vectors.n);
  return { name: "jacobi", build, leastPivot: 1, patience };
}

function limitedStage(C: NormalMatrix, name: "icfm" | "stabilized", fill: number, patience: number): Stage {
  const build: Stage["build"] = (workspace) =>
    bindOwned(workspace, limitedFactor(C, name, fill, name === "icfm" ? 0 : fill), C.n);
  return { name, build, leastPivot: smallPivot, patience, denseRows: C.denseRows };
}

function completeStage({ denseRows }: NormalMatrix, formed: FormedMatrix, name = "cholesky"): Stage {
  const build: Stage["build"] = (workspace) => formed.bindComplete(workspace);
  return { name, build, leastPivot: regularization, patience: Infinity, isComplete: true, denseRows };
}

function offeredStage({ n, denseRows }: NormalMatrix, offer: Offer, patience: number): Stage {
  const build: Stage["build"] = (workspace) => {
    const { M } = offer.make();
    return M && bindOwned(workspace, M, n);
  };
  return { name: offer.name, build, leastPivot: regularization, patience, denseRows };
}

function offersFor(formed: FormedMatrix, { preconditioner, plugins, maxMemory }: Settings): Offers {
  return new Offers("leastSquares", formed.regularized(), { preconditioner, plugins, maxMemory } as SolveOptions);
}

function hasUnevenColumns(B: Matrix): boolean {
  const norms = normsOf(B.columns);
  const largest = B.columns.vectors.largest(B.columns.norms);
  return norms.some((norm) => norm > 0 && norm < largest / 10);
}

/** The complete factor if it is cheap. Otherwise multigrid or the limited-memory one, for as long as they promise less work. */
function* factorStages(C: NormalMatrix, stepWork: number, settings: Settings): Generator<Stage> {
  const { maxMemory } = settings;
  let { fill } = settings;
  while (limitedBytes(C.n, fill, fill) > maxMemory) fill >>= 1;
  const limited = (patience: number): Stage => limitedStage(C, "stabilized", fill, patience);
  if (formedBytes(C) > maxMemory) return yield limited(Infinity);
  const isDearToForm = formedBytes(C) > 200 * stepWork;
  if (isDearToForm) yield limited(incompleteFactor);
  const formed = new FormedMatrix(C);
  const fits = (): boolean => formed.analysis.bytes <= maxMemory;
  const analysedWork = (): number => (fits() ? formed.completeWork : Infinity);
  // A factor that is predicted to be dear is not even ordered until multigrid has failed.
  const predicted = formed.predictedWork;
  const expected = predicted > incompleteFactor * stepWork ? predicted : analysedWork();
  const offer =
    expected > leastForMultigrid * stepWork &&
    offersFor(formed, settings).best(["multilevel"], solvesOfStage, expected);
  const budget = Math.min(expected / solvesOfStage, incompleteFactor * stepWork);
  if (offer) yield offeredStage(C, offer, budget / (stepWork + offer.application));
  // An iteration with the limited-memory factor costs as much as two.
  if (analysedWork() > incompleteFactor * stepWork) yield limited(analysedWork() / solvesOfStage / (2 * stepWork));
  if (fits()) yield completeStage(C, formed);
}

function* automaticStages(workspace: Workspace, B: Matrix, settings: Settings): Generator<Stage> {
  const { rows, columns, entries } = B.columns.lines;
  if (limitedBytes(columns, 0, 0) > settings.maxMemory) return yield plainStage();
  const patience = cheapFactor + (2 * entries) / Math.max(rows, 1);
  yield plainStage(patience);
  if (hasUnevenColumns(B)) yield diagonalStage(B, patience / 2);
  const stepWork = iterationWork({ n: rows + columns, entries: 2 * entries }, { application: 0 });
  yield* factorStages(describeNormalMatrix(workspace, B), stepWork, settings);
}

function requireRoom(name: string, bytes: number, maxMemory: number): void {
  if (bytes <= maxMemory) return;
  const message = `The preconditioner "${name}" needs up to ${beyondMaxMemory(bytes, maxMemory)}.`;
  throw new IcholError("limit-exceeded", message, { argument: "maxMemory", bytes });
}

function namedStage(workspace: Workspace, B: Matrix, settings: Settings): Stage {
  const { preconditioner, fill, maxMemory } = settings;
  if (preconditioner === "none") return plainStage();
  if (preconditioner === "jacobi") return diagonalStage(B, Infinity);
  if (isMade(preconditioner)) {
    const build: Stage["build"] = (inner) => bindPreconditioner(inner, preconditioner, B.columns.vectors.n);
    return { name: nameOf(preconditioner), build, leastPivot: 1, patience: Infinity };
  }
  const C = describeNormalMatrix(workspace, B);
  if (preconditioner === "icfm" || preconditioner === "stabilized") {
    const name = preconditioner as "icfm" | "stabilized";
    requireRoom(name, limitedBytes(C.n, fill, name === "icfm" ? 0 : fill), maxMemory);
    return limitedStage(C, name, fill, Infinity);
  }
  const name = typeof preconditioner === "string" ? preconditioner : nameOf(preconditioner);
  requireRoom(name, formedBytes(C), maxMemory);
  const formed = new FormedMatrix(C);
  if (preconditioner !== "cholesky" && preconditioner !== "ldl") {
    return offeredStage(C, offersFor(formed, settings).best([], solvesOfStage) as Offer, Infinity);
  }
  requireRoom(name, formed.analysis.bytes, maxMemory);
  return completeStage(C, formed, name);
}

/** The stages for the normal matrix BᵀB. The work for each is done only when the one before has failed. */
export function stagesFor(workspace: Workspace, B: Matrix, settings: Settings): Iterable<Stage> {
  return settings.preconditioner === "auto"
    ? automaticStages(workspace, B, settings)
    : [namedStage(workspace, B, settings)];
}

/** The complete factor, for `verify`, if it fits. */
export function verifyingStage(workspace: Workspace, B: Matrix, { maxMemory }: Settings): Stage | undefined {
  const C = describeNormalMatrix(workspace, B);
  const formed = formedBytes(C) <= maxMemory ? new FormedMatrix(C) : undefined;
  return formed && formed.analysis.bytes <= maxMemory ? completeStage(C, formed) : undefined;
}
