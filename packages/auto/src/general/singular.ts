// The null spaces of a singular matrix that is not symmetric, from its complete factor.
import { norm, NullSpace, type SparseVector, toSparse } from "@ichol/accuracy/internal";
import { listRows, nullVectorsOf, type RealFactor } from "@ichol/lu/internal";

/** Each null vector costs a solve. They are sought until those have passed over so many entries. */
const mostWork = 1e9;
const leastSought = 20;

/** The vectors that A takes to zero, or with `transposed` those that are orthogonal to its range. */
export function nullSpaceOf({ n, entries, decomposition }: RealFactor, transposed: boolean): NullSpace {
  const vectors: SparseVector[] = [];
  const sought = Math.max(leastSought, Math.floor(mostWork / (entries + 200 * n)));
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

/** The advice for a system with no solution. `solvable` is b less its part outside the range, or what is known of that. */
export function aboutContradiction(
  b: Float64Array,
  solvable: Float64Array,
  { decomposition }: RealFactor,
  outsideRange: NullSpace,
): string {
  const parts = decomposition.complex ? 2 : 1;
  const isWhole = outsideRange.dimension === parts * decomposition.zeroPivots.length;
  const rest = b.map((value, i) => Math.abs(value - solvable[i]));
  const largest = rest.reduce((most, value) => Math.max(most, value), 0);
  const rows = new Set<number>();
  rest.forEach((value, i) => value >= largest / 100 && rows.add(Math.floor(i / parts)));
  const share = `${isWhole ? "" : "at least "}${(norm(rest) / norm(b)).toExponential(1)}`;
  const named = listRows([...rows]);
  return [
    `The matrix is singular, and ${share} of b's norm lies outside its range, so there is no solution.`,
    isWhole && "x is the least-squares solution of least norm.",
    rows.size > 1 ? `The equations of ${named} cannot all hold.` : `The equation of ${named} cannot hold.`,
    'Look there for a part that is connected to nothing, or for a value that is set twice, and correct it or use "fixed".',
  ]
    .filter(Boolean)
    .join(" ");
}
