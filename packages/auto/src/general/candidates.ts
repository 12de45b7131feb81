// The preconditioners of a matrix that is not symmetric, in the order in which they are tried.
import type { Preconditioner, SparseMatrix } from "@ichol/core";
import type { IluOptions } from "@ichol/lu";
import {
  analyzeLu,
  decomposeAgain,
  Ilu,
  type LevelSurvey,
  RealFactor,
  singularNotes,
  type Square,
  surveyLevels,
} from "@ichol/lu/internal";
import { loadRows } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import type { GeneralSettings } from "./settings.js";

export interface Candidate {
  readonly name: string;
  readonly reason: string;
  /** The solver that suits it, unless it is complete. */
  readonly solver?: "bicgstab" | "gmres";
  /** The iterations that it gets before the next one is tried. */
  readonly patience?: number;
  /** Makes it, with what can be reused of one for earlier values. `false` says that it would cost too much. */
  make(earlier?: Preconditioner): Preconditioner | undefined | false;
}

/** The operations of a complete factor, for each entry of A, that take as long as a typical incomplete solve. */
const affordablePerEntry = 3000;

/** A complete factor of so few operations is made in any case. */
const alwaysAffordable = 2e8;

/** The operations of a complete factor, for each entry of A, that take as long as an iteration of BiCGSTAB. */
const perIteration = 60;

/** The bytes for each entry of an incomplete factor while it is made. */
const bytesPerEntry = 24;

/** The complex matrix of a real form. Its even columns have each real part, and below it any imaginary part. */
function complexOf({ columns, columnStart, rowIndex, values }: SparseMatrix): Square {
  const [n, most] = [columns / 2, Math.ceil(values.length / 2)];
  const [start, row, real, imaginary] = [
    new Int32Array(n + 1),
    new Int32Array(most),
    new Float64Array(most),
    new Float64Array(most),
  ];
  for (let j = 0, at = 0; j < n; start[++j] = at) {
    for (let k = columnStart[2 * j]; k < columnStart[2 * j + 1]; k++) {
      if (rowIndex[k] % 2 === 1) imaginary[at - 1] = values[k];
      else [row[at], real[at++]] = [rowIndex[k] / 2, values[k]];
    }
  }
  const pattern = { rows: n, columns: n, columnStart: start, rowIndex: row.subarray(0, start[n]) };
  return { real: { ...pattern, values: real.subarray(0, start[n]) }, imaginary: imaginary.subarray(0, start[n]) };
}

/** The complete factor, unless it takes more operations than `most`. */
function complete(
  A: SparseMatrix,
  settings: GeneralSettings,
  most: number,
  earlier?: Preconditioner,
): RealFactor | false {
  const square = settings.isRealForm ? complexOf(A) : { real: A };
  const options = { ordering: settings.tuning.ordering, maxMemory: settings.budget.bytes };
  const decomposition = withWorkspace((workspace) => {
    if (earlier instanceof RealFactor) return decomposeAgain(workspace, square, earlier.decomposition, options);
    const analysis = analyzeLu(workspace, square, options);
    return (settings.isRealForm ? 4 : 1) * analysis.operations <= most && analysis.decompose();
  });
  return (
    decomposition &&
    new RealFactor("lu", decomposition, decomposition.zeroPivots.length === 0, singularNotes(decomposition))
  );
}

function incomplete(
  A: SparseMatrix,
  { tuning, budget }: GeneralSettings,
  fill: Pick<IluOptions, "dropTolerance">,
  { order }: LevelSurvey,
): Ilu {
  const {
    level,
    dropTolerance,
    maxEntries = Math.max(10 * A.values.length, 1e6),
    ordering,
  } = tuning as IluOptions & typeof tuning;
  budget.require("ilu", bytesPerEntry * (A.values.length + A.rows));
  return new Ilu(A, {
    ...(level === undefined && dropTolerance === undefined ? fill : { level, dropTolerance }),
    ...(ordering ? { ordering } : { order }),
    maxEntries: Math.min(maxEntries, Math.floor(budget.bytes / bytesPerEntry)),
  });
}

/** The candidates for so many right-hand sides. A must have been loaded, so that its pattern is sound. */
export function candidatesFor(A: SparseMatrix, settings: GeneralSettings, solves: number): Candidate[] {
  const { preconditioner, factor } = settings;
  const reason = "It was asked for.";
  let surveyed: LevelSurvey | undefined;
  const survey = (): LevelSurvey => (surveyed ??= withWorkspace((workspace) => surveyLevels(loadRows(workspace, A))));
  const anyComplete: Candidate["make"] = (earlier) => complete(A, settings, Infinity, earlier);
  const light: Candidate["make"] = () => incomplete(A, settings, { dropTolerance: 0.03 }, survey());
  if (preconditioner)
    return [{ name: preconditioner.method.name, reason, solver: "gmres", make: () => preconditioner.made }];
  if (factor === "lu") return [{ name: "lu", reason, make: anyComplete }];
  if (factor === "ilu") return [{ name: "ilu", reason, solver: "gmres", make: light }];

  const entries = A.values.length;
  const affordable = Math.max(affordablePerEntry * entries * Math.sqrt(solves), alwaysAffordable);
  const mayBeCheap = (): boolean => A.rows ** 3 <= affordable || (survey().operations ?? 0) <= 3 * affordable;
  return [
    {
      name: "lu",
      reason: "The matrix is not symmetric, and its complete factor is cheap.",
      make: (earlier) => (earlier || mayBeCheap()) && complete(A, settings, affordable, earlier),
    },
    {
      name: "ilu",
      reason: "The matrix is not symmetric, and its complete factor would be dear.",
      solver: "bicgstab",
      get patience() {
        return Math.ceil(Math.min(Math.max(survey().operations ?? 0, affordable) / (perIteration * entries), 1000));
      },
      make: light,
    },
    { name: "lu", reason: "The incomplete factor did not give an answer that could be trusted.", make: anyComplete },
    {
      name: "ilu",
      reason: "The complete factor does not fit.",
      solver: "gmres",
      make: () => incomplete(A, settings, { dropTolerance: 1e-3 }, survey()),
    },
    { name: "none", reason: "No factor could be made.", solver: "gmres", make: () => undefined },
  ];
}
