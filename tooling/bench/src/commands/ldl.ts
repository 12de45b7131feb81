import type { Factor, SymmetricMatrix } from "@ichol/core";
import { shell } from "@ichol/gallery";
import { readSymmetricFile, writeMatrixFile } from "@ichol/io/node";
import { backwardError, ones, product, randomVector } from "@ichol/testing";
import { release } from "@ichol/wasm/internal";
import {
  cholesky,
  eigenpairs,
  ldl,
  linearCombination,
  multiply,
  prepareComplex,
  type PreparedComplexSolver,
  submatrix,
  toGeneral,
} from "ichol";
import { problemPath } from "../large-problems.js";
import { freshCopy, loadMatrix, matrixNames } from "../matrices.js";
import { cachePath, condaPeer, runPeer, runPython } from "../peers.js";
import { type Cell, printTable, startTable } from "../table.js";
import { bestOf, geometricMean, timed } from "../timing.js";

export const summary =
  "ldl beside PARDISO, cholesky and SciPy's splu: [pardiso [PROBLEM…] | definite [MATRIX…] | threads | sweep]";

const largeProblems = ["cont-201", "acoustics"];

/** The best time to order, factor and solve with one step of refinement, and the factor's entries. */
function timeSolve(A: SymmetricMatrix, factorize: (A: SymmetricMatrix) => Factor): { ms: number; entries: number } {
  const b = product(A, randomVector(A.n, 1));
  const task = (copy: SymmetricMatrix): { x: Float64Array; entries: number } => {
    const factor = factorize(copy);
    const first = factor.apply(b);
    const x = factor.apply(multiply(copy, first).map((value, i) => b[i] - value)).map((value, i) => first[i] + value);
    release(factor);
    return { x, entries: factor.entries };
  };
  const once = timed(() => task(A));
  const { ms, result } = bestOf(Math.min(Math.ceil(1000 / once.ms), 20), () => freshCopy(A), task);
  if (!(backwardError(A, result.x, b) <= 1e-13)) throw new Error("A solve has a backward error above 1e-13.");
  return { ms: Math.min(ms, once.ms), entries: result.entries };
}

/** PARDISO's best time, with nested dissection or with minimum degree, and the entries of that factor. */
function timePardiso(file: string, repeats: number): { ms: number; entries: number } {
  const lines = runPeer(condaPeer("large"), [file, 1e-6, repeats, "pardiso-ldl", "pardiso-md-ldl"]).split("\n");
  return lines
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line) as { setupMs: number; solveMs: number; entries: number; residual: number })
    .filter(({ residual }) => residual !== 1) // x is still zero if the factorization was refused as too slow.
    .map(({ setupMs, solveMs, entries }) => ({ ms: setupMs + solveMs, entries }))
    .sort((a, b) => a.ms - b.ms)[0];
}

/** A problem's matrix, and a file of it that the peer reads. */
async function loadProblem(name: string): Promise<{ A: SymmetricMatrix; file: string }> {
  const isLarge = largeProblems.includes(name);
  const file = isLarge ? `${problemPath(name)}.petsc` : cachePath(`${name}.petsc`);
  const A = await (isLarge ? readSymmetricFile(file) : loadMatrix(name));
  if (!isLarge) await writeMatrixFile(file, toGeneral(A));
  return { A, file };
}

function printMeans(header: readonly string[], rows: readonly Cell[][], titles: readonly string[]): void {
  const column = (title: string): number[] => rows.map((row) => Number(row[header.indexOf(title)]));
  console.log();
  printTable(
    ["Ratio", "Geometric mean", "Largest"],
    titles.map((title) => [title, geometricMean(column(title)), Math.max(...column(title))]),
  );
}

