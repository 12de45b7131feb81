// Evidence about the error of an x that passes its test. A small residual is none, since a small singular value hides a
// large error in it. With a complete factor the evidence is a correction. Otherwise it is a bound from the least singular
// value, which the damping or a solve from a random vector gives.
import { type Address, vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import type { Fit } from "./fit.js";
import { addProduct, type Lines, normsOf, scaledNorm, sortedSample } from "./matrix.js";
import { preciseGradient, solveNormal } from "./precise.js";

/** An x that changes A·x by less than this fraction of b is zero, and its error is measured against that size instead. */
const negligible = 1e-8;

/** Changing x by this fraction gives the next residual rounding errors of its own. */
const disturbance = 1e-12;

/** The sizes that the norm of an error is divided by: as it is, and with its entries times the norms of A's columns. */
interface Sizes {
  readonly plain: number;
  readonly scaled: number;
  /** The range of those norms. */
  readonly shortest: number;
  readonly longest: number;
}

function rangeOf(lines: Lines): Pick<Sizes, "shortest" | "longest"> {
  let [shortest, longest] = [Infinity, Number.MIN_VALUE];
  for (const norm of normsOf(lines)) {
    if (norm > 0) shortest = Math.min(shortest, norm);
    longest = Math.max(longest, norm);
  }
  return { shortest, longest };
}

function sizesOf({ attempt: { problem, x } }: Fit): Sizes {
  const { columns, rows } = problem.A;
  const { shortest, longest } = rangeOf(problem.bare.columns);
  const plain = vectorsOf(columns.vectors.workspace, problem.unknowns).norm(x);
  const scaled = problem.isWide && problem.damping > 0 ? Infinity : scaledNorm(problem.bare.columns, x);
  // A penalty makes b large in only a few rows.
  const least =
    negligible * Math.min(rows.vectors.norm(problem.b), shortest * scaledNorm(rows, problem.b, -1)) + Number.MIN_VALUE;
  return { plain: Math.max(plain, least / longest), scaled: Math.max(scaled, least), shortest, longest };
}

/** The norms of r and of Aᵀr, the second also with its entries divided by the norms of A's columns. */
function residualNorms(fit: Fit): { residual: number; gradient: number; scaledGradient: number } {
  const { r, A } = fit.runs;
  fit.runs.measureResidual(fit.attempt.problem.b, fit.attempt.x);
  return withWorkspace((workspace) => {
    const g = workspace.doubles(A.columns.vectors.n, 0);
    const gradient = Math.sqrt(addProduct(A.columns, 1, r, 0, g));
    return { residual: A.rows.vectors.norm(r), gradient, scaledGradient: scaledNorm(A.columns, g, -1) };
  });
}

/** For a least singular value σ, the error is at most ‖r‖/σ and at most ‖Aᵀr‖/σ². Rounding hides a part of each. */
function boundFor(least: number, residual: number, gradient: number, sizeOfAx: number): number {
  const rounding = Number.EPSILON * (sizeOfAx / least + residual / least ** 2);
  return least > 0
    ? Math.min(residual / least, gradient / least ** 2 + rounding) + (Number.EPSILON * sizeOfAx) / least
    : Infinity;
}

/** The bound that the damping gives, since no singular value is below it. */
export function dampingBound(fit: Fit): number {
  const { damping } = fit.attempt.problem;
  if (damping === 0) return Infinity;
  const [{ residual, gradient }, { plain, longest }] = [residualNorms(fit), sizesOf(fit)];
  return boundFor(damping / longest, residual / longest, gradient / longest ** 2, plain) / plain;
}

/** The bound that the probe gives. The null space must have been taken out of x. */
export function spectrumBound(fit: Fit): number {
  const { spectrum, runs } = fit;
  if (!spectrum) return Infinity;
  const { plain, scaled, shortest } = sizesOf(fit);
  if (fit.isLeft)
    return fit.measureResidual()
      ? scaledNorm(runs.A.rows, runs.r, -1) / spectrum.least / plain + roundingError(fit)
      : Infinity;
  const { residual, scaledGradient } = residualNorms(fit);
  const size = Math.min(scaled, shortest * plain);
  return boundFor(spectrum.least, residual, scaledGradient, size) / size + fit.nullPart;
}

/** What rounding does to x along the least singular vector that the probe has met, or that the damping allows. */
function roundingError(fit: Fit): number {
  const { plain, scaled, longest } = sizesOf(fit);
  const { runs, spectrum, attempt } = fit;
  const least = Math.max(spectrum?.least ?? 0, fit.isLeft ? 0 : attempt.problem.damping / longest);
  const { residual } = residualNorms(fit);
  // On the left, the errors are those of the null vectors of Aᵀ, which short rows magnify.
  const rows = rangeOf(runs.A.rows);
  const ratio = fit.isLeft ? (residual * rows.longest) / rows.shortest ** 2 / plain : residual / scaled;
  // The errors of Aᵀr are independent, so one direction gets only its share. But a null space makes a run end at their norm.
  const share = spectrum?.isDeficient === false ? 1 / Math.sqrt(16 * attempt.problem.unknowns) : 4;
  return least > 0 ? Number.EPSILON * (1 / least + (share * ratio) / least ** 2) : Infinity;
}

/** A shift that suits the usual column hides a far shorter one, whose error a run then ends before it sees. */
function hiddenByShift(fit: Fit): number {
  if (fit.isLeft || !fit.spectrum?.isDeficient) return 0;
  const { plain, shortest } = sizesOf(fit);
  const { residual } = residualNorms(fit);
  const norms = sortedSample(normsOf(fit.attempt.problem.bare.columns));
  return (4 * Number.EPSILON * residual * norms[norms.length >> 1]) / shortest ** 2 / plain;
}

/** Corrects x with a complete factor, and returns the relative size of the change. Infinity if that fails. */
export function correctionSize(fit: Fit): number {
  const { problem, x } = fit.attempt;
  const { columns } = problem.bare;
  const { vectors } = columns;
  return withWorkspace((workspace) => {
    const change: Address = workspace.doubles(vectors.n);
    vectors.copy(x, change);
    vectors.scale(1 + disturbance, x, x);
    if (!fit.correct({ residual: 1e-6, gradient: 0 }) || (fit.spectrum && !fit.minimizeNorm().isLeast)) return Infinity;
    vectors.combine(1, x, -1, change, change);
    const { plain, scaled } = sizesOf(fit);
    const plainChange = vectorsOf(workspace, problem.unknowns).norm(change);
    return Math.max(
      plainChange / plain,
      scaledNorm(columns, change) / scaled,
      roundingError(fit),
      hiddenByShift(fit),
      fit.nullPart,
    );
  });
}

/** The same with a correction in twice the precision, for a preconditioner on the right. */
export function preciseCorrectionSize(fit: Fit): number {
  const { attempt, precondition, spectrum } = fit;
  if (!precondition || !spectrum) return Infinity;
  const { problem, x } = attempt;
  const { columns } = problem.bare;
  const { vectors } = columns;
  return withWorkspace((workspace) => {
    const [g, correction, change] = [0, 1, 2].map(() => workspace.doubles(vectors.n));
    preciseGradient(attempt, g);
    if (!solveNormal(attempt, precondition, g, correction)) return Infinity;
    vectors.copy(x, change);
    vectors.combine(1, x, 1, correction, x);
    if (!fit.minimizeNorm().isLeast) return Infinity;
    vectors.combine(1, x, -1, change, change);
    const { plain, scaled, shortest } = sizesOf(fit);
    const sizeOf = (v: Address): number => Math.max(vectors.norm(v) / plain, scaledNorm(columns, v) / scaled);
    const unsolved = scaledNorm(columns, g, -1) / spectrum.least ** 2 / Math.min(scaled, shortest * plain);
    return Math.max(sizeOf(correction), sizeOf(change), unsolved, Number.EPSILON / spectrum.least, fit.nullPart);
  });
}
