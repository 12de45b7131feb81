type Complex = readonly [number, number];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

/** The rank and the determinant of a dense complex matrix, by elimination with complete pivoting. */
export function denseFacts(real: number[][], imaginary?: number[][]) {
  const n = real.length;
  const A = real.map((row, i) => row.map((value, j): Complex => [value, imaginary?.[i][j] ?? 0]));
  const size = (i: number, j: number) => Math.hypot(...A[i][j]);
  let [logarithm, sign]: [number, Complex] = [0, [1, 0]];
  for (let k = 0; k < n; k++) {
    let [p, q] = [k, k];
    for (let i = k; i < n; i++) for (let j = k; j < n; j++) if (size(i, j) > size(p, q)) [p, q] = [i, j];
    if (size(p, q) < 1e-10) return { rank: k, logarithm: -Infinity, sign: [0, 0] };
    [A[k], A[p]] = [A[p], A[k]];
    for (const row of A) [row[k], row[q]] = [row[q], row[k]];
    const [[a, b], pivot, flip] = [A[k][k], size(k, k), (p === k) === (q === k) ? 1 : -1];
    logarithm += Math.log(pivot);
    sign = times(sign, [(flip * a) / pivot, (flip * b) / pivot]);
    for (let i = k + 1; i < n; i++) {
      const l = times(A[i][k], [a / pivot ** 2, -b / pivot ** 2]);
      A[i] = A[i].map(([re, im], j) => [re - times(l, A[k][j])[0], im - times(l, A[k][j])[1]]);
    }
  }
  return { rank: n, logarithm, sign };
}
