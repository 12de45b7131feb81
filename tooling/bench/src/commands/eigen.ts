import { readSymmetricFile, writeMatrixFile } from "@ichol/io/node";
import { dataPath } from "@ichol/testing";
import { buckling, eigenpairs, singularTriplets, solve, type SymmetricMatrix } from "ichol";
import { frame, shell, type Structure } from "ichol/gallery";
import { type EigenProblem, eigenProblems } from "../eigen-problems.js";
import { cachePath, givenPath, runPython } from "../peers.js";
import { type Cell, printTable } from "../table.js";
import { timed } from "../timing.js";

export const summary =
  "ten eigenpairs or singular values beside SciPy and SLEPc; blade beside CalculiX; buckling [NAME...]";

const count = 10;

/** SLEPc is that of the conda-forge environment in ICHOL_PEER_ENV, which needs slepc4py and scipy. */
function peersFor({ wanted }: EigenProblem): [peer: string, python?: string][] {
  if (wanted !== "lowest") return [[wanted === "largest" ? "eigsh-largest" : "svds"]];
  const environment = givenPath("ICHOL_PEER_ENV");
  if (!environment) console.error("Set ICHOL_PEER_ENV to time SLEPc too.");
  const slepc = environment ? ["slepc-cholmod", "slepc-mumps"] : [];
  return [["eigsh-lowest"], ...slepc.map((peer): [string, string] => [peer, `${environment}/bin/python`])];
}

/** Each side runs once, on one thread, with its default tolerance. */
async function besidePeers(name: string, problem: EigenProblem): Promise<Cell[][]> {
  const { wanted } = problem;
  const [A, mass] = await problem.make();
  const { ms, result } = timed(() =>
    wanted === "singular"
      ? singularTriplets(A, { count })
      : eigenpairs(A as SymmetricMatrix, { count, mass, which: wanted }),
  );
  const values = result.values.toSorted();
  const files = [cachePath("eigen-matrix.npz"), ...(mass ? [cachePath("eigen-mass.npz")] : [])];
  await Promise.all(files.map((file, k) => writeMatrixFile(file, k === 0 || !mass ? A : mass)));
  return peersFor(problem).map(([peer, python]) => {
    const theirs = runPython("eigen", [peer, count, ...files], python) as { ms: number; values: number[] };
    const difference = Math.max(...theirs.values.map((value, k) => Math.abs(values[k] / value - 1)));
    return [name, wanted, result.status, result.iterations, ms, peer, theirs.ms, ms / theirs.ms, difference];
  });
}

async function besideCalculix(): Promise<void> {
  const files = [cachePath("eigen-matrix.npz"), cachePath("eigen-mass.npz")];
  const printed = runPython("frequencies", [dataPath("large", "blade.inp.gz"), count, ...files]) as number[];
  const [K, mass] = await Promise.all(files.map((file) => readSymmetricFile(file)));
  const { status, values } = eigenpairs(K, { count, mass });
  const hertz = Array.from(values, (value) => Math.sqrt(value) / (2 * Math.PI));
  printTable(
    [`Mode of blade (${status})`, "Frequency", "CalculiX", "Differs by"],
    hertz.map((ours, k) => [k + 1, ours.toPrecision(7), printed[k].toPrecision(7), Math.abs(ours / printed[k] - 1)]),
  );
}

function loadFactors(name: string, model: Structure, expected: number[]): Cell[][] {
  const [K, fixed] = [model.stiffness(), model.supports];
  const { status, values } = buckling(K, model.geometricStiffness(solve(K, model.load, { fixed }).x), {
    count: expected.length,
    fixed,
  });
  return expected.map((exact, k) => [
    name,
    status,
    values[k].toPrecision(7),
    exact.toPrecision(7),
    Math.abs(values[k] / exact - 1),
  ]);
}

/** Euler's loads about both axes of a cantilever, and Bryan's of a simply supported square plate, over the 100 kN that both carry. */
function besideClosedForms(): void {
  const euler = (Math.PI ** 2 * 210e9 * 1e-4) / (2 * 3.5) ** 2 / 1e5;
  const bryan = (Math.PI ** 2 * 210e9 * 0.001 ** 3) / (12 * (1 - 0.3 ** 2)) / 1e5;
  printTable(
    ["Model", "Status", "Load factor", "Closed form", "Differs by"],
    [
      ...loadFactors(
        "column",
        frame(1, { bays: 0, divisions: 100 }),
        [1, 2, 9].map((k) => k * euler),
      ),
      ...loadFactors(
        "plate",
        shell(80, { angle: 0, thickness: 0.001 }),
        [1, 2, 3].map((m) => (m + 1 / m) ** 2 * bryan),
      ),
    ],
  );
}

export async function run(given: string[]): Promise<void> {
  const known = [...Object.keys(eigenProblems), "blade", "buckling"];
  const names = given.length > 0 ? given : known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no problem "${unknown}". Choose from ${known.join(", ")}.`);
  const rows: Cell[][] = [];
  for (const name of names) if (eigenProblems[name]) rows.push(...(await besidePeers(name, eigenProblems[name])));
  const heading = ["Problem", "Values", "Status", "Iterations", "ms", "Peer", "Its ms", "Ratio", "Values differ by"];
  if (rows.length > 0) printTable(heading, rows);
  if (names.includes("blade")) await besideCalculix();
  if (names.includes("buckling")) besideClosedForms();
}
