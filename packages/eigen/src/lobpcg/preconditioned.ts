// Runs LOBPCG with a preconditioner of K − σM, and builds that again when the Ritz values show that σ was a poor choice.
import type { SolveOptions } from "@ichol/auto";
import { preconditionerFor } from "@ichol/auto/internal";
import type { Preconditioner } from "@ichol/core";
import { nameOf, satisfying } from "@ichol/core/internal";
import { definiteForm } from "@ichol/krylov/internal";
import { release, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { blockColumns, Lobpcg } from "./lobpcg.js";
import type { EigenStatus } from "../result.js";
import { shiftedMatrix } from "../pencil/pencil.js";
import { inLocalOrder } from "./renumbering.js";
import { isZero, lowEigenvalue } from "../residuals.js";
import { type Finding, hasMatrix, type MeasuredPair, type Search } from "../search.js";
import { bindInverse } from "../blocks/pencil-space.js";
import { type BlockMap } from "../blocks/space.js";

/** Whether another method should take over, if LOBPCG has so many iterations to go. */
type IsTooSlow = (remaining: number) => boolean;

/** The iterations before the rate is judged. The residuals fall only once the values have settled. */
const trial = 15;

const mostMoves = 6;

/** With this relative residual a Ritz value has stopped falling. */
const settledResidual = 1e-3;

/** The iterations in which neither the values nor the residuals fall, after which they never will. */
const patience = 30;

/** Just below 0, so that a free structure has a definite matrix, unless the diagonal shows that K is not semidefinite. */
function firstShift(search: Search): number {
  let shift = -lowEigenvalue(search);
  if (!hasMatrix(search)) return shift;
  const { K, mass, rowSums } = search.pencil;
  for (let i = 0; i < K.n; i++) {
    if (mass[i] > 0 && K.values[K.columnStart[i]] <= 0) shift = Math.min(shift, (-2 * rowSums[i]) / mass[i]);
  }
  return shift;
}

/** A better shift, if σ has turned out to lie within the spectrum, or far below the values once those have settled. */
function betterShift(
  shift: number,
  pairs: readonly MeasuredPair[],
  before: readonly MeasuredPair[],
): number | undefined {
  const [lowest, highest] = [pairs[0], pairs[pairs.length - 1]];
  const spread = highest.value - lowest.value;
  if (lowest.value < shift) return lowest.value - Math.max(shift - lowest.value, spread);
  const hasSettled = before[0].value - lowest.value < spread / 50 && !isZero({ value: spread, noise: highest.noise });
  return hasSettled && lowest.value - shift > 10 * spread ? lowest.value - spread : undefined;
}

function preconditionerAt(search: Search, shift: number): { M?: Preconditioner; name: string } {
  const { preconditioner, maxMemory, count } = search.settings;
  if (!hasMatrix(search)) {
    if (preconditioner === undefined || preconditioner === "auto" || preconditioner === "none") return { name: "none" };
    const expected = "an object with the method apply, since an operator has no entries to make one from";
    const M = satisfying<Preconditioner>(
      expected,
      (value) => typeof (value as Preconditioner | null)?.apply === "function" && typeof value === "object",
    )(preconditioner, "preconditioner");
    return { M, name: nameOf(M) };
  }
  const options = { ...search.model, preconditioner, maxMemory } as SolveOptions;
  const { M, summary } = preconditionerFor(shiftedMatrix(search.pencil, shift), options, blockColumns(count), {
    complete: false,
  });
  return { M, name: summary.name };
}

function buildPreconditioner(search: Search, workspace: Workspace, shift: number): { map: BlockMap; name: string } {
  const { space, pencil, settings } = search;
  const { M, name } = preconditionerAt(search, shift);
  if (M && M !== settings.preconditioner) workspace.defer(() => release(M));
  const apply: BlockMap = M ? bindInverse(workspace, definiteForm(M), pencil.n) : (R, W) => space.copy(R, W);
  const map: BlockMap = (R, W) => {
    apply(R, W);
    for (let j = 0; j < W.columns; j++) {
      const w = space.view(W, j);
      for (const i of pencil.fixed) w[i] = 0;
    }
  };
  return { map, name };
}

/** The iterations until the residuals meet the tolerance, at the rate of the second half of those so far. */
function remainingIterations(history: readonly number[], tolerance: number): number {
  const [middle, last] = [history[history.length >> 1], history[history.length - 1]];
  const rate = Math.log(middle / last) / (history.length / 2);
  // A rate can still rise, so it predicts no more than a multiple of the iterations so far.
  return last <= tolerance ? 0 : Math.min(Math.log(last / tolerance) / rate, 5 * history.length);
}

/** Iterates with one preconditioner. Returns how the search ended, or the shift to go on with. */
function iterate(
  search: Search,
  state: Lobpcg,
  precondition: BlockMap,
  shift: number | undefined,
  isTooSlow: IsTooSlow,
): EigenStatus | number {
  const { monitor, settings } = search;
  const best = { residual: Infinity, sum: Infinity, at: monitor.iterations };
  const history: number[] = [];
  for (let before = state.pairs, wanted = before.slice(0, settings.count); ; before = state.pairs) {
    if (wanted.length < settings.count) return "breakdown";
    // A guess may be an exact pair that is not wanted. The next vector of the block would then fall below it.
    const isSettled =
      search.guesses.length + search.motions.length === 0 || !(state.pairs[settings.count]?.residual > settledResidual);
    if (isSettled && wanted.every(({ converged }) => converged)) return "converged";
    if (monitor.ending) return monitor.ending;
    if (
      monitor.iterations > best.at + patience ||
      (history.length >= trial && isTooSlow(remainingIterations(history, settings.rtol)))
    )
      return "stagnated";
    state.step(precondition);

    wanted = state.pairs.slice(0, settings.count);
    const open = wanted.filter(({ converged }) => !converged);
    const residual = Math.max(0, ...open.map((pair) => pair.residual));
    monitor.record(wanted.length - open.length, residual);
    history.push(Math.min(residual, best.residual));
    const total = (of: (pair: MeasuredPair) => number): number => wanted.reduce((sum, pair) => sum + of(pair), 0);
    if (residual < best.residual || total(({ value, noise }) => value + noise) < best.sum) {
      Object.assign(best, {
        residual: Math.min(residual, best.residual),
        sum: total(({ value }) => value),
        at: monitor.iterations,
      });
    }
    const better = shift === undefined || open.length === 0 ? undefined : betterShift(shift, state.pairs, before);
    if (better !== undefined) return better;
  }
}

/** The lowest eigenpairs by LOBPCG, which gives up as `stagnated` once `isTooSlow` says so. */
export function preconditioned(given: Search, isTooSlow: IsTooSlow = () => false): Finding {
  return withWorkspace((workspace) => {
    const { search, restore } = hasMatrix(given)
      ? inLocalOrder(workspace, given)
      : { search: given, restore: (v: Float64Array) => v.slice() };
    const state = new Lobpcg(search, workspace);
    let [outcome, preconditioner]: [EigenStatus | number, string] = [firstShift(search), ""];
    for (let moves = 0; typeof outcome === "number"; moves++) {
      const shift: number = outcome;
      outcome = withWorkspace((inner) => {
        const { map, name } = buildPreconditioner(search, inner, shift);
        preconditioner = name;
        if (moves === 0) state.start(map);
        return iterate(search, state, map, moves < mostMoves ? shift : undefined, isTooSlow);
      });
    }
    const pairs = state.pairs.slice(0, search.settings.count);
    const vectors = pairs.map((_, k) => restore(search.space.view(state.X, k)));
    return { status: outcome, confirmed: false, method: "lobpcg", preconditioner, pairs, vectors };
  });
}
