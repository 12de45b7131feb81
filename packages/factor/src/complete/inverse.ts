// Entries of the inverse. Those on the pattern of L take about twice the arithmetic of the factorization.
import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { positiveCount, readOptions, withDefault } from "@ichol/core/internal";
import { linearCombination } from "@ichol/sparse";
import { allocateMatrix, type LoadedMatrix, unloadMatrix } from "@ichol/sparse/internal";
import { inSlices, requireMemory, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { inverseKernels, inversionLayout } from "../generated/inverse.js";
import type { FactorContents } from "../object/description.js";
import { FactorObject } from "../object/factor.js";
import { batchSize } from "../object/solves.js";
import { loadMatrixPattern, multiplyBack } from "./matrix.js";
import { type OpenLdl, requireRegular, withLdl } from "./open.js";
import { workOf } from "./work.js";

/** Multiplying back, ordering and factoring take about so many times the work of factoring alone. */
const anewOverFactoring = 4;

/** Writes the inverse into the values of `wanted`, with zeros for the entries outside the pattern of L. */
function invertOnto(workspace: Workspace, F: OpenLdl, { columnStart, rowIndex, values }: LoadedMatrix): void {
  const { invertSupernodes, pickEntries, tallest, panelLength, scratchLength } = workspace.load(inverseKernels);
  const [height, bytes] = [tallest(F.L), workspace.heap.sizeOf(F.blocks.values)];
  requireMemory(2 * bytes, "The factor with its selected inverse");
  const blocks = {
    Z: workspace.allocate(bytes),
    panel: workspace.doubles(panelLength(height), 0),
    scratch: workspace.doubles(scratchLength()),
    places: workspace.ints(height),
  };
  const inversion = workspace.record(inversionLayout, { F: F.record, ...blocks });
  inSlices(F.count, (from, to) => invertSupernodes(F.count - to, F.count - from, inversion));
  inSlices(F.n, (from, to) => pickEntries(from, to, F.record, blocks.Z, columnStart, rowIndex, values));
  workspace.free(...Object.values(blocks));
}

/** The columns of `wanted` that have an entry outside the pattern of L. */
function lackingColumns(workspace: Workspace, F: OpenLdl, { columnStart, rowIndex }: LoadedMatrix): number[] {
  const { nextLacking } = workspace.load(inverseKernels);
  const next = (j: number): number => nextLacking(j, F.record, columnStart, rowIndex);
  const columns: number[] = [];
  for (let j = next(0); j < F.n; j = next(j + 1)) columns.push(j);
  return columns;
}

/** Writes these columns of the inverse into Z, by solves. */
function solveForColumns({ factor }: FactorContents, columns: readonly number[], Z: SymmetricMatrix): void {
  const { n, columnStart, rowIndex, values } = Z;
  for (let done = 0; done < columns.length; done += batchSize(n)) {
    const batch = columns.slice(done, done + batchSize(n));
    factor.applyMany(batch.map((j) => new Float64Array(n).fill(1, j, j + 1))).forEach((x, c) => {
      for (let k = columnStart[batch[c]]; k < columnStart[batch[c] + 1]; k++) values[k] = x[rowIndex[k]];
    });
  }
}

function deliver(workspace: Workspace, Z: LoadedMatrix): SymmetricMatrix {
  if (Number.isFinite(vectorsOf(workspace, Z.entries).largest(Z.values))) return unloadMatrix(workspace, Z);
  throw new IcholError("not-finite", "The inverse overflowed. Scale the matrix up.");
}

export function selectedInverse(contents: FactorContents): SymmetricMatrix {
  requireRegular(contents, "selectedInverse");
  return withLdl(
    contents,
    (workspace, F) => {
      const Z = loadMatrixPattern(workspace, contents);
      invertOnto(workspace, F, Z);
      return deliver(workspace, Z);
    },
    { flat: true },
  );
}

/** The lower triangles of the diagonal blocks, as a matrix of zeros. */
function blockPattern(workspace: Workspace, n: number, size: number): LoadedMatrix {
  const pattern = allocateMatrix(workspace, n, (n * (size + 1)) / 2);
  const [start, row] = [workspace.i32(pattern.columnStart, n + 1), workspace.i32(pattern.rowIndex, pattern.entries)];
  start[0] = 0;
  for (let j = 0, k = 0; j < n; start[++j] = k) for (let i = j, end = j - (j % size) + size; i < end; i++) row[k++] = i;
  workspace.f64(pattern.values, pattern.entries).fill(0);
  return pattern;
}

/** The inverse on the diagonal blocks. What L lacks of them comes from solves, or from a factor that has it. */
function inverseOnBlocks(contents: FactorContents, size: number): SymmetricMatrix {
  const { factor, description } = contents;
  return withLdl(
    contents,
    (workspace, F) => {
      const Z = blockPattern(workspace, F.n, size);
      const lacking = lackingColumns(workspace, F, Z);
      const solving = lacking.length * (factor.entries / 2 + 4 * F.n);
      if (description.factorAnew && solving > 0 && solving > anewOverFactoring * workOf(workspace, F).factoring) {
        const padded = linearCombination(1, multiplyBack(workspace, contents, F), 1, unloadMatrix(workspace, Z));
        const wider = FactorObject.contentsOf(description.factorAnew(padded));
        if (wider?.factor.exact && wider.factor.inertia?.zero === 0) return inverseOnBlocks(wider, size);
      }
      invertOnto(workspace, F, Z);
      const inverse = deliver(workspace, Z);
      solveForColumns(contents, lacking, inverse);
      return inverse;
    },
    { flat: true },
  );
}

export function inverseDiagonal(contents: FactorContents, options: unknown): Float64Array {
  const { n } = contents.factor;
  const { blockSize: size } = readOptions("inverseDiagonal", options, { blockSize: withDefault(1, positiveCount) });
  if (n % size !== 0) {
    const message = `"blockSize" must divide the order of the matrix, ${n}, but it is ${size}.`;
    throw new IcholError("invalid-argument", message, { argument: "blockSize" });
  }
  requireRegular(contents, "inverseDiagonal");
  requireMemory(8 * n * size, "The block diagonal of the inverse");
  const { columnStart, rowIndex, values } = inverseOnBlocks(contents, size);
  if (size === 1) return values;
  const blocks = new Float64Array(n * size);
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      const i = rowIndex[k];
      blocks[i * size + (j % size)] = blocks[j * size + (i % size)] = values[k];
    }
  }
  return blocks;
}
