import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { readMatrixFile, readSymmetricFile } from "@ichol/io/node";
import { analyzeLdl, type SolveOptions } from "ichol";
import { isPublished, type LargeProblem, problemPath, selectProblems, type Variant } from "../large-problems.js";
import { fastestPeer, type OurProblem, type OurTimes, timeOurs } from "../large-runs.js";
import { type Cell, printTable, startTable } from "../table.js";
import { geometricMean } from "../timing.js";

export const summary =
  "solve beside hypre, PETSc, PARDISO and SuiteSparse: [SET or PROBLEM…] [--seed N] [--size PART] " +
  "[--no-peers] [--methods] [--threads] [--busy] [--coordinates]";

/** A problem, and how `solve` did on it with no options. */
interface Measured extends LargeProblem, OurProblem {
  readonly path: string;
  readonly plain: OurTimes;
}

/** Some columns of the table: facts, and then ratios, of which each set gets the geometric mean. */
interface Comparison {
  readonly facts: readonly string[];
  readonly ratios: readonly string[];
  measure(problem: Measured): Promise<Cell[]>;
}

const definite = { direct: "cholmod", methods: ["multigrid", "cholesky", "icfm", "jacobi"] };

/** Each set's named methods, and the direct peer that variants also run, since it may win on them. */
const sets: Record<string, { readonly direct: string; readonly methods: readonly string[] }> = {
  meshes: definite,
  structures: definite,
  indefinite: { direct: "pardiso-ldl", methods: ["ldl", "saddle-point", "signed"] },
  general: { direct: "pardiso", methods: ["lu", "ilu"] },
};

const alone: Comparison = {
  facts: ["Chosen", "Iterations", "ichol, ms"],
  ratios: ["First over second"],
  measure: async ({ plain }) => [plain.preconditioner, plain.iterations, plain.best, plain.first / plain.second],
};

/** Several times the operations that a direct peer does in a millisecond, which allows for its better ordering. */
const mostOperationsPerMs = 2e8;

/** Whether a direct peer could take less than so many milliseconds. Where it cannot, it may need minutes. */
function mayFactorWithin(A: OurProblem["A"], ms: number): boolean {
  return !("n" in A && analyzeLdl(A).flops > mostOperationsPerMs * ms);
}

const besidePeers = (variant: Variant): Comparison => ({
  facts: ["Fastest peer", "Peer, ms"],
  ratios: ["Score"],
  async measure({ A, path, set, peers, plain }) {
    const [listed, { direct }] = [fastestPeer(path, peers), sets[set]];
    const triesDirect = !isPublished(variant) && !peers.includes(direct) && mayFactorWithin(A, listed.ms);
    const other = triesDirect ? fastestPeer(path, [direct]) : listed;
    const { peer, ms } = other.ms < listed.ms || Number.isNaN(listed.ms) ? other : listed;
    return [peer, ms, ms / plain.best];
  },
});

/** A method is stopped once it cannot be the best. If all are, the ratio counts as 1. */
const besideMethods: Comparison = {
  facts: ["Best named method"],
  ratios: ["auto over best"],
  async measure(problem) {
    let limit = Math.min(1.5 * problem.plain.first, 120_000);
    let best = { name: "none in time", ms: Infinity };
    for (const name of sets[problem.set].methods) {
      const times = await timeOurs(problem, { preconditioner: name as SolveOptions["preconditioner"] }, limit);
      if (times.best < best.ms) best = { name, ms: times.best };
      limit = Math.min(limit, 1.5 * times.first);
    }
    return [best.name, best.ms < Infinity ? problem.plain.best / best.ms : 1];
  },
};

const withThreads: Comparison = {
  facts: [],
  ratios: ["Gain, 2 threads", "Gain on the first"],
  async measure(problem) {
    const { best, first } = await timeOurs(problem, { threads: 2 });
    return [problem.plain.best / best, problem.plain.first / first];
  },
};

