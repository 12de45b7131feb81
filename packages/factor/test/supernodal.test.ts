import { supernodalFormat } from "@ichol/factor/internal";
import { toDense } from "@ichol/sparse";
import { withWorkspace } from "@ichol/wasm/internal";
import { describe, expect, it } from "vitest";

// Columns 0 and 1 with row 2 below them, and column 2. The nines lie on and above the diagonal.
const sound = { table: [0, 0, 0, 1, 2, 1, 6, -1, 3, 1, 7, -1], rows: [2], values: [9, 2, 0, 9, 9, 3, 9], entries: 5 };

function withTriangle(changes, task) {
  const { table, rows, values, entries } = { ...sound, ...changes };
  return withWorkspace((workspace) => {
    const blocks = {
      table: workspace.put(Int32Array.from(table)),
      rows: workspace.put(Int32Array.from(rows)),
      values: workspace.put(Float64Array.from(values)),
    };
    return task(workspace, { format: supernodalFormat, n: 3, entries, blocks });
  });
}

describe("supernodal storage", () => {
  it("is exported with a unit diagonal and without its padding", () => {
    const L = withTriangle({}, supernodalFormat.toSparse);
    expect(toDense(L).flatMap((row) => [...row])).toEqual([1, 0, 0, 2, 1, 0, 0, 3, 1]);
    expect(L.values).toHaveLength(5);
  });

  it("keeps the zeros that belong to its pattern", () => {
    const hints = { zeros: Int32Array.of(2) };
    expect(withTriangle({}, (workspace, L) => supernodalFormat.toSparse(workspace, L, hints)).values).toHaveLength(6);
  });

  it("is sound when its parts agree", () => {
    expect(withTriangle({}, supernodalFormat.isSound)).toBe(true);
  });

  it.each([
    ["no table", { table: [] }],
    ["too few columns", { table: sound.table.slice(0, 8) }],
    ["a block of the wrong size", { table: sound.table.with(6, 5) }],
    ["a row past the order", { rows: [3] }],
    ["a row inside its supernode", { rows: [1] }],
    ["too few rows", { rows: [] }],
    ["too few values", { values: sound.values.slice(1) }],
    ["a value that is not finite", { values: sound.values.with(1, NaN) }],
  ])("is not sound with %s", (_, changes) => {
    expect(withTriangle(changes, supernodalFormat.isSound)).toBe(false);
  });
});
