import { findBlocks } from "@ichol/model/internal";
import { fromDense } from "@ichol/sparse";
import { expect, it } from "vitest";

/** A diagonal, with ones that link the given pairs of rows. */
function matrix(diagonal: number[], links: number[][] = []) {
  const rows = diagonal.map((value, i) => diagonal.map((_, j) => (i === j ? value : 0)));
  for (const [i, j] of links) rows[i][j] = rows[j][i] = 1;
  return fromDense(rows);
}

function found(...args: Parameters<typeof findBlocks>) {
  const { sign, constraints, isConstraint = [] } = findBlocks(...args);
  const rows = [...isConstraint].flatMap((flag, i) => (flag ? [i] : []));
  expect(rows).toHaveLength(constraints);
  return [sign, rows];
}

it.each([
  ["a positive diagonal", matrix([1, 2]), 1, []],
  ["a negative diagonal", matrix([-1, -2]), -1, []],
  ["an empty row", matrix([1, 0, 2], [[0, 2]]), 1, []],
  ["a zero diagonal", matrix([0, 0], [[0, 1]]), 1, []],
  ["a zero block", matrix([2, 2, 0], [[0, 2]]), 1, [2]],
  ["a negated leading block", matrix([-2, -2, 1e-8]), -1, [2]],
  ["a negated leading block that is the smaller", matrix([-2, 1e-8, 1e-8]), -1, [1, 2]],
  ["a regularized block that comes first", matrix([-1e-8, 2, 2]), 1, [0]],
  ["interleaved blocks", matrix([-9, 1, 0, 1, -9], [[1, 2]]), 1, [0, 2, 4]],
  [
    "zeros in both blocks",
    matrix(
      [1, 0, 0],
      [
        [0, 2],
        [1, 2],
      ],
    ),
    1,
    [2],
  ],
])("finds the blocks of %s", (_, A, sign, rows) => {
  expect(found(A)).toEqual([sign, rows]);
});

it("takes the sign from the rows that are not the given constraints, or failing that from those that are", () => {
  expect(found(matrix([-1, 0, 0, 3]), 2)).toEqual([-1, [2, 3]]);
  expect(found(matrix([0, 0, 3]), 1)).toEqual([-1, [2]]);
});

it("names the row whose sign is the odd one", () => {
  expect(() => findBlocks(matrix([-1, 2, 2, 0]), 1)).toThrow(
    expect.objectContaining({ details: { argument: "constraints", row: 0 } }),
  );
});
