import type { ComplexVector } from "@ichol/core";
import type { SolveResult } from "../result.js";
import type { Form } from "./form.js";

export interface ComplexResult extends Omit<SolveResult, "x" | "reactions" | "nullVectors"> {
  readonly x: ComplexVector;
  /** What the matrix was found to be. */
  readonly symmetry: "hermitian" | "symmetric" | "general";
  /** With `fixed`: for each of its indices, that entry of A·x − b. */
  readonly reactions?: ComplexVector;
  /** Some of the null vectors that are known, which are orthonormal. `nullity` counts them all. */
  readonly nullVectors: readonly ComplexVector[];
}

/** The result of `solveComplex` without `fixed`, which has no `reactions`. */
export interface ComplexSolveResult extends Omit<ComplexResult, "reactions">, Pick<SolveResult, "reactions"> {}

/** A vector that keeps less of its length than this is a combination of those before it. */
const leastRemainder = 1e-3;

/** Subtracts from v its part along the unit vector u. */
function removePart(u: ComplexVector, v: ComplexVector): void {
  let [real, imaginary] = [0, 0];
  for (let i = 0; i < u.real.length; i++) {
    real += u.real[i] * v.real[i] + u.imaginary[i] * v.imaginary[i];
    imaginary += u.real[i] * v.imaginary[i] - u.imaginary[i] * v.real[i];
  }
  for (let i = 0; i < u.real.length; i++) {
    v.real[i] -= real * u.real[i] - imaginary * u.imaginary[i];
    v.imaginary[i] -= real * u.imaginary[i] + imaginary * u.real[i];
  }
}

/** An orthonormal basis of what unit vectors span, which it overwrites. The real form has both v and i·v. */
function complexBasis(vectors: readonly ComplexVector[]): ComplexVector[] {
  const basis: ComplexVector[] = [];
  for (const v of vectors) {
    for (const u of [...basis, ...basis]) removePart(u, v); // Twice, since once may leave rounding errors.
    const length = Math.sqrt(v.real.reduce((sum, real, i) => sum + real ** 2 + v.imaginary[i] ** 2, 0));
    if (length < leastRemainder) continue;
    basis.push({ real: v.real.map((part) => part / length), imaginary: v.imaginary.map((part) => part / length) });
  }
  return basis;
}

/** The result of the real form, in complex terms. */
export function complexResult(form: Form, { reactions, ...result }: SolveResult): ComplexResult {
  const nullVectors = complexBasis(result.nullVectors.map((v) => form.solution(v)));
  return {
    ...result,
    x: form.solution(result.x),
    symmetry: form.symmetry,
    ...(reactions && { reactions: form.equations(reactions) }),
    nullVectors,
    nullity: Math.max(Math.ceil(result.nullity / 2), nullVectors.length),
  };
}
