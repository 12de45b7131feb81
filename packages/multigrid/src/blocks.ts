// Levels whose nodes have several unknowns or several near-null vectors. A matrix is its blocks and those vectors.
import type { SymmetricMatrix } from "@ichol/core";
import { freeGraph, type Graph, graphOf, type Modes, vectorsIn } from "@ichol/model/internal";
import {
  allocateBlocks,
  bindBlockProduct,
  type BlockMatrix,
  type BlockShape,
  bytesOfBlocks,
  openBlocks,
  placeBlocks,
  type StoredBlocks,
} from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { aggregate, type Aggregates, contract, placeDivision, pullStrength } from "./aggregates.js";
import type { Budget } from "./budget.js";
import { largestRayleighQuotient, supportFloatingPieces } from "./floating.js";
import { blockKernels, blockLevelLayout } from "./generated/block.js";
import { blockSetupKernels } from "./generated/block-setup.js";
import { cutGraph, type Cuts, partsOf } from "./graph.js";
import { fromListed, type LevelSummary, type SmoothedLevel, type Stage } from "./level.js";

/** The near-null vectors, and whether couplings are weighed by their pull in the translations, and not by their norm. */
export interface Motions extends Modes {
  readonly byPull: boolean;
}

function summarize({ nodes, size, count }: BlockShape): LevelSummary {
  return { n: nodes * size, blockSize: size, entries: size * size * count + (nodes * size * (size + 1)) / 2 };
}

function toMatrix(workspace: Workspace, A: BlockMatrix): SymmetricMatrix {
  const { n, entries } = summarize(A);
  const { listEntries } = workspace.load(blockSetupKernels);
  return fromListed(workspace, n, entries, (...triplets) => listEntries(placeBlocks(workspace, A), ...triplets));
}

/** The finest level's matrix is in a store of its own, which the solver's product may share. */
function blockLevel(shape: BlockShape, width: number, partition: Cuts, finest?: StoredBlocks): SmoothedLevel {
  const summary = summarize(shape);
  return {
    ...summary,
    partition,
    open(workspace, { cuts, aggregateOf, firstOfPart, inverse, basis, start, index, values, diagonal }) {
      const A = finest ? openBlocks(workspace, finest) : { ...shape, start, index, values, diagonal };
      const pending = workspace.doubles(summary.n, 0);
      const aggregates = placeDivision(workspace, aggregateOf, firstOfPart);
      return {
        kernels: blockKernels,
        record: workspace.record(blockLevelLayout, {
          cuts,
          aggregates,
          pending,
          inverse,
          A: placeBlocks(workspace, A),
          width,
          basis,
        }),
        parts: partsOf(partition),
        pending,
        multiply: bindBlockProduct(workspace, A),
        toMatrix: () => toMatrix(workspace, A),
      };
    },
  };
}

/**
 * A weak block may be all that resists a hinge's motion, so the threshold for norms is low. It rises with the number of
 * neighbours, so that the aggregates of quadratic elements do not grow too large.
 */
function strengthFor({ nodes, edgeCount }: Graph, { byPull }: Motions, finest: boolean): number {
  if (byPull) return pullStrength[finest ? "finest" : "coarse"];
  return finest ? Math.min(0.2, (edgeCount / nodes / 50) ** 2) : 0.05;
}

function strengthGraph(workspace: Workspace, A: BlockMatrix, record: Address, modes: Motions): Graph {
  const { nodes, size, count, start, index } = A;
  const scale = workspace.doubles(nodes * size);
  const vectors = [modes.width, modes.leading, modes.rows] as const;
  const total = workspace.sum(
    blockSetupKernels,
    "weighNodes",
    workspace.partsFor(nodes * size),
    record,
    ...vectors,
    scale,
  );
  const unit = total > 0 ? 1e20 / total : 1; // Keeps the weights within single precision's range.
  const graph = graphOf(workspace, { nodes, couplings: count, start, index, skipped: 0 }, (parts, places, target) =>
    modes.byPull
      ? workspace.parallel(blockSetupKernels, "writePulls", parts, record, ...vectors, unit, places, target)
      : workspace.parallel(blockSetupKernels, "writeEdges", parts, record, scale, unit, places, target),
  );
  workspace.free(scale);
  return graph;
}

