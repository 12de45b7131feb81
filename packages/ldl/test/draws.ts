// Seeded matrices of the kinds that need pivoting, as dense rows, and the eigenvalues that tell their inertia.
import { seededRandom } from "@ichol/core/internal";
import { product } from "@ichol/testing";

/** The eigenvalues of a symmetric matrix, ascending, by Jacobi's rotations. */
export function eigenvalues(rows) {
  const A = rows.map((row) => Float64Array.from(row));
  const n = A.length;
  const size = Math.hypot(...A.map((row) => Math.hypot(...row)));
  for (let rotated = true; rotated;) {
    rotated = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const [rowP, rowQ, entry] = [A[p], A[q], A[p][q]];
        if (Math.abs(entry) <= 1e-18 * size) continue;
        rotated = true;
        const ratio = (rowQ[q] - rowP[p]) / (2 * entry);
        const t = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(ratio, 1));
        const c = 1 / Math.hypot(t, 1);
        const [first, second] = [rowP[p] - t * entry, rowQ[q] + t * entry];
        for (let i = 0; i < n; i++) {
          const [x, y] = [rowP[i], rowQ[i]];
          rowP[i] = A[i][p] = c * (x - t * y);
          rowQ[i] = A[i][q] = c * (t * x + y);
        }
        [rowP[p], rowQ[q], rowP[q], rowQ[p]] = [first, second, 0, 0];
      }
    }
  }
  return A.map((row, i) => row[i]).sort((a, b) => a - b);
}

/** The inertia, unless an eigenvalue is neither clearly zero nor clearly not. */
export function clearInertia(rows) {
  const values = eigenvalues(rows);
  const largest = Math.max(...values.map(Math.abs));
  if (values.some((value) => Math.abs(value) > 1e-15 * largest && Math.abs(value) < 1e-8 * largest)) return undefined;
  const count = (sign) => values.filter((value) => sign * value > 1e-12 * largest).length;
  return { positive: count(1), negative: count(-1), zero: values.length - count(1) - count(-1) };
}

export const zeros = (m, n = m) => Array.from({ length: m }, () => new Array(n).fill(0));

export class Draw {
  constructor(seed) {
    this.random = seededRandom(seed + 1);
  }

  below(n) {
    return Math.floor(n * this.random());
  }

  /** A magnitude from 0.1 to 1 with either sign, or else a small integer, with which sums cancel exactly. */
  entry(whole) {
    return (this.below(2) ? 1 : -1) * (whole ? 1 + this.below(2) : 0.1 + 0.9 * this.random());
  }

  /** An m × n matrix with a few entries in each row. */
  rectangle(m, n, whole = this.below(3) === 0) {
    const [B, perRow] = [zeros(m, n), 1 + this.below(4)];
    for (const row of B) for (let k = 0; k < perRow; k++) row[this.below(n)] = this.entry(whole);
    return B;
  }

  /** A symmetric matrix in which this share of the diagonal is not zero. */
  symmetric(n, diagonalShare) {
    const whole = this.below(3) === 0;
    const A = this.rectangle(n, n, whole);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) A[i][j] = A[j][i] = A[i][j] || A[j][i];
      A[i][i] = this.random() < diagonalShare ? this.entry(whole) : 0;
    }
    return A;
  }

  /** The Laplacian of a weighted grid, which is singular. */
  laplacian(n) {
    const [A, width, weighted] = [zeros(n), 1 + this.below(Math.sqrt(n) + 1), this.below(2)];
    for (let i = 1; i < n; i++) {
      for (const j of [i % width ? i - 1 : -1, i - width].filter((j) => j >= 0)) {
        const weight = weighted ? 0.1 + this.random() : 1;
        A[i][j] = A[j][i] = -weight;
        A[i][i] += weight;
        A[j][j] += weight;
      }
    }
    return A;
  }

  /** Bᵀ·diag(±1)·B for a B of so many rows. */
  product(n, rank, signed) {
    const A = zeros(n);
    for (const row of this.rectangle(rank, n)) {
      const sign = signed && this.below(2) ? -1 : 1;
      row.forEach((x, i) => x && row.forEach((y, j) => (A[i][j] += sign * (x * y))));
    }
    return A;
  }

  /** [K Bᵀ; B −δ·I], where `dependent` more rows of B are combinations of the others. */
  saddle(K, delta, dependent) {
    const B = this.rectangle(1 + this.below(0.7 * K.length), K.length);
    for (let k = 0, m = B.length; k < dependent; k++) {
      const [first, second, a, b] = [B[this.below(m)], B[this.below(m)], this.entry(), this.below(2) * this.entry()];
      B.push(first.map((value, j) => a * value + (first === second ? 0 : b * second[j])));
    }
    return [
      ...K.map((row, i) => [...row, ...B.map((constraint) => constraint[i])]),
      ...B.map((row, i) => [...row, ...B.map((_, j) => (i === j ? -delta : 0))]),
    ];
  }

  shuffled(n) {
    const order = Array.from({ length: n }, (_, i) => i);
    for (let i = n - 1, j = this.below(n); i > 0; j = this.below(i--)) [order[i], order[j]] = [order[j], order[i]];
    return order;
  }

  /** Units for the unknowns: all 1, or from 1e-10 to 1e10. */
  units(n) {
    const decades = this.below(2) * 10;
    return Array.from({ length: n }, () => 10 ** (decades * (2 * this.random() - 1)));
  }
}

const shift = (A, by) => A.map((row, i) => row.map((value, j) => (i === j ? value - by : value)));

/** Each makes the rows of a real symmetric matrix of about order n. */
export const kinds = {
  "zero diagonals": (draw, n) => draw.symmetric(n, draw.below(3) / 3),
  "a definite leading block": (draw, n) => draw.saddle(shift(draw.laplacian(n), -draw.random()), 0, 0),
  "a singular leading block": (draw, n) =>
    draw.saddle(draw.below(2) ? draw.laplacian(n) : draw.product(n, draw.below(n), false), 0, 0),
  "dependent constraints": (draw, n) => draw.saddle(shift(draw.laplacian(n), -0.1), 0, 1 + draw.below(5)),
  "a small regularization": (draw, n) => draw.saddle(shift(draw.product(n, n, false), -1e-4), 10 ** -draw.below(13), 0),
  "a low rank": (draw, n) => draw.product(n, draw.below(n + 1), draw.below(2)),
  "a shift into the spectrum": (draw, n) => shift(draw.laplacian(n), draw.below(2) ? draw.below(7) : 7 * draw.random()),
  "a shift onto an eigenvalue": (draw, n) => {
    const A = draw.laplacian(n);
    // Under drawn units, nothing could tell a diagonal entry that is only rounding error from a row in other units.
    return shift(A, eigenvalues(A)[draw.below(n)]).map((row) =>
      row.map((value) => (Math.abs(value) < 1e-13 ? 0 : value)),
    );
  },
};

/** How many matrices of each kind a test draws. `ICHOL_DRAWS` sets the total, as in `ICHOL_DRAWS=5000`. */
export function drawsEach(kindCount) {
  return Math.ceil(Number(process.env.ICHOL_DRAWS ?? 320) / kindCount);
}

/** The factor's solution after one step of refinement. */
export function refined(A, factor, b) {
  const x = factor.apply(b);
  const correction = factor.apply(product(A, x).map((value, i) => b[i] - value));
  return x.map((value, i) => value + correction[i]);
}
