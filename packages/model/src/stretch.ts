// Positions that are placed a unit apart show a mesh of long or flat cells as one of cubes. The stiffness tells the
// stretch that is missing: T(pq, ab) = −Σ Aᵢⱼ(p, q)·Δₐ·Δᵦ, summed over the couplings with Δ = Xᵢ − Xⱼ, equals T(ab, pq)
// if rotations of the positions X cost no energy. This is known as Huang's condition.
import type { BlockMatrix } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { sampleOf } from "./sample.js";

/** A 3 × 3 matrix, by rows. */
type Matrix = readonly number[];

const sampledNodes = 1000;
const [mostSteps, leastStep] = [30, 0.005];

/** A stretch nearer to none than this may be the error of the sample, and a farther one shows that A is no solid's. */
const [leastStretch, mostStretch] = [0.05, 1000];

const identity: Matrix = [1, 0, 0, 0, 1, 0, 0, 0, 1];

function matrixOf(entry: (i: number, j: number) => number): Matrix {
  return identity.map((_, k) => entry(Math.floor(k / 3), k % 3));
}

const sum = (A: Matrix, weight: number, B: Matrix): Matrix => A.map((a, k) => a + weight * B[k]);
const inner = (A: Matrix, B: Matrix): number => A.reduce((total, a, k) => total + a * B[k], 0);
const norm = (A: Matrix): number => Math.sqrt(inner(A, A));
const transpose = (A: Matrix): Matrix => matrixOf((i, j) => A[3 * j + i]);
const product = (A: Matrix, B: Matrix): Matrix =>
  matrixOf((i, j) => A[3 * i] * B[j] + A[3 * i + 1] * B[3 + j] + A[3 * i + 2] * B[6 + j]);

function inverse(A: Matrix): Matrix {
  const at = (i: number, j: number): number => A[3 * (i % 3) + (j % 3)];
  const cofactors = matrixOf((i, j) => at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1));
  return transpose(cofactors).map((cofactor) => (3 * cofactor) / inner(A, cofactors));
}

/** T as a matrix in a and b for each p and q, from a sample of nodes that each count alike, whatever their stiffness. */
function sampleTensor(workspace: Workspace, A: BlockMatrix, X: Float64Array): Matrix[] {
  const { nodes, size, count } = A;
  const [start, index] = [workspace.i32(A.start, nodes + 1), workspace.i32(A.index, count)];
  const [values, diagonal] = [
    workspace.f64(A.values, size * size * count),
    workspace.f64(A.diagonal, size * size * nodes),
  ];
  const [T, square] = [new Float64Array(81), new Float64Array(9)];
  for (const j of sampleOf(nodes, sampledNodes)) {
    let trace = 0;
    for (let p = 0; p < size; p++) trace += diagonal[size * (size * j + p) + p];
    for (let k = start[j]; k < start[j + 1] && trace > 0; k++) {
      const i = index[k];
      for (let a = 0; a < 3; a++) {
        for (let b = 0; b < 3; b++)
          square[3 * a + b] = ((X[3 * i + a] - X[3 * j + a]) * (X[3 * i + b] - X[3 * j + b])) / trace;
      }
      for (let p = 0; p < size; p++) {
        for (let q = 0; q < size; q++) {
          const entry = values[size * (size * k + p) + q];
          for (let ab = 0; ab < 9; ab++) T[27 * p + 9 * q + ab] -= entry * square[ab];
        }
      }
    }
  }
  return identity.map((_, pq) => Array.from(T.subarray(9 * pq, 9 * pq + 9)));
}

/** The G for which the positions G·X make T's two traces agree: that over p = q, and that over a = b. */
function balancingStretch(T: readonly Matrix[]): Matrix {
  const symmetric = (A: Matrix): Matrix => sum(A, 1, transpose(A)).map((a) => a / 2);
  let G = identity;
  for (let step = 0; step < mostSteps; step++) {
    const metric = product(transpose(G), G);
    const inPositions = product(product(G, sum(sum(T[0], 1, T[4]), 1, T[8])), transpose(G));
    const inDisplacements = symmetric(T.map((part) => inner(part, metric)));
    const both = sum(inDisplacements, 1, inPositions);
    // The shift leaves alone a direction in which the model has no extent, such as the normal of a sheet.
    const shifted = sum(both, 0.01 * inner(both, identity), identity);
    const change = symmetric(product(sum(inDisplacements, -1, inPositions), inverse(shifted)));
    if (!(norm(change) > leastStep)) break;
    G = sum(G, 1, product(change, G));
  }
  return G;
}

/** Stretches the positions, three numbers a node, if the matrix shows that they need it. Returns by how much. */
export function restoreStretch(workspace: Workspace, A: BlockMatrix, positions: Address): number {
  const X = workspace.f64(positions, 3 * A.nodes);
  const G = balancingStretch(sampleTensor(workspace, A, X));
  const distance = norm(sum(G, -1, identity));
  if (!(distance > leastStretch && distance < mostStretch)) return 0;
  for (let k = 0; k < X.length; k += 3) {
    const [x, y, z] = [X[k], X[k + 1], X[k + 2]];
    for (let a = 0; a < 3; a++) X[k + a] = G[3 * a] * x + G[3 * a + 1] * y + G[3 * a + 2] * z;
  }
  return distance;
}
