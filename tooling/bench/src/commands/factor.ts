import { cholesky } from "@ichol/cholesky";
import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { readSymmetricFile } from "@ichol/io/node";
import { randomVector } from "@ichol/testing";
import { release, withWorkspace } from "@ichol/wasm/internal";
import { generalFromTriplets, prepare, schurComplement } from "ichol";
import { problemPath } from "../large-problems.js";
import { loadMatrix } from "../matrices.js";
import { startTable } from "../table.js";
import { timed } from "../timing.js";

export const summary =
  "Operations on a complete factor, each beside what it replaces: [inverse | update | schur | block] [PROBLEM | NAME:SIZE]…";

const rounds = 3;

function load(name: string): Promise<SymmetricMatrix> {
  return name.includes(":") ? loadMatrix(name) : readSymmetricFile(`${problemPath(name)}.petsc`);
}

/** The least times of a task and of its yardstick, and their ratio. They take turns, so that both meet the same machine. */
function compare(task: () => unknown, yardstick: () => unknown): [number, number, number] {
  const times = Array.from({ length: rounds }, () => [timed(task).ms, timed(yardstick).ms]);
  const [own, other] = [0, 1].map((which) => Math.min(...times.map((pair) => pair[which])));
  return [own, other, own / other];
}

function distinctIndices(n: number, count: number): number[] {
  const [random, indices] = [seededRandom(1), new Set<number>()];
  while (indices.size < Math.min(count, n)) indices.add(Math.floor(n * random()));
  return [...indices];
}

/** Springs on three entries of A, as when elements stiffen. */
function threeSprings({ n, columnStart, rowIndex, values }: SymmetricMatrix): SparseMatrix {
  const ends = distinctIndices(n, 3).map((j) => [j, rowIndex[columnStart[j + 1] - 1]]);
  return generalFromTriplets({
    shape: [n, 3],
    rows: ends.flat(),
    columns: [0, 0, 1, 1, 2, 2],
    values: ends.flatMap(([j]) => [1, -1].map((sign) => sign * Math.sqrt(values[columnStart[j]]))),
  });
}

type Row = [operation: string, yardstick: string, ...figures: number[]];

/** The most WebAssembly memory that a task has allocated at once, in MB. */
function peakOf(task: () => unknown): number {
  return withWorkspace(({ heap }) => {
    const { allocate, free } = Object.getPrototypeOf(heap) as typeof heap;
    const own = new Set<number>();
    let peak = 0;
    heap.allocate = (bytes) => {
      const address = allocate.call(heap, bytes);
      peak = Math.max(
        peak,
        [...own.add(address)].reduce((sum, block) => sum + heap.sizeOf(block), 0),
      );
      return address;
    };
    heap.free = (address) => {
      own.delete(address);
      free.call(heap, address);
    };
    task();
    Object.assign(heap, { allocate, free });
    return peak / 1e6;
  });
}

function inverse(A: SymmetricMatrix): Row[] {
  const F = cholesky(A);
  const [invert, refactor] = [(): unknown => F.inverseDiagonal(), (): void => release(F.refactor(A))];
  const times = compare(invert, refactor);
  const [own, other] = [F.bytes / 1e6 + peakOf(invert), peakOf(refactor)];
  return [
    ["inverseDiagonal", "refactor", ...times],
    ["its MB, with the factor", "refactor", own, other, own / other],
  ];
}

function update(A: SymmetricMatrix): Row[] {
  const [F, W, indices] = [cholesky(A), threeSprings(A), distinctIndices(A.n, 21)];
  const solver = prepare(A, { fixed: indices.slice(1), preconditioner: "cholesky", precision: "double" });
  return [
    [
      "update of rank 3",
      "refactor",
      ...compare(
        () => F.update(W),
        () => F.refactor(A),
      ),
    ],
    [
      "one more fixed",
      "solver's refactor",
      ...compare(
        () => solver.withFixed(indices),
        () => solver.refactor(A),
      ),
    ],
  ];
}

function schur(A: SymmetricMatrix): Row[] {
  const boundary = distinctIndices(A.n, 500);
  return [
    [
      "Schur on 500",
      "cholesky",
      ...compare(
        () => schurComplement(A, boundary),
        () => release(cholesky(A)), // Otherwise the other would pay for moving it out of the memory.
      ),
    ],
  ];
}

function block(A: SymmetricMatrix): Row[] {
  const [F, solver] = [cholesky(A), prepare(A, { preconditioner: "cholesky", precision: "double" })];
  const [columns, b] = [[1, 2, 3].map((seed) => randomVector(A.n, seed)), randomVector(3 * A.n, 4)];
  const together = (): unknown => solver.solve(b, { components: 3 });
  return [
    ["three components", "applyMany", ...compare(together, () => F.applyMany(columns))],
    ["three components", "three solves", ...compare(together, () => columns.map((column) => solver.solve(column)))],
  ];
}

const parts: Record<string, { measure(A: SymmetricMatrix): Row[]; problems: string[] }> = {
  inverse: { measure: inverse, problems: ["poses", "plate2d", "poisson3d:40"] },
  update: { measure: update, problems: ["igea"] },
  schur: { measure: schur, problems: ["igea", "poisson3d:30"] },
  block: { measure: block, problems: ["igea"] },
};

export async function run(args: string[]): Promise<void> {
  const [chosen, given] = [args.filter((word) => word in parts), args.filter((word) => !(word in parts))];
  const widths = { problem: 12, operation: 23, beside: 17 };
  const printRow = startTable(["problem", "operation", "beside", "ms or MB", "the other", "ratio"], widths);
  for (const part of chosen.length > 0 ? chosen : Object.keys(parts)) {
    for (const name of given.length > 0 ? given : parts[part].problems) {
      for (const row of parts[part].measure(await load(name))) printRow([name, ...row]);
    }
  }
}
