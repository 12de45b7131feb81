import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { describe, isArrayLike } from "@ichol/core/internal";
import { type Address, type Store, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { StoredBlocks } from "./block-matrix.js";
import { symmetricKernels } from "./generated/symmetric.js";
import { countedFromZero } from "./indices.js";

/** A `SymmetricMatrix` in WebAssembly memory. */
export interface LoadedMatrix {
  readonly n: number;
  /** Entries of the lower triangle, with the diagonal. */
  readonly entries: number;
  readonly columnStart: Address;
  readonly rowIndex: Address;
  readonly values: Address;
  /** The same matrix in blocks, if it was arranged so. */
  readonly blocks?: StoredBlocks;
}

type Arrays = "columnStart" | "rowIndex" | "values";

/** A checked matrix that stays in WebAssembly memory between calls. */
interface Resident extends Omit<LoadedMatrix, Arrays> {
  readonly store: Store<Arrays>;
}

const residents = /* @__PURE__ */ new WeakMap<object, Resident>();

/** A record that stands for a resident matrix. Its arrays are those of `original`, or are copied out when first read. */
export function residentMatrix(resident: Resident, original?: SymmetricMatrix): SymmetricMatrix {
  const { n, entries, store } = resident;
  const copies: { -readonly [Name in Arrays]?: SymmetricMatrix[Name] } = {};
  const read = <Name extends Arrays>(name: Name, type: "i32" | "f64", length: number): SymmetricMatrix[Name] =>
    (copies[name] ??= (original?.[name] ??
      withWorkspace((workspace) => workspace[type](workspace.open(store)[name], length).slice())) as never);
  const matrix = {
    n,
    get columnStart() {
      return read("columnStart", "i32", n + 1);
    },
    get rowIndex() {
      return read("rowIndex", "i32", entries);
    },
    get values() {
      return read("values", "f64", entries);
    },
  };
  residents.set(matrix, resident);
  return matrix;
}

/** The entries of the lower triangle, found without copying a resident matrix out. */
export function entriesOf(A: SymmetricMatrix): number {
  return residents.get(A)?.entries ?? A.values.length;
}

function load(workspace: Workspace, A: SymmetricMatrix): LoadedMatrix {
  const resident = residents.get(A);
  if (!resident) return copyAndCheck(workspace, A);
  const loaded = { n: resident.n, entries: resident.entries, ...workspace.open(resident.store) };
  // Not enumerable, so that a copy of the record with other values leaves the blocks behind.
  return Object.defineProperty(loaded, "blocks", { value: resident.blocks });
}

const remedy = "Build it with fromTriplets, fromCompressedColumns, fromCompressedRows, fromDense or toSymmetric.";

function notAMatrix(fault: string, name = "A"): IcholError {
  return new IcholError("invalid-argument", `"${name}" ${fault} ${remedy}`, { argument: name });
}

/** Checks the fields of a symmetric matrix and their lengths, in constant time. `loadMatrix` checks the entries. */
export function readMatrix(value: unknown, name = "A"): SymmetricMatrix {
  if (residents.has(value as object)) return value as SymmetricMatrix;
  const { n, rows, columns, columnStart, rowIndex, values } = (value ?? {}) as Record<string, unknown>;
  if (typeof rows === "number" && typeof columns === "number" && rows !== columns) {
    throw new IcholError("not-square", `"${name}" must be square, but it is ${rows} × ${columns}.`, { argument: name });
  }
  if (!Number.isInteger(n) || !isArrayLike(columnStart) || !isArrayLike(rowIndex) || !isArrayLike(values)) {
    throw notAMatrix(`must be a symmetric matrix, but it is ${describe(value)} of another form.`, name);
  }
  const consistent = columnStart.length === Number(n) + 1 && rowIndex.length === values.length;
  if (!consistent || columnStart[0] !== 0 || columnStart[Number(n)] !== values.length) {
    throw notAMatrix("has arrays whose lengths do not agree.", name);
  }
  return value as SymmetricMatrix;
}

/** `spelling` is how the caller wrote the entry, as in `values[3]`. */
export function notFiniteEntry(row: number, column: number, value: unknown, spelling?: string, name = "A"): IcholError {
  const fault = `${name}[${row + 1},${column + 1}] is ${describe(value)}, but every entry must be a finite number.`;
  const message = fault + countedFromZero(row, column, spelling);
  return new IcholError("not-finite", message, { row, column });
}

/** A checked copy of A in new blocks. */
export function copyAndCheck(workspace: Workspace, A: SymmetricMatrix): LoadedMatrix {
  const { n } = A;
  const entries = A.values.length;
  const loaded = allocateMatrix(workspace, n, entries);
  const { columnStart, rowIndex, values } = loaded;
  workspace.i32(columnStart, n + 1).set(A.columnStart);
  workspace.i32(rowIndex, entries).set(A.rowIndex);
  workspace.f64(values, entries).set(A.values);

  const kernels = workspace.load(symmetricKernels);
  const malformed = kernels.firstMalformedColumn(n, entries, columnStart, rowIndex);
  if (malformed >= 0)
    throw notAMatrix(
      `has rows in column ${malformed + 1} (index ${malformed}) that do not ascend from the diagonal to n.`,
    );
  if (!kernels.allFinite(entries, values)) {
    const k = workspace.f64(values, entries).findIndex((value) => !Number.isFinite(value));
    const column = A.columnStart.findIndex((start) => start > k) - 1;
    throw notFiniteEntry(A.rowIndex[k], column, A.values[k], `values[${k}]`);
  }
  return loaded;
}

/** Copies a matrix in and checks it, once for all the workspaces inside this one. Kernels must not write to the copy. */
export function loadMatrix(workspace: Workspace, A: SymmetricMatrix): LoadedMatrix {
  return workspace.memo(readMatrix(A), load);
}

/** A copy of a loaded matrix in ordinary arrays. */
export function unloadMatrix(workspace: Workspace, A: LoadedMatrix): SymmetricMatrix {
  const { n, columnStart, rowIndex, values } = viewMatrix(workspace, A);
  return { n, columnStart: columnStart.slice(), rowIndex: rowIndex.slice(), values: values.slice() };
}

/** A loaded matrix as views of the memory, which hold until the next allocation. */
export function viewMatrix(workspace: Workspace, A: LoadedMatrix): SymmetricMatrix {
  return {
    n: A.n,
    columnStart: workspace.i32(A.columnStart, A.n + 1),
    rowIndex: workspace.i32(A.rowIndex, A.entries),
    values: workspace.f64(A.values, A.entries),
  };
}

/** Room for a matrix. */
export function allocateMatrix(workspace: Workspace, n: number, entries: number): LoadedMatrix {
  return {
    n,
    entries,
    columnStart: workspace.ints(n + 1),
    rowIndex: workspace.ints(entries),
    values: workspace.doubles(entries),
  };
}
