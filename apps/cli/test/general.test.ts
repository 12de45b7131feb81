import { expect, it } from "vitest";
import { folderWith } from "./harness.js";

const numbersOf = (text: string) => text.trim().split(/\s+/).map(Number);
const close = (values: number[]) => values.map((value) => expect.closeTo(value, 12));

it("solves a matrix that is not symmetric, and names the entries that differ most", async () => {
  const { ichol, read } = folderWith({ "A.txt": "4 1 0 0\n2 5 -3 0\n0 1 6 1\n0 0 1 2\n", "b.txt": "6\n3\n24\n11\n" });
  const { status, stdout, stderr } = await ichol("solve A.txt --rhs b.txt --out x.txt");
  expect([status, numbersOf(read("x.txt"))]).toEqual([0, close([1, 2, 3, 4])]);
  expect(stdout).toMatch(/not symmetric[^]*Preconditioner +lu/);
  expect(stderr).toMatch(/differ most: A\[2,3\] = -3 but A\[3,2\] = 1/);
  expect((await ichol("solve A.txt --rhs row-sums --preconditioner ilu --solver bicgstab --out x.txt")).status).toBe(0);
  expect(numbersOf(read("x.txt"))).toEqual(close([1, 1, 1, 1]));
});

it("solves a triangular matrix as it stands only with --stored full", async () => {
  const { ichol, read, refusal } = folderWith({ "A.txt": "2 1\n0 0.5\n" });
  expect(await refusal("solve A.txt")).toMatch(/--stored full.*--stored lower\|upper/);
  await ichol("solve A.txt --stored full --out x.txt");
  expect(numbersOf(read("x.txt"))).toEqual(close([-0.5, 2]));
});
