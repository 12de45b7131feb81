import { IcholError, type LinearOperator, type SymmetricMatrix } from "@ichol/core";
import { linearCombination } from "@ichol/sparse";

export type Stiffness = SymmetricMatrix | LinearOperator;

/**
 * The problem K·v = λ·M·v. A fixed unknown keeps its place, so that nodes stay whole for multigrid. It has no mass and no
 * coupling, which makes its eigenvalue infinite.
 */
export interface Pencil<Given extends Stiffness = Stiffness> {
  readonly n: number;
  readonly K: Given;
  readonly M: SymmetricMatrix;
  /**
   * Vectors are M-orthonormal, except in `"buckling"`. There M is minus the geometric stiffness and has any sign, so they
   * are K-orthonormal. `"complex"` is the real form of a Hermitian pencil, which has each eigenvalue twice.
   */
  readonly kind: "real" | "complex" | "buckling";
  readonly hasIdentityMass: boolean;
  /** The size of each row of M: its diagonal entry, or in buckling Σⱼ |M[i,j]|. */
  readonly mass: Float64Array;
  /** Σⱼ |K[i,j]| for each row, or for an operator an estimate of its norm. */
  readonly rowSums: Float64Array;
  /** The median of `rowSums` / `mass`: the size of the highest eigenvalues, without those of penalties. */
  readonly typical: number;
  /** The unknowns that are 0 in every vector. */
  readonly fixed: Int32Array;
  /** The rows with neither mass nor a positive diagonal, as Lagrange multipliers have. */
  readonly multipliers: Int32Array;
  /** A bound on the number of finite eigenvalues. */
  readonly dimension: number;
}

/** K − σM. */
export function shiftedMatrix({ K, M }: Pencil<SymmetricMatrix>, shift: number): SymmetricMatrix {
  return linearCombination(1, K, -shift, M);
}

export function hasMasslessUnknowns({ n, fixed, dimension }: Pencil): boolean {
  return dimension < n - fixed.length;
}

/** Whether M is diagonal, and positive in every unknown that is not fixed. */
export function hasDiagonalMass(pencil: Pencil): boolean {
  const { M, n, dimension } = pencil;
  const isDiagonal =
    M.values.length === n || M.values.reduce((count, entry) => count + Number(entry !== 0), 0) === dimension;
  return isDiagonal && !hasMasslessUnknowns(pencil);
}

/** Whether an unknown that is not fixed has no mass, or is far stiffer for its mass than most, as under a penalty. */
export function hasExtremeRows({ rowSums, mass, typical, fixed }: Pencil): boolean {
  return rowSums.reduce((count, sum, i) => count + Number(sum > 1e4 * typical * mass[i]), 0) > fixed.length;
}

/** The numbers are those of the pencil, which for a complex matrix are twice the user's. */
export function tooManyWanted(count: number, dimension: number, { n, kind }: Pick<Pencil, "n" | "kind">): IcholError {
  const [wanted, finite, order] = [count, dimension, n].map((number) => (kind === "complex" ? number >> 1 : number));
  const reason =
    finite === order
      ? `a matrix of order ${order} has only ${order} eigenvalues`
      : `there are at most ${finite} finite eigenvalues: of the ${order} directions, the others are fixed, tied or have no mass`;
  return new IcholError("invalid-argument", `"count" is ${wanted}, but ${reason}.`, { argument: "count" });
}
