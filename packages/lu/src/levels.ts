// What the breadth-first levels of a pattern say about its factors, before any ordering.
import type { LoadedGeneral } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { levelsKernels, levelsLayout } from "./generated/levels.js";
import type { ColumnOrder } from "./incomplete.js";

export interface LevelSurvey {
  /** About the operations of the complete factor, if the pattern is like that of a mesh. */
  readonly operations?: number;
  /** An order for an incomplete factor, if the given one jumps about. */
  readonly order?: ColumnOrder;
}

/** A line with this many times the mean number of entries joins levels that lie far apart. */
const hubRatio = 12;

/** Nested dissection takes about this many operations for the cube of a typical level's width, in a plane or in space. */
const operationsPerCube = 12;

export function surveyLevels({ columns: n, entries, columnStart, rowIndex }: LoadedGeneral): LevelSurvey {
  return withWorkspace((workspace) => {
    const sums = { squares: 0, distances: 0, longestLine: 0, diagonalEntries: 0 };
    const record = workspace.record(levelsLayout, {
      ...sums,
      order: workspace.ints(n),
      isReached: workspace.ints(n, 0),
    });
    workspace.load(levelsKernels).searchLevels(record, n, columnStart, rowIndex);
    const { order, squares, distances, longestLine, diagonalEntries } = workspace.read(levelsLayout, record);
    const width = squares / n;
    const isMesh = diagonalEntries === n && longestLine <= (hubRatio * entries) / n;
    const isScattered = distances / entries > width;
    return {
      operations: isMesh ? operationsPerCube * width ** 3 : undefined,
      order: isScattered ? { name: "breadth-first", permutation: workspace.i32(order, n).slice() } : undefined,
    };
  });
}
