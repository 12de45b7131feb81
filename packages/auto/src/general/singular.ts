// The null spaces of a singular matrix that is not symmetric, from its complete factor.
import { norm, NullSpace, type SparseVector, toSparse } from "@ichol/accuracy/internal";
import { listRows, nullVectorsOf, type RealFactor } from "@ichol/lu/internal";

/** Each null vector costs a solve. They are sought until those have passed over so many entries. */
const mostWork = 1e9;
const leastSought = 20;

/** The vectors that A takes to zero, or with `transposed` those that are orthogonal to its range. */
export function nullSpaceOf({ n, entries, decomposition }: RealFactor, transposed: boolean): NullSpace {
  const vectors: SparseVector[] = [];
  const sought = Math.max(leastSought, Math.floor(mostWork / (entries + 20 * n)));
  for (const v of nullVectorsOf(decomposition, sought, transposed)) {
    if (!decomposition.complex) vectors.push(toSparse(v));
    else {
      // The real form has two for each: v and i·v. Its transpose is that of Aᴴ, and so takes the conjugate.
      const w = transposed ? v.map((part, k) => (k % 2 ? -part : part)) : v;
      vectors.push(toSparse(w), toSparse(w.map((_, k) => (k % 2 ? w[k - 1] : -w[k + 1]))));
    }
  }
  return NullSpace.of(n).with(vectors);
}

/** The advice for a system with no solution. `solvable` is the part of b in the range of A. */
export function aboutContradiction(b: Float64Array, solvable: Float64Array, isRealForm: boolean): string {
  const rest = b.map((value, i) => Math.abs(value - solvable[i]));
  const largest = rest.reduce((most, value) => Math.max(most, value), 0);
  const rows = new Set<number>();
  rest.forEach((value, i) => value >= largest / 100 && rows.add(isRealForm ? i >> 1 : i));
  return (
    `The matrix is singular, and ${(norm(rest) / norm(b)).toExponential(1)} of b's norm lies outside its range, so there is no solution. ` +
    `x is the least-squares solution of least norm. The equations of ${listRows([...rows])} cannot all hold. ` +
    'Look there for a part that is connected to nothing, or for a value that is set twice, and correct it or use "fixed".'
  );
}
