import { fromTriplets } from "@ichol/sparse";
import { randomVector } from "@ichol/testing";

/** An m × m plate whose left and right edges a penalty holds at 20 and 100. The solution is linear between them. */
export function penaltyPlate(m: number, penalty: number) {
  const [rows, columns, values] = [[], [], []] as number[][];
  const add = (i: number, j: number, value: number) => [rows.push(i), columns.push(j), values.push(value)];
  const solution = Float64Array.from({ length: m * m }, (_, i) => 20 + (80 * (i % m)) / (m - 1));
  const b = solution.map((value, i) => (i % m === 0 || i % m === m - 1 ? penalty * value : 0));
  b.forEach((load, i) => {
    if (load) add(i, i, penalty);
    for (const j of [(i + 1) % m ? i + 1 : Infinity, i + m].filter((j) => j < m * m)) {
      add(i, i, 1);
      add(j, j, 1);
      add(j, i, -1);
    }
  });
  return { A: fromTriplets({ n: m * m, rows, columns, values, stored: "lower" }), b, solution };
}

/** Diffusion on an m × m grid, with `conductance(i, j)` between neighbours and `ground(i)` to zero. */
export function network(
  m: number,
  conductance: (i: number, j: number) => number = () => 1,
  ground: (i: number) => number = () => 0,
) {
  const [rows, columns, values] = [[], [], []] as number[][];
  const add = (i: number, j: number, value: number) => [rows.push(i), columns.push(j), values.push(value)];
  for (let i = 0; i < m * m; i++) {
    add(i, i, ground(i));
    for (const j of [(i + 1) % m ? i + 1 : Infinity, i + m].filter((j) => j < m * m)) {
      add(i, i, conductance(i, j));
      add(j, j, conductance(i, j));
      add(j, i, -conductance(i, j));
    }
  }
  return fromTriplets({ n: m * m, rows, columns, values, stored: "lower" });
}

/** A grid that is grounded along its first row, with square inclusions that conduct `contrast` times as well. */
export function inclusions(m: number, contrast: number) {
  const isInside = (i: number) => [i % m, Math.floor(i / m)].every((at) => at % 8 > 2);
  return network(
    m,
    (i, j) => (isInside(i) && isInside(j) ? contrast : 1),
    (i) => Number(i < m),
  );
}

/** A regular matrix with no entry on its diagonal, and a few in each row at scattered places. */
export function hollow(n: number) {
  const sizes = randomVector(3 * n, 5);
  const rows = Array.from(sizes, (_, k) => k % n);
  const columns = rows.map((i, k) => (i + 1 + (k < n ? 0 : Math.floor(Math.abs(sizes[k]) * 7919) % (n - 1))) % n);
  const [lower, upper] = [Math.max, Math.min].map((pick) => rows.map((i, k) => pick(i, columns[k])));
  return fromTriplets({ n, rows: lower, columns: upper, values: sizes.map((size) => 2 + size), stored: "lower" });
}
