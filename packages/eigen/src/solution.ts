// What `eigenpairs`, `buckling` and `singularTriplets` share: from checked matrices to a result.
import { isOperator } from "@ichol/krylov/internal";
import { Model, type ModelOptions } from "@ichol/model/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { PencilSpace } from "./blocks/pencil-space.js";
import { findPairs } from "./choice.js";
import { readGuesses, rigidMotions } from "./guesses.js";
import type { Settings } from "./options.js";
import { type Matrices, poseProblem, type Problem } from "./pencil/problem.js";
import type { EigenResult } from "./result.js";
import { withoutTwins } from "./twins.js";
import { type Finding, Monitor, type Search } from "./search.js";
import { adviceOn, roundingOf, undeterminedNotes } from "./wording.js";

/** The sign of a vector's largest entry. */
export function signOfLargest(v: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < v.length; i++) if (Math.abs(v[i]) > Math.abs(largest)) largest = v[i];
  return largest < 0 ? -1 : 1;
}

/** factor·v, in the same array, with no −0. */
export function scaleInPlace(v: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < v.length; i++) v[i] = factor * v[i] + 0;
  return v;
}

function resultOf(problem: Problem, search: Search, finding: Finding): EigenResult {
  const { pairs, vectors, method, preconditioner } = finding;
  const rounding = roundingOf(problem, finding);
  const status = finding.status === "converged" && rounding?.isFatal ? "stagnated" : finding.status;
  const advice =
    status === "converged"
      ? undefined
      : rounding?.isFatal && !search.monitor.ending
        ? rounding.note
        : adviceOn(problem, search, finding);
  const valueOf = (k: number): number => problem.valueUnit * pairs[k].value + 0;
  const order = [...pairs.keys()]
    .filter((k) => Number.isFinite(pairs[k].residual))
    .sort((a, b) => valueOf(a) - valueOf(b));
  return {
    status,
    values: Float64Array.from(order, valueOf),
    vectors: order.map((k) => problem.restore(vectors[k])).map((v) => scaleInPlace(v, signOfLargest(v))),
    residuals: Float64Array.from(order, (k) => pairs[k].residual),
    confirmed: finding.confirmed && !rounding?.isFatal,
    method,
    preconditioner,
    iterations: search.monitor.iterations,
    notes: [
      ...(rounding && finding.status === "converged" ? [rounding.note] : []),
      ...undeterminedNotes(problem, finding),
    ],
    ...(advice && { advice }),
  };
}

/** What the user says of the model, checked. The description will not do where nodes lack components, since it omits them. */
function readModel({ K }: Matrices, { blockSize, coordinates, nearNullSpace }: Settings): ModelOptions {
  if (isOperator(K)) return {};
  const { nodes, description } = new Model(K, { blockSize, coordinates, nearNullSpace });
  return nodes.slots ? { blockSize, coordinates, nearNullSpace: description.nearNullSpace } : description;
}

/** `check` reads the matrices inside the workspace, where they are loaded only once. */
export function solvePencil(settings: Settings, check: (workspace: Workspace) => Matrices): EigenResult {
  return withWorkspace((workspace) => {
    const matrices = check(workspace);
    const problem = poseProblem(matrices, settings);
    const { pencil, valueUnit } = problem;
    const model = readModel(matrices, settings);
    const search: Search = {
      pencil,
      settings: { ...settings, near: settings.near === undefined ? undefined : settings.near / valueUnit },
      guesses: readGuesses(settings, problem, matrices.K.n),
      motions: rigidMotions(pencil, model, settings),
      model,
      space: new PencilSpace(workspace, pencil),
      monitor: new Monitor(settings, isOperator(pencil.K) || settings.which === "largest"),
    };
    const finding = findPairs(search);
    const result = resultOf(problem, search, pencil.kind === "complex" ? withoutTwins(search, finding) : finding);
    return workspace.threadNote ? { ...result, notes: [...result.notes, workspace.threadNote] } : result;
  }, settings.threads);
}
