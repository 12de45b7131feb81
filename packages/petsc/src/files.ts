// The files through which the system reaches the ranks. They are written a slab at a time, so that no second copy of
// the matrix is ever held, and nothing passes through WebAssembly.
import { open, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";

/** The entries of a slab of rows, and the doubles of one read or write. */
const slabLength = 2 ** 23;

function* piecesOf(array: Float64Array): Generator<Uint8Array> {
  for (let at = 0; at < array.length; at += slabLength) {
    yield new Uint8Array(array.buffer, array.byteOffset + 8 * at, 8 * Math.min(slabLength, array.length - at));
  }
}

export function writeDoubles(path: string, array: Float64Array): Promise<void> {
  return writeFile(path, piecesOf(array));
}

/** Fills `out` with the doubles of the files, one after another. */
export async function readDoubles(paths: readonly string[], out: Float64Array): Promise<void> {
  let filled = 0;
  for (const path of paths) {
    const file = await open(path);
    try {
      for (let bytesRead = -1; bytesRead !== 0; filled += bytesRead) {
        const room = new Uint8Array(
          out.buffer,
          out.byteOffset + filled,
          Math.min(8 * slabLength, out.byteLength - filled),
        );
        ({ bytesRead } = await file.read(room, 0, room.length));
      }
    } finally {
      await file.close();
    }
  }
  if (filled < out.byteLength) {
    throw new IcholError(
      "io-failure",
      `PETSc wrote ${Math.floor(filled / 8)} of the ${out.length} entries of x. Is the disk full?`,
    );
  }
}

/** Where each row of the whole matrix starts. These are doubles, since the count can pass 2³¹. */
function rowStarts({ n, columnStart, rowIndex }: SymmetricMatrix): Float64Array {
  const start = new Float64Array(n + 1);
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j] + 1; k < columnStart[j + 1]; k++) start[rowIndex[k] + 1]++;
    start[j + 1] += start[j] + columnStart[j + 1] - columnStart[j];
  }
  return start;
}

/** The whole matrix by rows, in slabs of about `length` entries. */
function* slabsOf(A: SymmetricMatrix, start: Float64Array, length: number): Generator<[Int32Array, Float64Array]> {
  const { n, columnStart, rowIndex, values } = A;
  const unmirrored = columnStart.map((k) => k + 1); // In each column, the first entry whose row is still to come.
  for (let first = 0, end = 1, oldest = 0; first < n; first = end++) {
    while (end < n && start[end + 1] - start[first] <= length) end++;
    const [columns, entries] = [new Int32Array(start[end] - start[first]), new Float64Array(start[end] - start[first])];
    const next = Int32Array.from(start.subarray(first, end), (at) => at - start[first]);
    for (let j = oldest; j < end; j++) {
      const stop = columnStart[j + 1];
      // Row j has had its entries left of the diagonal, and the rest of it is column j.
      for (let k = j < first ? stop : columnStart[j]; k < stop; k++) {
        columns[next[j - first]] = rowIndex[k];
        entries[next[j - first]++] = values[k];
      }
      for (let k = unmirrored[j]; k < stop && rowIndex[k] < end; unmirrored[j] = ++k) {
        columns[next[rowIndex[k] - first]] = j;
        entries[next[rowIndex[k] - first]++] = values[k];
      }
      if (j === oldest && unmirrored[j] === stop) oldest++;
    }
    yield [columns, entries];
  }
}

/** Writes the columns of a general matrix, which are the rows of its transpose, as `writeRows` writes rows. */
export async function writeColumns(folder: string, A: SparseMatrix, signal?: AbortSignal): Promise<void> {
  await writeDoubles(join(folder, "starts"), Float64Array.from(A.columnStart));
  for (let at = 0; at < A.values.length; at += slabLength) {
    await writeFile(join(folder, "columns"), Int32Array.from(A.rowIndex.slice(at, at + slabLength)), {
      flag: "a",
      signal,
    });
    await writeFile(join(folder, "values"), Float64Array.from(A.values.slice(at, at + slabLength)), {
      flag: "a",
      signal,
    });
  }
}

/** Writes both triangles in compressed rows, as the files `starts`, `columns` and `values`. */
export async function writeRows(
  folder: string,
  A: SymmetricMatrix,
  signal?: AbortSignal,
  length = slabLength,
): Promise<void> {
  const start = rowStarts(A);
  await writeDoubles(join(folder, "starts"), start);
  for (const [columns, values] of slabsOf(A, start, length)) {
    await writeFile(join(folder, "columns"), columns, { flag: "a", signal });
    await writeFile(join(folder, "values"), values, { flag: "a", signal });
  }
}