const whileBusy: Comparison = {
  facts: [],
  ratios: ["Busy, 2 threads over 1"],
  async measure(problem) {
    const others = Array.from({ length: availableParallelism() }, () => spawn(process.execPath, ["-e", "for (;;);"]));
    try {
      return [(await timeOurs(problem, { threads: 2 })).best / (await timeOurs(problem, {})).best];
    } finally {
      for (const other of others) other.kill();
    }
  },
};

const withCoordinates: Comparison = {
  facts: [],
  ratios: ["Gain, coordinates"],
  async measure(problem) {
    const file = `${problem.path}.xyz`;
    if (!existsSync(file)) return [""];
    const nodes = readFileSync(file, "utf8").trim().split("\n");
    const coordinates = nodes.map((line) => line.split(" ").map(Number));
    const blockSize = (problem.A.columnStart.length - 1) / nodes.length;
    return [problem.plain.best / (await timeOurs(problem, { coordinates, blockSize })).best];
  },
};

async function rowOf(problem: LargeProblem, variant: Variant, comparisons: readonly Comparison[]): Promise<Cell[]> {
  const path = problemPath(problem.name, variant);
  const A = await (problem.set === "general" ? readMatrixFile : readSymmetricFile)(`${path}.petsc`);
  const ours = { A, anyStatus: problem.name === "blade" };
  const measured = { ...problem, ...ours, path, plain: await timeOurs(ours, {}) };
  const row: Cell[] = [problem.name, A.columnStart.length - 1];
  for (const comparison of comparisons) row.push(...(await comparison.measure(measured)));
  return row;
}

/** The mean, the least and the largest of a column. A failure shows in all that it touches. */
function summarize(cells: readonly Cell[]): Cell[] {
  const ratios = cells.filter((cell) => typeof cell === "number");
  return ratios.length > 0 ? [geometricMean(ratios), Math.min(...ratios), Math.max(...ratios)] : [];
}

function readArguments(args: string[]): { names: string[]; variant: Variant; comparisons: Comparison[] } {
  const flag = { type: "boolean" } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      seed: { type: "string", default: "0" },
      size: { type: "string", default: "1" },
      ...{ "no-peers": flag, methods: flag, threads: flag, busy: flag, coordinates: flag },
    },
  });
  const variant = { seed: Number(values.seed), size: Number(values.size) };
  if (!Number.isInteger(variant.seed) || variant.seed < 0 || !(variant.size > 0))
    throw new Error("--seed takes a whole number from 0, and --size a positive number, such as 0.25.");
  const comparisons = [
    alone,
    !values["no-peers"] && besidePeers(variant),
    values.methods && besideMethods,
    values.threads && withThreads,
    values.busy && whileBusy,
    values.coordinates && withCoordinates,
  ];
  return { names: positionals, variant, comparisons: comparisons.filter((comparison) => !!comparison) };
}

export async function run(args: string[]): Promise<void> {
  const { names, variant, comparisons } = readArguments(args);
  const problems = selectProblems(names, variant);
  const header = ["Problem", "Unknowns", ...comparisons.flatMap(({ facts, ratios }) => [...facts, ...ratios])];
  const printRow = startTable(header, { Problem: 20, Chosen: 12, "Fastest peer": 20, "Best named method": 0 });
  const rows: Cell[][] = [];
  for (const problem of problems) {
    rows.push(await rowOf(problem, variant, comparisons));
    printRow(rows[rows.length - 1]);
  }
  const means = [...new Set(problems.map(({ set }) => set))].flatMap((set) => {
    const members = rows.filter((_, k) => problems[k].set === set);
    return comparisons
      .flatMap(({ ratios }) => ratios)
      .map((ratio) => [set, members.length, ratio, ...summarize(members.map((row) => row[header.indexOf(ratio)]))]);
  });
  console.log();
  printTable(["Set", "Problems", "Ratio", "Geometric mean", "Least", "Largest"], means);
}
