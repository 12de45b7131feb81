// Seeded models with ties, whose solutions owe nothing to the elimination.
import { seededRandom } from "@ichol/core/internal";
import { fromDense, generalFromTriplets, saddlePointMatrix } from "ichol";

const dot = (u, v) => u.reduce((sum, value, i) => sum + value * v[i], 0);
const less = (u, factor, v) => u.map((value, i) => value - factor * v[i]);

/** Extends an orthonormal basis by the vectors that add to it. */
function extend(basis, vectors) {
  for (const given of vectors) {
    const v = [...basis, ...basis].reduce((v, q) => less(v, dot(q, v), q), given);
    if (dot(v, v) > 1e-18 * dot(given, given)) basis.push(v.map((value) => value / Math.sqrt(dot(v, v))));
  }
  return basis;
}

function denseRow({ indices, coefficients }, n) {
  const row = new Array(n).fill(0);
  indices.forEach((i, k) => (row[i] += coefficients[k]));
  return row;
}

/** [K Cᵀ; C 0], and its right-hand side. */
export function withMultipliers(K, f, ties) {
  const C = generalFromTriplets({
    shape: [ties.length, K.n],
    rows: ties.flatMap(({ indices }, t) => Array.from(indices, () => t)),
    columns: ties.flatMap(({ indices }) => [...indices]),
    values: ties.flatMap(({ coefficients }) => [...coefficients]),
  });
  return { A: saddlePointMatrix(K, C), b: [...f, ...ties.map(({ value = 0 }) => value)] };
}

/**
 * A model that is made from its solution: a ring of springs with ties of every kind. Its forces are the least, since
 * they are projected on the range of C. With `decades`, each unknown has units of its own.
 */
export function drawTiedModel(seed, decades = 0) {
  const uniform = seededRandom(seed);
  const below = (n) => Math.floor(uniform() * n);
  const signed = () => (uniform() < 0.5 ? -1 : 1) * (0.5 + uniform());
  const [springs, masters] = [6 + below(seed % 5 === 0 ? 250 : 30), below(3)];
  const n = springs + masters;
  const K = Array.from({ length: n }, () => new Array(n).fill(0));
  for (let i = 0; i < springs; i++) {
    const [j, k] = [(i + 1) % springs, 0.5 + uniform()];
    [K[i][i], K[j][j], K[i][j], K[j][i]] = [K[i][i] + k + 0.1, K[j][j] + k, K[i][j] - k, K[j][i] - k];
  }
  const tie = (indices, coefficients = indices.map(signed)) => ({ indices, coefficients });
  const ties = [];
  for (let m = 0; m < masters; m++) for (let k = 0; k <= below(4); k++) ties.push(tie([below(springs), springs + m]));
  const kinds = [
    () => [tie(Array.from({ length: 1 + below(4) }, () => below(n)))],
    (first = below(n - 2)) => [0, 1, 2].map((k) => tie([first + k, first + ((k + 1) % 3)], [1, -1])),
    (first = below(n - 4)) => [0, 1, 2, 3].map((k) => tie([first + k, first + k + 1])),
    () => [tie([...K.keys()], new Array(n).fill(1 / n))],
    () =>
      ties.slice(-1).map(({ indices, coefficients }) =>
        tie(
          indices,
          coefficients.map((c) => -3 * c),
        ),
      ),
    () => [
      tie(
        ties.slice(-2).flatMap((t) => t.indices),
        ties.slice(-2).flatMap((t) => t.coefficients),
      ),
    ],
  ];
  for (let k = 1 + below(8); k > 0; k--) ties.push(...kinds[below(kinds.length)]());

  const fixed = [...new Set(Array.from({ length: below(4) }, () => below(n)))];
  const x = K.map(signed);
  const C = ties.map((t) => denseRow(t, n));
  const range = extend(
    [],
    [...K.keys()].filter((i) => !fixed.includes(i)).map((i) => C.map((row) => row[i])),
  );
  const forces = range.reduce(
    (sum, q) => less(sum, signed(), q),
    C.map(() => 0),
  );
  const reactions = fixed.map(signed);
  const f = K.map(
    (row, i) =>
      dot(row, x) +
      dot(
        C.map((c) => c[i]),
        forces,
      ) -
      (reactions[fixed.indexOf(i)] ?? 0),
  );

  const units = x.map(() => 10 ** (decades * (2 * uniform() - 1)));
  return {
    K: fromDense(K.map((row, i) => row.map((k, j) => k * (units[i] * units[j])))),
    f: f.map((value, i) => value * units[i]),
    fixed: { indices: fixed, values: fixed.map((i) => x[i] / units[i]) },
    ties: ties.map(({ indices, coefficients }, t) => ({
      indices,
      coefficients: coefficients.map((c, k) => c * units[indices[k]]),
      value: dot(C[t], x),
    })),
    /** The largest error of a result, in the units in which everything is about 1. */
    errorOf: (result) =>
      Math.max(
        ...x.map((value, i) => Math.abs(result.x[i] * units[i] - value)),
        ...forces.map((value, t) => Math.abs((result.tieForces?.[t] ?? result.x[n + t]) - value)),
        ...reactions.map((value, k) => Math.abs(result.reactions[k] / units[fixed[k]] - value)),
      ),
  };
}
