import { expect, test } from "vitest";
import { sortFiles } from "../src/playground/worker/sort-files.js";

const matrix = "%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n1 1 2\n2 2 2\n3 3 2\n4 4 2\n";
const [column, pairs, points] = ["1\n2\n3\n4\n", "1,0.5\n4,0\n", "0,0\n0.5,0\n1,0\n1,0.5\n"];

test.each([
  [
    "by their shapes",
    { "p.csv": pairs, "q.txt": column, "r.csv": points, "s.mtx": matrix },
    ["fixed", "rhs", "coordinates", "matrix"],
  ],
  ["by their names", { "x0.txt": column, "load-2.txt": column, "bcsstk.mtx": matrix }, ["x0", "rhs", "matrix"]],
  ["a matrix whatever its name", { "B.mtx": matrix }, ["matrix"]],
  ["no matrix if there is none", { "fixed.csv": pairs }, ["fixed"]],
  ["one matrix of two", { "K.mtx": matrix, "M.mtx": matrix }, ["matrix", undefined]],
  ["a damaged matrix", { "y.txt": column, "K.mtx": `${matrix}9 9 9\n` }, ["rhs", "matrix"]],
])("dropped files are sorted: %s", async (_, contents, roles) => {
  expect(await sortFiles(Object.entries(contents).map(([name, text]) => new File([text], name)))).toEqual(roles);
});
