import type { SymmetricMatrix } from "@ichol/core";
import { type Check, count, flag, limit, nonNegative, numberThat, withDefault } from "@ichol/core/internal";
import type { Blocks } from "@ichol/model/internal";
import { rcm, sloan } from "@ichol/orderings";
import { l2 } from "@ichol/scalings";
import { type LoadedMatrix, loadMatrix } from "@ichol/sparse/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { envelopeKernels } from "../generated/envelope.js";
import { limitedFactor, type LimitedOutcome, type LimitedSettings, type Reporting } from "./limited.js";
import {
  commonChecks,
  normScalings,
  orderingCheck,
  scalingCheck,
  type SparseFactorOptions,
} from "../preparation/options.js";
import { signsOf } from "../preparation/signs.js";
import { shiftChecks, type ShiftOptions } from "../shifts/shifted.js";

/** The options of `stabilized` and `signed`. The ordering defaults to Sloan's, and the scaling to l2. */
export interface StabilizedOptions extends SparseFactorOptions, ShiftOptions {
  /** The entries that a column of L may have beyond the matrix's. More cost memory and save iterations. Default: 10. */
  readonly fill?: number;
  /** The entries that a column of R may have. R improves L, costs set-up time, and is then discarded. Default: 10. */
  readonly intermediate?: number;
  /** Smaller entries are left out of L. That makes L sparser, but can hurt an ill-conditioned matrix. Default: 0.001. */
  readonly dropTolerance?: number;
  /** Smaller entries are left out of R. Default: 0.0001. */
  readonly intermediateDropTolerance?: number;
  /** Whether to apply R·D·Rᵀ where that adds no fill. It takes longer, and may or may not help. Default: false. */
  readonly intermediateProducts?: boolean;
  /** What a breakdown multiplies the shift by. More means fewer attempts, and perhaps too large a shift. Default: 4. */
  readonly shiftGrowth?: number;
  /** What divides a shift that works at `shiftFloor`, in search of a smaller one. Default: 4. */
  readonly shiftReduction?: number;
  /** How often to try that. Each try is a factorization. Default: 3. */
  readonly maxShiftReductions?: number;
  /** A pivot of smaller magnitude is a breakdown. Default: 1e-20. */
  readonly smallPivot?: number;
}

/** What `stabilized` and `signed` report. */
export interface StabilizedReport {
  /** The attempts that had a shift other than zero. */
  readonly shiftsTried: number;
  /** The times that a shift was reduced, whether or not that worked. */
  readonly restarts: number;
  /** The entries of R when it was discarded. */
  readonly intermediateEntries: number;
  /** The entries that R had room for. */
  readonly intermediateCapacity: number;
  /** The semibandwidth, max |i − j| over the entries, of the matrix as given and in pivot order. */
  readonly bandwidth: { readonly before: number; readonly after: number };
  /** The profile, Σᵢ (i − the first column of row i), of the matrix as given and in pivot order. */
  readonly profile: { readonly before: number; readonly after: number };
}

type StabilizedSettings = Required<StabilizedOptions>;

/** The checks of `StabilizedOptions`, with the defaults of HSL MI30. */
export function stabilizedChecks(): { [Name in keyof StabilizedSettings]: Check<StabilizedSettings[Name]> } {
  // Nearer to 1, the search for a shift would take thousands of factorizations.
  const ratio = numberThat("a finite number, 1.1 or more", (x) => x >= 1.1 && x < Infinity);
  return {
    ...commonChecks(),
    ordering: orderingCheck(sloan(), { sloan, rcm }),
    scaling: scalingCheck(l2(), normScalings),
    ...shiftChecks(),
    fill: withDefault(10, limit),
    intermediate: withDefault(10, limit),
    dropTolerance: withDefault(1e-3, nonNegative),
    intermediateDropTolerance: withDefault(1e-4, nonNegative),
    intermediateProducts: withDefault(false, flag),
    shiftGrowth: withDefault(4, ratio),
    shiftReduction: withDefault(4, ratio),
    maxShiftReductions: withDefault(3, count),
    smallPivot: withDefault(1e-20, nonNegative),
  };
}

function envelopeOf(workspace: Workspace, A: LoadedMatrix): { bandwidth: number; profile: number } {
  const { rowWidths, largest, sum } = workspace.load(envelopeKernels);
  const width = workspace.ints(A.n);
  rowWidths(A.n, A.columnStart, A.rowIndex, width);
  const envelope = { bandwidth: largest(A.n, width), profile: sum(A.n, width) };
  workspace.free(width);
  return envelope;
}

function report(outcome: LimitedOutcome, workspace: Workspace, A: SymmetricMatrix): StabilizedReport {
  const { prepared, shifted, intermediateEntries, intermediateCapacity } = outcome;
  const before = envelopeOf(workspace, loadMatrix(workspace, A));
  const after = prepared.plan.permutation ? envelopeOf(workspace, prepared.B) : before;
  return {
    shiftsTried: shifted.shiftsTried,
    restarts: shifted.restarts,
    intermediateEntries,
    intermediateCapacity,
    bandwidth: { before: before.bandwidth, after: after.bandwidth },
    profile: { before: before.profile, after: after.profile },
  };
}

/** The factorization of Scott and Tůma (2014), which is HSL MI30 with constraints and HSL MI28 without. */
export function stabilizedFactor<Extra extends object>(
  name: string,
  A: SymmetricMatrix,
  options: StabilizedSettings & Pick<LimitedSettings, "constraintShift">,
  blocks: Blocks,
  extra: Extra,
): Reporting<StabilizedReport & Extra> {
  // Two breakdowns within a hundredth of the columns count as being at the same stage.
  const settings = { ...options, diagonalUpdate: "kept", repeatDistance: Math.ceil(A.n / 100) } as const;
  return limitedFactor(
    A,
    { name, settings, report: (...state) => ({ ...extra, ...report(...state) }) },
    signsOf(blocks),
  );
}