async function besidePardiso(names: readonly string[]): Promise<void> {
  const all = [...matrixNames("saddle"), ...largeProblems];
  const header = ["Problem", "Unknowns", "Entries", "ldl, ms", "PARDISO, ms", "Time, ratio", "Entries, ratio"];
  const printRow = startTable(header, { Problem: 20 });
  const rows: Cell[][] = [];
  for (const name of names.length > 0 ? names : all) {
    const { A, file } = await loadProblem(name);
    const [ours, peer] = [timeSolve(A, ldl), timePardiso(file, largeProblems.includes(name) ? 2 : 5)];
    rows.push([name, A.n, ours.entries, ours.ms, peer.ms, ours.ms / peer.ms, ours.entries / peer.entries]);
    printRow(rows[rows.length - 1]);
  }
  printMeans(header, rows, header.slice(-2));
}

/** The stiffness and the mass of a shell, without its supported unknowns. */
function supportedShell(size: number): { K: SymmetricMatrix; M: SymmetricMatrix } {
  const model = shell(size);
  const supports = new Set(model.supports);
  const free = Array.from({ length: model.n }, (_, i) => i).filter((i) => !supports.has(i));
  return { K: submatrix(model.stiffness(), free), M: submatrix(model.mass(), free) };
}

async function besideCholesky(names: readonly string[]): Promise<void> {
  const header = ["Matrix", "Unknowns", "ldl, ms", "cholesky, ms", "Time, ratio"];
  const printRow = startTable(header, { Matrix: 20 });
  const rows: Cell[][] = [];
  for (const name of names.length > 0 ? names : [...matrixNames("spd"), "poisson2d:300", "poisson3d:32", "shell:80"]) {
    const A = await loadMatrix(name);
    const [pivoted, plain] = [ldl, cholesky].map((factorize) => timeSolve(A, factorize).ms);
    rows.push([name, A.n, pivoted, plain, pivoted / plain]);
    printRow(rows[rows.length - 1]);
  }
  printMeans(header, rows, header.slice(-1));
}

async function onThreads(): Promise<void> {
  const { A } = await loadProblem("acoustics");
  const [one, two] = [1, 2].map((threads) => timeSolve(A, (copy) => ldl(copy, { threads })).ms);
  printTable(["Problem", "1 thread, ms", "2 threads, ms", "Gain"], [["acoustics", one, two, one / two]]);
}

/** (1 + i·damping)·K − ω²·M for a shell, from below its first resonance to far above it. */
async function sweep(): Promise<void> {
  const [{ K, M }, damping] = [supportedShell(40), 0.02];
  const [lowest] = eigenpairs(K, { mass: M, count: 1 }).values;
  const shifts = [0.5, 3, 30, 300, 3000].map((multiple) => multiple * lowest);
  const files = [cachePath("sweep-K.mtx"), cachePath("sweep-M.mtx")];
  await Promise.all([K, M].map((matrix, k) => writeMatrixFile(files[k], matrix)));
  const peer = runPython("sweep", [...files, damping, ...shifts]) as number[];
  const imaginary = toGeneral(linearCombination(damping, K, 0, M));
  let solver: PreparedComplexSolver | undefined;
  const rows = shifts.map((shift, k) => {
    const A = { real: toGeneral(linearCombination(1, K, -shift, M)), imaginary };
    const { ms, result } = timed(() => (solver = solver?.refactor(A) ?? prepareComplex(A)).solve(ones(K.n)));
    return [Math.sqrt(shift / lowest), result.status, ms, peer[k], ms / peer[k]];
  });
  printTable(["Frequency over the lowest", "Status", "prepareComplex, ms", "splu, ms", "Time, ratio"], rows);
}

const parts: Record<string, ((names: readonly string[]) => Promise<void>) | undefined> = {
  pardiso: besidePardiso,
  definite: besideCholesky,
  threads: onThreads,
  sweep,
};

export async function run([part, ...names]: string[]): Promise<void> {
  if (part && !parts[part])
    throw new Error(`There is no part "${part}". Choose from ${Object.keys(parts).join(", ")}.`);
  for (const name of part ? [part] : Object.keys(parts)) await parts[name]?.(names);
}
