import { describe, expect, it } from "vitest";
import { bin, execute, folderWith } from "./harness.js";

/** diag(1, 2, 3, 4): fixing an unknown takes its eigenvalue away. */
const K = "1 1 1\n2 2 2\n3 3 3\n4 4 4\n";

describe("--fixed", () => {
  it.each([
    ["index,value\n1,0\n2,0\n", "", 1, 3],
    ["0 0\n2 0\n", "", 0, 2],
    ["1 0\n", "--index-base 0", 0, 1],
  ])("reads %j %s and reports its index base", async (fixed, flags, indexBase, lowest) => {
    const files = { "K.mtx": `%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n${K}`, fixed };
    const record = await folderWith(files).json(`eigen K.mtx --count 1 --fixed fixed ${flags}`);
    expect(record).toMatchObject({ values: [expect.closeTo(lowest, 8)], inputs: [{}, { file: "fixed", indexBase }] });
  });

  it.each([
    ["2 0\n", /count from 0 or 1.*--index-base/],
    ["1 0\n9 0\n", /index 9 in row 2, but the unknowns go from 1 to 4/],
    ["1 0\n1 5\n", /fixes unknown 1 at 0, and in row 2 at 5/],
  ])("refuses %j", async (fixed, message) => {
    expect(await folderWith({ K, fixed }).refusal("eigen K --count 1 --fixed fixed")).toMatch(message);
  });
});

it("--coordinates must have a row for each node", async () => {
  const { refusal } = folderWith({ K, xy: "node,x,y\n1,0,0\n2,1,0\n3,0,1\n" });
  expect(await refusal("eigen K --count 1 --coordinates xy")).toMatch(/3 rows and 2 columns.*order 4/);
});

it("one table serves as --rhs and --weights, by its headings", async () => {
  const { json, read } = folderWith({ A: "1\n1\n", data: "Weight,Obs. number,height\n3,1,10\n1,2,30\n" });
  await json("least-squares A --rhs data --weights data --out x.txt");
  expect(Number(read("x.txt"))).toBeCloseTo(15, 9);
});

it("the file behind standard input is not written over", async () => {
  const { path, read } = folderWith({ "K.txt": K });
  const script = '"$0" "$1" solve - --out K.txt < K.txt';
  const { status, stderr } = await execute(["sh", "-c", script, process.execPath, bin], path);
  expect([status, stderr, read("K.txt")]).toEqual([2, expect.stringContaining("also an input"), K]);
});
