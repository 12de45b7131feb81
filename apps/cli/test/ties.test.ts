import { expect, it } from "vitest";
import { folderWith } from "./harness.js";

const market = (kind, ...lines) => [`%%MatrixMarket matrix coordinate real ${kind}`, ...lines, ""].join("\n");
const numbers = (text) => text.trim().split(/\s+/).map(Number);
const close = (values) => values.map((value) => expect.closeTo(value, 9));

// Four springs to the ground, of stiffness 1 to 4. The first two are tied, and so are the second and the third.
const files = {
  "K.mtx": market("symmetric", "4 4 4", "1 1 1", "2 2 2", "3 3 3", "4 4 4"),
  "f.txt": "6\n0\n0\n8\n",
  "C.mtx": market("general", "2 4 4", "1 1 1", "1 2 -1", "2 2 1", "2 3 -1"),
  "dense.csv": "1,-1,0,0\n0,1,-1,0\n",
  "triplets.csv": "row,column,value\n1,1,1\n1,2,-1\n2,2,1\n2,3,-1\n",
  "twice.csv": "0,0,0,1\n1,-1,0,0\n2,-2,0,0\n",
  "values.txt": "0\n1\n1\n",
  "narrow.mtx": market("general", "1 3 2", "1 1 1", "1 2 -1"),
};

it.each(["C.mtx", "dense.csv", "triplets.csv"])("solves with the ties of %s, and writes their forces", async (ties) => {
  const { json, read } = folderWith(files);
  await json(`solve K.mtx --rhs f.txt --ties ${ties} --out x.txt --tie-forces forces.txt`);
  expect(numbers(read("x.txt"))).toEqual(close([1, 1, 1, 2]));
  expect(numbers(read("forces.txt"))).toEqual(close([5, 3]));
});

it("finds the modes of a tied model", async () => {
  expect((await folderWith(files).json("eigen K.mtx --count 2 --ties C.mtx")).values).toEqual(close([2, 4]));
});

it("names the rows that contradict each other, and refuses files of the wrong shape", async () => {
  const { json, refusal } = folderWith(files);
  const { status, advice } = await json("solve K.mtx --ties twice.csv --tie-values values.txt", { status: 1 });
  expect([status, advice]).toEqual(["inconsistent", expect.stringContaining("tie 2 and tie 3 contradict")]);
  expect(await refusal("solve K.mtx --ties narrow.mtx")).toContain("a column for each of the 4 unknowns");
  expect(await refusal("solve K.mtx --ties C.mtx --tie-values values.txt")).toContain("one column of 2 values");
  expect(await refusal("solve K.mtx --tie-forces forces.txt")).toContain("needs --ties");
});
