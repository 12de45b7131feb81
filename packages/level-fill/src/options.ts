import { IcholError, type Ordering, type Scaling } from "@ichol/core";
import { flag, limit, nonNegative, numberThat, oneOf, optional, readOptions, withDefault } from "@ichol/core/internal";
import type { Precision, ShiftOptions, SparseFactorOptions, WithNames } from "@ichol/factor";
import { commonChecks, shiftChecks } from "@ichol/factor/internal";

/** By default the pivots are in natural order and the matrix is not scaled. */
export interface LevelFillOptions extends SparseFactorOptions, Omit<ShiftOptions, "shifting"> {
  /** The highest level of fill that is kept. Each level costs memory and saves iterations. Default: 0. */
  readonly level?: number;
  /** The level of fill from entries of levels a and b: max(a, b) + 1, or the textbooks' a + b + 1. Default: `"max"`. */
  readonly levelRule?: "max" | "sum";
  /** In the place of `level`: keeps the fill that is at least this times √|aᵢᵢ·aⱼⱼ|. 0 gives the complete factor. */
  readonly dropTolerance?: number;
  /** Adds what is dropped to the diagonal, so that M·1 = A·1. It suits M-matrices, and harms most others. Default: false. */
  readonly modified?: boolean;
  /** The fraction, from 0 to 1, of what is dropped that goes to the diagonal. Default: 1 if `modified`, and else 0. */
  readonly relaxation?: number;
  /** The diagonal is multiplied by 1 + this first. A little makes bad pivots rarer and the factor weaker. Default: 0. */
  readonly diagonalBoost?: number;
  /** `"markowitz"` takes each pivot of least degree among the entries that are kept. Default: `"ordering"`. */
  readonly pivoting?: "ordering" | "markowitz";
  /** A bad pivot is replaced and counted, or the diagonal is shifted for a new attempt, or it is an error. Default: `"repair"`. */
  readonly badPivots?: "repair" | "shift" | "error";
  /** The most entries that L may have, with its diagonal. More is an error. Default: no limit. */
  readonly maxEntries?: number;
}

/** The options, checked and with their defaults. */
export interface Settings extends Required<Omit<LevelFillOptions, "dropTolerance" | "modified">> {
  readonly ordering: Ordering;
  readonly scaling: Scaling;
  readonly precision: Precision;
  readonly dropTolerance?: number;
}

function conflict(argument: string, message: string): IcholError {
  return new IcholError("invalid-argument", message, { argument });
}

export function readSettings(options: WithNames<LevelFillOptions> | undefined): Settings {
  const { shift, shiftFloor } = shiftChecks();
  const { modified, relaxation, ...settings } = readOptions("levelFill", options, {
    ...commonChecks(),
    shift,
    shiftFloor,
    level: withDefault(0, limit),
    levelRule: withDefault("max", oneOf("max", "sum")),
    dropTolerance: optional(nonNegative),
    modified: optional(flag),
    relaxation: optional(numberThat("a number from 0 to 1", (x) => x >= 0 && x <= 1)),
    diagonalBoost: withDefault(
      0,
      numberThat("a finite number above −1", (x) => x > -1 && x < Infinity),
    ),
    pivoting: withDefault("ordering", oneOf("ordering", "markowitz")),
    badPivots: withDefault("repair", oneOf("repair", "shift", "error")),
    maxEntries: withDefault(Infinity, limit),
  });
  if (options?.level !== undefined && settings.dropTolerance !== undefined) {
    throw conflict("dropTolerance", 'The fill is chosen by "level" or by "dropTolerance". Give only one of them.');
  }
  if (options?.ordering !== undefined && settings.pivoting === "markowitz") {
    throw conflict("pivoting", 'Markowitz pivoting chooses its own order. Leave out "ordering" or "pivoting".');
  }
  if (modified === false && relaxation) {
    throw conflict("relaxation", '"relaxation" modifies the factorization, but "modified" is false.');
  }
  return { ...settings, relaxation: relaxation ?? (modified ? 1 : 0) };
}

/** Refuses a factor that has reached more entries than it may have, perhaps at a known `column`. */
export function requireRoom(entries: number, { maxEntries, level, dropTolerance }: Settings, column?: number): void {
  if (entries <= maxEntries) return;
  const sparser = dropTolerance !== undefined ? 'raise "dropTolerance"' : 'lower "level"';
  const remedy =
    dropTolerance === undefined && level === 0
      ? "Level 0 has just the entries of A, so the limit must be raised."
      : `Raise the limit, ${sparser}, or choose an order with less fill, such as Markowitz pivoting or amd.`;
  const message = `The factor needs at least ${entries} entries, but "maxEntries" is ${maxEntries}. ${remedy}`;
  throw new IcholError("limit-exceeded", message, { argument: "maxEntries", column });
}
