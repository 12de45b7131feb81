import { seededRandom } from "@ichol/core/internal";
import { readMatrixFile, readSymmetricFile } from "@ichol/io/node";
import { dataPath } from "@ichol/testing";
import { generalFromTriplets, graphLaplacian, type SparseMatrix, submatrix, type SymmetricMatrix } from "ichol";
import { network, shell } from "ichol/gallery";
import { problemPath } from "./large-problems.js";

export interface EigenProblem {
  readonly wanted: "lowest" | "largest" | "singular";
  /** The matrix, and its mass if it has one. */
  make(): Promise<readonly [SymmetricMatrix | SparseMatrix, SymmetricMatrix?]>;
}

/** The Laplacian of 100,000 nodes, each with five edges to any others. */
function randomGraph(): SymmetricMatrix {
  const [n, random] = [100_000, seededRandom(1)];
  const edges = Array.from({ length: 5 * n }, (_, k) => [k % n, (k + 1 + Math.floor(random() * (n - 1))) % n]);
  return graphLaplacian({ n, edges });
}

/** 100,000 users give ten ratings each to 20,000 items, of which some are far more popular than others. */
function ratings(): SparseMatrix {
  const random = seededRandom(1);
  const rows = Array.from({ length: 1_000_000 }, (_, k) => Math.floor(k / 10));
  const columns = rows.map(() => Math.floor(20_000 * random() ** 2));
  return generalFromTriplets({
    shape: [100_000, 20_000],
    rows,
    columns,
    values: rows.map(() => Math.ceil(5 * random())),
  });
}

function supportedShell(): [SymmetricMatrix, SymmetricMatrix] {
  const model = shell(100);
  const supports = new Set(model.supports);
  const free = new Int32Array(model.n).map((_, i) => i).filter((i) => !supports.has(i));
  return [submatrix(model.stiffness(), free), submatrix(model.mass(), free)];
}

const large = (name: string) => async (): Promise<[SymmetricMatrix]> => [
  await readSymmetricFile(`${problemPath(name)}.petsc`),
];

export const eigenProblems: Record<string, EigenProblem | undefined> = {
  network: { wanted: "largest", make: async () => [network(100_000)] },
  "random-graph": { wanted: "largest", make: async () => [randomGraph()] },
  douban: { wanted: "largest", make: large("douban") },
  ratings: { wanted: "singular", make: async () => [ratings()] },
  illc1850: { wanted: "singular", make: async () => [await readMatrixFile(dataPath("least-squares", "illc1850.mat"))] },
  igea: { wanted: "lowest", make: large("igea") },
  plate2d: { wanted: "lowest", make: large("plate2d") },
  shell: { wanted: "lowest", make: async () => supportedShell() },
};
