import type { Columns } from "@ichol/factor/internal";
import type { LoadedMatrix } from "@ichol/sparse/internal";
import { sliceLength, type Workspace } from "@ichol/wasm/internal";
import { requireRoom, type Settings } from "./options.js";

/** Fills in columns `from` to `to` − 1 and returns the one that it reached, or −1 − j at a bad pivot j. */
type Pass = (from: number, to: number, capacity: number, columns: Columns) => number;

/** Runs a pass whose size is not known in advance, with values of `valueBytes` each, and gives it room as it asks. */
export function growColumns(
  workspace: Workspace,
  B: LoadedMatrix,
  settings: Settings,
  valueBytes: number,
  pass: Pass,
): Columns | { badPivot: number } {
  const { n } = B;
  let capacity = Math.min(2 * B.entries, settings.maxEntries + n);
  const columnStart = workspace.ints(n + 1, 0);
  let [rowIndex, values] = [workspace.ints(capacity), workspace.allocate(valueBytes * capacity)];
  for (let column = 0; column < n;) {
    const to = Math.min(column + sliceLength, n);
    column = pass(column, to, capacity, { columnStart, rowIndex, values });
    if (column < 0) {
      workspace.free(columnStart, rowIndex, values);
      return { badPivot: -1 - column };
    }
    requireRoom(workspace.i32(columnStart, n + 1)[column] + n, settings, column);
    if (column === to) continue;
    capacity = Math.min(Math.ceil(1.5 * capacity) + n, settings.maxEntries + n);
    rowIndex = workspace.resize(rowIndex, 4 * capacity);
    values = workspace.resize(values, valueBytes * capacity);
  }
  return { columnStart, rowIndex, values };
}
