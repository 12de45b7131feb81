// The numeric phase of `ilu`.
import { IcholError, type Ordering } from "@ichol/core";
import { nameOf } from "@ichol/core/internal";
import { identityPermutation, orderMatrix } from "@ichol/orderings/internal";
import { loadMatrix } from "@ichol/sparse/internal";
import { type Address, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { Decomposition } from "./decomposition.js";
import { incompleteEliminationLayout, incompleteKernels } from "./generated/incomplete.js";
import { match, type Matched } from "./matching.js";
import { load, type Square } from "./matrix.js";
import { matchedRows, symmetricPattern } from "./pattern.js";
import { fillTriangles, joinTriangles, openTriangles, Triangle } from "./triangles.js";

export interface ColumnOrder {
  readonly name: string;
  readonly permutation: Int32Array;
}

export interface IluSettings {
  readonly level?: number;
  readonly dropTolerance?: number;
  readonly maxEntries?: number;
  readonly ordering?: Ordering;
  /** An order that is known, in the place of `ordering`. */
  readonly order?: ColumnOrder;
}

function orderColumns(B: Matched, ordering?: Ordering): ColumnOrder {
  return withWorkspace((workspace) => {
    const pivots = ordering && orderMatrix(workspace, loadMatrix(workspace, symmetricPattern(B)), ordering);
    const permutation = pivots ? workspace.i32(pivots.permutation, B.n).slice() : identityPermutation(B.n);
    return { name: ordering ? nameOf(ordering) : "natural", permutation };
  });
}

/** The entries of fill that the factor may have. */
function allowedFill(B: Matched, maxEntries = Math.max(10 * B.entries, 1e6, B.entries + B.n)): number {
  const least = B.entries + (B.isStructurallySingular ? B.n : 0); // The diagonal is always stored.
  if (maxEntries >= least) return Math.min(maxEntries - least, B.n ** 2);
  const message = `The factor needs at least ${least} entries, as many as A has, but "maxEntries" is ${maxEntries}.`;
  throw new IcholError("limit-exceeded", message, { argument: "maxEntries" });
}

type Elimination = Record<keyof typeof incompleteEliminationLayout.fields, number>;

/** Fills L and U, and returns the kernel's record as it has left it. */
function eliminate(
  workspace: Workspace,
  B: Matched,
  triangles: Triangle[],
  places: Record<"rowPlace" | "columnOrder", Address>,
  settings: IluSettings,
): Elimination {
  const { n } = B;
  const [L, U] = triangles;
  const { dropTolerance, level = dropTolerance === undefined ? 0 : Infinity } = settings;
  let levels = level > 0 && !dropTolerance ? workspace.ints(L.capacity) : 0;
  const record = workspace.record(incompleteEliminationLayout, {
    ...{ n, start: B.columnStart, row: B.rowIndex, value: B.values, ...places, L: L.record, U: U.record, levels },
    ...{ highestLevel: Math.min(level, 2 * n + 1), dropTolerance: dropTolerance ?? 0 },
    ...{ share: allowedFill(B, settings.maxEntries) / n, allowance: 0, replacedPivots: 0, thinnedColumns: 0 },
    ...{ inverses: workspace.doubles(n), x: workspace.doubles(n, 0), scratch: workspace.doubles(3 * n) },
    ...{
      level: workspace.ints(n),
      seenBy: workspace.ints(n, -1),
      pending: workspace.ints(Math.ceil(n / 32), 0),
      pendingWords: workspace.ints(Math.ceil(n / 1024), 0),
      firstGroup: 0,
      pendingCount: 0,
      lowerEnd: 0,
    },
  });
  fillTriangles(B, triangles, Infinity, (from, to) => {
    levels &&= workspace.resize(levels, 4 * L.capacity);
    workspace.write(incompleteEliminationLayout, record, { levels });
    return workspace.load(incompleteKernels).computeIncomplete(record, from, to);
  });
  return workspace.read(incompleteEliminationLayout, record);
}

function notesOn({ replacedPivots, thinnedColumns }: Elimination): string[] {
  return [
    replacedPivots > 0 && `Pivots that were nearly zero have been replaced: ${replacedPivots}. The factor may be poor.`,
    thinnedColumns > 0 && `Columns that kept only their largest fill, to stay within "maxEntries": ${thinnedColumns}.`,
  ].filter((note) => note !== false);
}

export function factorIncompletely(
  workspace: Workspace,
  A: Square,
  settings: IluSettings,
): { decomposition: Decomposition; exact: boolean; notes: string[]; order: ColumnOrder } {
  const B = match(workspace, load(workspace, A));
  const { n, columnScale } = B;
  const order = settings.order ?? orderColumns(B, settings.ordering);
  const columnOrder = workspace.put(order.permutation);
  const { permutation: rowOrder, position: rowPlace } = matchedRows(workspace, B, columnOrder);
  const hasFill = settings.level || settings.dropTolerance !== undefined;
  const triangles = [0, 1].map(() => new Triangle(workspace, B, Math.ceil((hasFill ? 1.2 : 0.55) * B.entries) + n));
  const done = eliminate(workspace, B, triangles, { rowPlace, columnOrder }, settings);

  const { pattern, numbers, entries } = joinTriangles(workspace, B, triangles, done.inverses);
  if (!Number.isFinite(vectorsOf(workspace, n + entries).largest(numbers))) {
    throw new IcholError(
      "breakdown",
      "The incomplete factor overflows, since it does not pivot. Allow more fill, or use lu.",
    );
  }
  const store = workspace.keep({
    ...pattern,
    first: workspace.ints(n, 0),
    rowOrder,
    columnOrder,
    columnScale,
    numbers,
  });
  const decomposition = {
    ...{ complex: false, n, entries, bytes: store.bytes, ordering: order.name, zeroPivots: [], leastPivot: 1 },
    open: (workspace: Workspace) => openTriangles(workspace, B, workspace.open(store), workspace.open(store).numbers),
    release: () => store.release(),
  };
  const notes = notesOn(done);
  const keepsAll = settings.dropTolerance === 0 || (settings.level ?? 0) >= n;
  return { decomposition, exact: keepsAll && notes.length === 0, notes, order };
}
