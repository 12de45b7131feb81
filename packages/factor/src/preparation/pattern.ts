import { IcholError, type SymmetricMatrix } from "@ichol/core";
import {
  allocateMatrix,
  entriesOf,
  type LoadedMatrix,
  loadMatrix,
  symmetricKernels,
  unloadMatrix,
} from "@ichol/sparse/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { prepareKernels } from "../generated/prepare.js";

/** The places of the entries of a matrix that was factored. */
export interface Pattern {
  readonly entries: number;
  readonly fingerprint: number;
  /** The caller's own arrays, since copies would cost memory. They are used only if they are still what they were. */
  readonly columnStart: Int32Array;
  readonly rowIndex: Int32Array;
}

class OtherPatternError extends IcholError {}

/** Whether `refactor` threw this because the matrix has entries that the factored one lacked. */
export function isOtherPattern(error: unknown): boolean {
  return error instanceof OtherPatternError;
}

export function patternOf(workspace: Workspace, A: SymmetricMatrix): Pattern {
  const { entries, rowIndex } = loadMatrix(workspace, A);
  const fingerprint = workspace.load(prepareKernels).fingerprint(entries, rowIndex);
  return { entries, fingerprint, columnStart: A.columnStart, rowIndex: A.rowIndex };
}

/** A pattern that no matrix has. `loadPattern` checks it before each use. */
export function patternOfArrays(workspace: Workspace, columnStart: Int32Array, rowIndex: Int32Array): Pattern {
  const fingerprint = workspace.load(prepareKernels).fingerprint(rowIndex.length, workspace.put(rowIndex));
  return { entries: rowIndex.length, fingerprint, columnStart, rowIndex };
}

/** A hash of the values of a loaded matrix. */
export function fingerprintOfValues(workspace: Workspace, { entries, values }: LoadedMatrix): number {
  return workspace.load(prepareKernels).fingerprint(2 * entries, values);
}

/** The pattern in new blocks, with room for values, or nothing if its arrays are no longer what they were. */
export function loadPattern(workspace: Workspace, n: number, pattern: Pattern): LoadedMatrix | undefined {
  const { entries, columnStart, rowIndex } = pattern;
  const spans = columnStart.length === n + 1 && columnStart[0] === 0 && columnStart[n] === entries;
  if (!spans || rowIndex.length !== entries) return undefined;
  const loaded = allocateMatrix(workspace, n, entries);
  workspace.i32(loaded.columnStart, n + 1).set(columnStart);
  workspace.i32(loaded.rowIndex, entries).set(rowIndex);
  const isIntact =
    workspace.load(prepareKernels).fingerprint(entries, loaded.rowIndex) === pattern.fingerprint &&
    workspace.load(symmetricKernels).firstMalformedColumn(n, entries, loaded.columnStart, loaded.rowIndex) < 0;
  return isIntact ? loaded : undefined;
}

/** A with a stored zero for each entry of the pattern that it lacks, or nothing if it has one outside the pattern. */
function padWithZeros(workspace: Workspace, A: SymmetricMatrix, pattern: Pattern): SymmetricMatrix | undefined {
  const { n, columnStart, rowIndex, values } = loadMatrix(workspace, A);
  const wide = entriesOf(A) < pattern.entries ? loadPattern(workspace, n, pattern) : undefined;
  if (!wide) return undefined;
  const { spreadOver } = workspace.load(prepareKernels);
  const fits = spreadOver(n, columnStart, rowIndex, values, wide.columnStart, wide.rowIndex, wide.values);
  const padded = fits ? unloadMatrix(workspace, wide) : undefined;
  workspace.free(wide.values, wide.rowIndex, wide.columnStart);
  return padded;
}

/** Checks a matrix, and returns it on the pattern. It may have lost entries, but must not have gained any. */
export function onPattern(workspace: Workspace, A: SymmetricMatrix, pattern: Pattern): SymmetricMatrix {
  const { entries, fingerprint } = patternOf(workspace, A);
  const matrix = fingerprint === pattern.fingerprint ? A : padWithZeros(workspace, A, pattern);
  if (matrix) return matrix;
  const difference =
    entries > pattern.entries ? `${entries} stored entries and not ${pattern.entries}` : "entries in other places";
  const message =
    `"A" must have the pattern of the matrix that was factored, or a part of it, but it has ${difference}. ` +
    "Store a zero in the first matrix wherever an entry may appear, or make a new factorization.";
  throw new OtherPatternError("invalid-argument", message, { argument: "A" });
}
