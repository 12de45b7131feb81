// The factor of a definite matrix after unknowns have been fixed or set free. A fixed unknown keeps its diagonal entry
// and has stored zeros for its couplings, so the pattern does not change.
import type { Factor, SymmetricMatrix } from "@ichol/core";
import { findEntry } from "@ichol/sparse/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { modificationKernels } from "../generated/modification.js";
import { FactorObject } from "../object/factor.js";
import { leastRemainder, ModifiedFactor } from "./modified.js";
import { isDefinite, type OpenLdl, withLdl } from "./open.js";
import { workOf } from "./work.js";

/** The only rows and columns in which a matrix differs from the one that was factored. */
export interface RowChanges {
  /** Those that have lost their couplings. */
  readonly cleared: readonly number[];
  /** Those that had none, and have them now. */
  readonly restored: readonly number[];
}

/** The entries of row i that are not zero, with their columns. */
function rowOf(A: SymmetricMatrix, i: number): [column: number, value: number][] {
  const { columnStart, rowIndex, values } = A;
  const entries: [number, number][] = [];
  for (let j = 0; j < i; j++) {
    const k = findEntry(A, i, j);
    if (k >= 0) entries.push([j, values[k]]);
  }
  for (let k = columnStart[i]; k < columnStart[i + 1]; k++) entries.push([rowIndex[k], values[k]]);
  return entries.filter(([, value]) => value !== 0);
}

/** Whether every change was made without losing many digits. Rows are cleared first, which keeps the matrix definite. */
function changeRows(
  workspace: Workspace,
  modified: ModifiedFactor,
  A: SymmetricMatrix,
  { cleared, restored }: RowChanges,
): boolean {
  const { clearRow, restoreRow } = workspace.load(modificationKernels);
  const { F, record } = modified;
  const [position, scale] = [workspace.i32(F.position, F.n), workspace.f64(F.scale, F.n)];
  for (const i of cleared) {
    const diagonal = scale[i] * A.values[A.columnStart[i]] * scale[i];
    if (!(diagonal / workspace.f64(F.d, F.n)[position[i]] > 0 && clearRow(record, position[i], diagonal) > 0))
      return false;
  }
  const waiting = new Set(restored);
  return restored.every((i) => {
    waiting.delete(i);
    const row = rowOf(A, i).filter(([j]) => !waiting.has(j));
    modified.setVector(
      row.map(([j]) => j),
      (k) => scale[i] * row[k][1],
    );
    return restoreRow(record, position[i]) >= leastRemainder;
  });
}

function isCheaperThanFactoring(workspace: Workspace, F: OpenLdl, { cleared, restored }: RowChanges): boolean {
  const work = workOf(workspace, F);
  const position = workspace.i32(F.position, F.n);
  // A row of L is found by a search in each supernode, and a row of the matrix by one in each column.
  const searching = 20 * F.count * cleared.length + 20 * F.n * restored.length;
  return [...cleared, ...restored].reduce((sum, i) => sum + work.modifying(position[i]), searching) < work.factoring;
}

/** The factor of A from that of the matrix before the changes. Nothing, if `refactor` is cheaper or more accurate. */
export function withRowChanges(factor: object, A: SymmetricMatrix, changes: RowChanges): Factor | undefined {
  const contents = FactorObject.contentsOf(factor);
  if (!contents?.factor.exact || !contents.description.operations || !isDefinite(contents)) return undefined;
  return withLdl(contents, (workspace, F) => {
    if (!isCheaperThanFactoring(workspace, F, changes)) return undefined;
    const pivots = [...changes.cleared, ...changes.restored].map((i) => workspace.i32(F.position, F.n)[i]);
    const modified = new ModifiedFactor(workspace, F, { pivots, withRows: true });
    return changeRows(workspace, modified, A, changes) ? modified.finish(contents) : undefined;
  });
}
