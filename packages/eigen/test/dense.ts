// Dense oracles, which share no code with the package.
import { seededRandom } from "@ichol/core/internal";

export const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const transposed = (A) => A[0].map((_, j) => A.map((row) => row[j]));
export const range = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);

/** The singular values in descending order, by one-sided Jacobi rotations. */
export function singularValues(rows) {
  const U = rows.length < rows[0].length ? rows.map((row) => [...row]) : transposed(rows);
  for (let sweep = 0, rotations = 1; sweep < 40 && rotations > 0; sweep++) {
    rotations = 0;
    for (let p = 0; p < U.length; p++) {
      for (let q = p + 1; q < U.length; q++) {
        const [a, b, g] = [dot(U[p], U[p]), dot(U[q], U[q]), dot(U[p], U[q])];
        if (!(Math.abs(g) > 1e-15 * Math.sqrt(a * b))) continue;
        rotations++;
        const angle = Math.atan((2 * g) / (b - a)) / 2;
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        [U[p], U[q]] = [U[p].map((x, i) => c * x - s * U[q][i]), U[p].map((x, i) => s * x + c * U[q][i])];
      }
    }
  }
  return U.map((u) => Math.sqrt(dot(u, u))).sort((a, b) => b - a);
}

/** L⁻¹·B, for the Cholesky factor L of M. */
function forward(M, B) {
  const L = M.map(() => []);
  M.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const rest = row[j] - dot(L[i].slice(0, j), L[j]);
      L[i][j] = i === j ? Math.sqrt(rest) : rest / L[j][j];
    }
  });
  const X = [];
  B.forEach((row, i) => X.push(row.map((b, j) => (b - X.reduce((sum, x, k) => sum + L[i][k] * x[j], 0)) / L[i][i])));
  return X;
}

/** The eigenvalues of a pencil with a definite M, in ascending order. */
export function spectrumOf(K, M = undefined) {
  const A = M ? forward(M, transposed(forward(M, K))) : K;
  const shift = Math.max(...A.map((row) => row.reduce((sum, a) => sum + Math.abs(a), 0)));
  const shifted = A.map((row, i) => row.map((a, j) => a + (i === j ? shift : 0)));
  return singularValues(shifted)
    .map((value) => value - shift)
    .reverse();
}

/** Random numbers, and matrices in which about half of the entries are zero. */
export function draws(seed) {
  const random = seededRandom(seed);
  const integer = (from, to) => from + Math.floor(random() * (to - from + 1));
  const general = (m, n) => range(0, m).map(() => range(0, n).map(() => (random() < 0.5 ? 2 * random() - 1 : 0)));
  const mirrored = (n, sign) => general(n, n).map((row, i, A) => row.map((a, j) => a + sign * A[j][i]));
  const gram = (n, rank, diagonal) =>
    general(n, rank).map((row, i, A) => A.map((other, j) => dot(row, other) + (i === j ? diagonal : 0)));
  const choice = (...options) => options[integer(0, options.length - 1)];
  return { random, integer, general, mirrored, gram, choice };
}

/** The seeds of a property test. ICHOL_DRAWS asks for more than the quick number. */
export const seeds = (quick) => range(1, 1 + Number(process.env.ICHOL_DRAWS ?? quick));
