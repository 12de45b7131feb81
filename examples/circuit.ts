// A rectifier that charges a ladder of resistors and capacitors, by modified nodal analysis and backward Euler steps.
import { generalFromTriplets, lu, type LuFactor, type SparseMatrix } from "ichol";

// The unknowns are the voltages of the nodes, and then the current through the source. Ground is no unknown.
const [ground, input, rungs] = [-1, 0, 50];
const [source, output] = [rungs + 2, rungs + 1];
const n = source + 1;
const step = 1e-4;

/** The equations of Newton's method at the guess x, one step after the voltages `before`. The pattern is always the same. */
function linearize(x: Float64Array, before: Float64Array, time: number): { G: SparseMatrix; b: Float64Array } {
  const [rows, columns, values]: number[][] = [[], [], []];
  const b = new Float64Array(n);
  const add = (i: number, j: number, value: number): void => {
    if (i === ground || j === ground) return;
    rows.push(i);
    columns.push(j);
    values.push(value);
  };
  /** A current g·(v[plus] − v[minus]) + offset that flows from node p to node q. */
  const branch = (p: number, q: number, g: number, offset = 0, [plus, minus] = [p, q]): void => {
    for (const [node, sign] of [
      [p, 1],
      [q, -1],
    ]) {
      add(node, plus, sign * g);
      add(node, minus, -sign * g);
      if (node !== ground) b[node] -= sign * offset;
    }
  };

  add(input, source, 1);
  add(source, input, 1);
  b[source] = 5 * Math.sin(2 * Math.PI * 50 * time);
  const conducts = x[input] - x[1] > 0.7; // The diode: 1 Ω above 0.7 V, and else 1 GΩ.
  branch(input, 1, conducts ? 1 : 1e-9, conducts ? -0.7 : 0);
  for (let node = 1; node <= rungs; node++) {
    branch(node, node < rungs ? node + 1 : ground, node < rungs ? 1 : 1e-3);
    branch(node, ground, 1e-6 / step, (-1e-6 / step) * before[node]);
  }
  branch(ground, output, 2e-3, 0, [rungs, ground]); // An amplifier, which makes the matrix unsymmetric, and its load.
  branch(output, ground, 1e-3);
  return { G: generalFromTriplets({ shape: [n, n], rows, columns, values }), b };
}

let x: Float64Array = new Float64Array(n);
let F: LuFactor | undefined;
let peak = 0;
for (let k = 1; k <= 400; k++) {
  const before = x;
  for (let change = Infinity, iteration = 0; change > 1e-9 && iteration < 20; iteration++) {
    const { G, b } = linearize(x, before, k * step);
    F = F ? F.refactor(G) : lu(G);
    if (!F.exact) throw new Error(F.notes[0]);
    const next = F.apply(b);
    change = Math.max(...next.map((value, i) => Math.abs(value - x[i])));
    x = next;
  }
  peak = Math.max(peak, x[output]);
}
console.log(`The output peaks at ${peak.toFixed(1)} V.`);
