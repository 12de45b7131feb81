// From the user's matrices to a pencil whose lowest eigenvalues are wanted, and whose numbers are of moderate size.
import type { LinearOperator, SymmetricMatrix } from "@ichol/core";
import { isOperator } from "@ichol/krylov/internal";
import { diagonalOf } from "@ichol/sparse";
import type { Settings } from "../options.js";
import { decouple, fixMasslessParts } from "./fixed.js";
import { requireSemidefinite } from "./mass.js";
import { operatorNorm, restrictOperator } from "./operator.js";
import { type Pencil, type Stiffness, tooManyWanted } from "./pencil.js";
import { absoluteRowSums, dividedBy, medianOf, rowSizes, unitFor } from "./sizes.js";
import { eliminateTies, identity } from "./ties.js";

/** Matrices that have been checked. M defaults to the identity, and in buckling it is the geometric stiffness. */
export interface Matrices {
  readonly kind: Pencil["kind"];
  readonly K: Stiffness;
  readonly M?: SymmetricMatrix;
  /** The norm of an operator, where it is known. */
  readonly norm?: number;
}

export interface Problem {
  readonly pencil: Pencil;
  /** The user's eigenvalue is this times the pencil's. It is negative if the largest are wanted. */
  readonly valueUnit: number;
  /** Turns a vector of the pencil into the user's, and may overwrite it. */
  restore(v: Float64Array): Float64Array;
  /** A new vector of the pencil for a motion of the user's unknowns. */
  restrict(x: Float64Array): Float64Array;
}

/** The part of a pencil that comes from K, which has been divided by `unit`. */
type StiffnessPart = Pick<Pencil, "K" | "rowSums" | "multipliers"> & { readonly unit: number };

function indicesWhere(n: number, test: (i: number) => boolean): Int32Array {
  const indices: number[] = [];
  for (let i = 0; i < n; i++) if (test(i)) indices.push(i);
  return Int32Array.from(indices);
}

/** It also fixes the parts that have no mass. */
function matrixPart(given: SymmetricMatrix, sign: number, mass: Float64Array, isFixed: Uint8Array): StiffnessPart {
  if (mass.includes(0) && mass.some((entry, i) => entry === 0 && !isFixed[i])) fixMasslessParts(given, mass, isFixed);
  const sums = absoluteRowSums(given);
  const unit = sign * unitFor(medianOf(given.n, (i) => sums[i]));
  const K = decouple(dividedBy(given, unit), isFixed, (entry) => Math.abs(entry) || 1);
  const multipliers = indicesWhere(K.n, (i) => mass[i] === 0 && K.values[K.columnStart[i]] <= 0);
  const isPlain = Math.abs(unit) === 1 && multipliers.length === 0 && !isFixed.includes(1);
  return { K, rowSums: isPlain ? sums : rowSizes(K, multipliers), multipliers, unit };
}

function operatorPart(given: LinearOperator, sign: number, norm: number, isFixed: Uint8Array): StiffnessPart {
  const unit = sign * unitFor(norm);
  return {
    K: restrictOperator(
      given,
      unit,
      indicesWhere(given.n, (i) => isFixed[i] === 1),
    ),
    rowSums: new Float64Array(given.n).fill((2 * norm) / Math.abs(unit) || 1),
    multipliers: new Int32Array(0),
    unit,
  };
}

/** A geometric stiffness has rows of rounding errors, in members that carry no force. They say nothing of its size. */
function typicalEigenvalue(kind: Pencil["kind"], rowSums: Float64Array, mass: Float64Array): number {
  const least = kind === "buckling" ? 1e-8 * mass.reduce((a, b) => Math.max(a, b), 0) : 0;
  return medianOf(mass.length, (i) => (mass[i] > least ? rowSums[i] / mass[i] : 0));
}

export function poseProblem({ kind, norm, ...matrices }: Matrices, settings: Settings): Problem {
  const { count, which, maxMemory } = settings;
  if (count > matrices.K.n) throw tooManyWanted(count, matrices.K.n, { n: matrices.K.n, kind });
  const { K: given, M: givenMass, ...tied } = eliminateTies(matrices.K, matrices.M, settings);
  const { n } = given;
  const isFixed = new Uint8Array(n);
  for (const i of tied.fixed) isFixed[i] = 1;

  const unscaled = decouple(givenMass ?? identity(n), isFixed, () => 0);
  if (givenMass && kind !== "buckling") requireSemidefinite(unscaled, maxMemory);
  const sizes = kind === "buckling" ? absoluteRowSums(unscaled) : diagonalOf(unscaled);
  const massUnit = unitFor(medianOf(n, (i) => sizes[i]));
  const M = dividedBy(unscaled, kind === "buckling" ? -massUnit : massUnit);
  const mass = massUnit === 1 ? sizes : sizes.map((size) => size / massUnit);
  const dimension = n - indicesWhere(n, (i) => mass[i] === 0).length;
  if (count > dimension && kind !== "buckling") throw tooManyWanted(count, dimension, { n, kind });

  const sign = which === "largest" ? -1 : 1;
  const { unit, ...stiffness } = isOperator(given)
    ? operatorPart(given, sign, norm ?? operatorNorm(given), isFixed)
    : matrixPart(given, sign, mass, isFixed);
  const pencil = {
    ...stiffness,
    n,
    M,
    kind,
    hasIdentityMass: givenMass === undefined && dimension === n,
    mass,
    typical: typicalEigenvalue(kind, stiffness.rowSums, mass),
    fixed: indicesWhere(n, (i) => isFixed[i] === 1),
    dimension,
  };
  const root = Math.sqrt(kind === "buckling" ? unit : massUnit);
  return {
    pencil,
    valueUnit: unit / massUnit,
    restore: (v) => tied.expand(root === 1 ? v : v.map((entry) => entry / root)),
    restrict(x) {
      const v = tied.restrict(x);
      for (const i of pencil.fixed) v[i] = 0;
      return v;
    },
  };
}