/** Room for Pᵀ·A·P, with its pattern written. It frees the fine graph. */
function coarsePattern(
  workspace: Workspace,
  budget: Budget,
  graph: Graph,
  aggregates: Aggregates,
  size: number,
): BlockMatrix {
  const { countPattern, writePattern } = workspace.load(blockSetupKernels);
  const coarse = contract(workspace, graph, aggregates);
  freeGraph(workspace, graph);
  const shape = { nodes: coarse.nodes, size, count: coarse.edgeCount / 2 };
  budget.take(bytesOfBlocks(shape) + 8 * size * size * shape.nodes);
  const [start, next] = [workspace.ints(shape.nodes + 1), workspace.ints(shape.nodes)];
  countPattern(coarse.record, start);
  const C = allocateBlocks(workspace, shape, start);
  writePattern(coarse.record, placeBlocks(workspace, C), next);
  freeGraph(workspace, coarse);
  workspace.free(next);
  return C;
}

/** Turns the near-null vectors into the interpolation P, and writes C = Pᵀ·A·P. Returns the vectors of C. */
function project(
  workspace: Workspace,
  A: BlockShape,
  level: Address,
  parts: number,
  C: BlockMatrix,
  finest: boolean,
): Address {
  const { nodes, size: width } = C;
  const rows = workspace.doubles(width * width * nodes);
  const doubles = workspace.doubles(parts * Math.max(A.size * width * nodes, width + 8));
  const ints = workspace.ints(parts * (2 * nodes + 1));
  workspace.parallel(blockSetupKernels, "orthonormalize", parts, level, Number(finest), doubles, rows);
  workspace.parallel(blockSetupKernels, "multiplyGalerkin", parts, level, placeBlocks(workspace, C), doubles, ints);
  workspace.free(ints, doubles);
  return rows;
}

/** It takes over the near-null vectors. `finest` is the store of A, if this is the first stage. */
export function blockStage(
  workspace: Workspace,
  budget: Budget,
  A: BlockMatrix,
  modes: Motions,
  finest?: StoredBlocks,
): Stage {
  const { nodes, size, count, ...matrixArrays } = A;
  const summary = summarize(A);
  return {
    ...summary,
    coarsen(earlier) {
      budget.take((8 * size * size + 4) * nodes);
      budget.require(24 * count + (8 * size + 16) * nodes);
      const matrix = placeBlocks(workspace, A);
      const graph = strengthGraph(workspace, A, matrix, modes);
      const partition = cutGraph(workspace, graph, workspace.partsFor(summary.entries));
      const aggregates = aggregate(
        workspace,
        graph,
        partition,
        0,
        strengthFor(graph, modes, finest !== undefined),
        earlier,
      );
      const { parts, division } = aggregates;
      const C = coarsePattern(workspace, budget, graph, aggregates, modes.width);
      const record = workspace.record(blockLevelLayout, {
        cuts: division.cuts,
        aggregates: aggregates.record,
        pending: 0,
        inverse: 0,
        A: matrix,
        width: modes.width,
        basis: modes.rows,
      });
      const rows = project(workspace, A, record, parts, C, finest !== undefined);
      workspace.free(...aggregates.scratch);
      const inverse = workspace.doubles(size * size * nodes);
      workspace.parallel(blockSetupKernels, "invertDiagonal", parts, matrix, finest ? 1 : 0, inverse);
      return {
        level: blockLevel({ nodes, size, count }, modes.width, partition, finest),
        arrays: { ...division, ...(finest ? {} : matrixArrays), inverse, basis: modes.rows },
        next: blockStage(workspace, budget, C, { ...modes, rows }),
      };
    },
    finish() {
      const [matrix, vectors] = [toMatrix(workspace, A), vectorsIn(workspace, summary.n, modes)];
      const largestEnergy = finest ? 0 : largestRayleighQuotient(matrix, vectors);
      return { matrix: supportFloatingPieces(matrix, vectors, !finest), largestEnergy };
    },
  };
}
