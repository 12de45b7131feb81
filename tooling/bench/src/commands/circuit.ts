import { writeFileSync } from "node:fs";
import { circuit, convection, ones, residual } from "@ichol/testing";
import { lu, type SparseMatrix, toMathjs } from "ichol";
import * as math from "mathjs";
import { cachePath, condaPeer, runPeer } from "../peers.js";
import { type Cell, printTable } from "../table.js";
import { bestOf, geometricMean } from "../timing.js";

export const summary = "a simulator's step, lu's refactor and a solve, beside KLU and math.js's slu";

/** The values of each kind of circuit at a time. Their pattern stays the same. */
const kinds: Record<string, (nodes: number, time: number) => SparseMatrix> = {
  transistors: (nodes, time) => circuit(nodes, 1, time),
  grid: (nodes, time) => convection([Math.round(Math.sqrt(nodes)), Math.round(Math.sqrt(nodes))], 0.2 + time / 10),
};

/** The microseconds of a step, in the best of so many rounds. */
function timeSteps(rounds: number, steps: number, step: (k: number) => void): number {
  const round = (): void => {
    for (let k = 0; k < steps; k++) step(k);
  };
  return (1000 * bestOf(rounds, () => undefined, round).ms) / steps;
}

function timeKlu(
  sets: readonly SparseMatrix[],
  rounds: number,
  steps: number,
): { microseconds: number; entries: number } {
  const [{ rows, columnStart, rowIndex }, file] = [sets[0], cachePath("circuit.txt")];
  const lines = [[rows, rowIndex.length, sets.length], columnStart, rowIndex, ...sets.map(({ values }) => values)];
  writeFileSync(file, lines.map((line) => line.join(" ")).join("\n"));
  return JSON.parse(runPeer(condaPeer("circuit", "-lklu"), [file, rounds, steps]));
}

/** math.js has no way to reuse a factor's pattern, so each step factors anew. */
function timeMathjs(A: SparseMatrix): number {
  const [matrix, b] = [toMathjs(A, math), Array.from(ones(A.rows))];
  return timeSteps(Math.ceil(3000 / A.rows), 1, () => math.lusolve(math.slu(matrix, 1, 0.001), b));
}

function measure(kind: string, nodes: number): { row: Cell[]; ratio: number } {
  const sets = [0, 1, 2, 3].map((time) => kinds[kind](nodes, time));
  const [b, x, steps] = [ones(sets[0].rows), ones(sets[0].rows), 4 * Math.ceil(1000 / nodes)];
  const rounds = nodes > 1000 ? 20 : 400;
  let F = lu(sets[0]);
  const ours = timeSteps(rounds, steps, (k) => (F = F.refactor(sets[k % 4])).apply(b, x));
  if (!(residual(sets[3], x, b) < 1e-8)) throw new Error(`The solution for ${nodes} nodes is wrong.`);
  const klu = timeKlu(sets, rounds, steps);
  const ratio = ours / klu.microseconds;
  return { row: [kind, nodes, F.entries, klu.entries, ours, klu.microseconds, ratio, timeMathjs(sets[0])], ratio };
}

export async function run(): Promise<void> {
  const results = Object.keys(kinds).flatMap((kind) => [100, 1000, 10_000].map((nodes) => measure(kind, nodes)));
  printTable(
    ["Circuit", "Nodes", "Entries of LU", "In KLU's", "ichol, µs", "KLU, µs", "Ratio", "math.js, µs"],
    results.map(({ row }) => row),
  );
  console.log(`Geometric mean of the ratios: ${geometricMean(results.map(({ ratio }) => ratio)).toFixed(2)}`);
}
