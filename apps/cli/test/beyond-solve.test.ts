import { describe, expect, it } from "vitest";
import { folderWith } from "./harness.js";

const market = (kind, ...lines) => [`%%MatrixMarket matrix ${kind}`, ...lines, ""].join("\n");
const close = (values) => values.map((value) => expect.closeTo(value, 9));

/** The numbers of a Matrix Market array, without its size. */
const numbersOf = (text) =>
  text
    .replace(/^%.*\n/gm, "")
    .trim()
    .split(/\s+/)
    .slice(2)
    .map(Number);

describe("eigen", () => {
  const files = {
    "K.mtx": market("coordinate real symmetric", "2 2 3", "1 1 2", "2 1 -1", "2 2 2"),
    "M.mtx": market("coordinate real symmetric", "2 2 2", "1 1 2", "2 2 2"),
    "lumped.txt": "0.5\n0.5\n",
    "fixed.txt": "1 0\n",
    "Kg.mtx": market("coordinate real symmetric", "2 2 2", "1 1 -1", "2 2 1"),
    "H.mtx": market("coordinate complex hermitian", "2 2 3", "1 1 2 0", "2 1 0 1", "2 2 2 0"),
  };

  it("finds the largest values, load factors, and the values of a Hermitian matrix", async () => {
    const { ichol, json, refusal } = folderWith(files);
    expect((await json("eigen K.mtx --count 1 --which largest")).values).toEqual(close([3]));
    expect((await json("eigen K.mtx --count 1 --buckling Kg.mtx")).values).toEqual(close([Math.sqrt(3)]));
    expect((await json("eigen H.mtx --count 2 --out modes.mtx")).values).toEqual(close([1, 3]));
    expect((await ichol("eigen K.mtx --count 2 --buckling Kg.mtx")).stderr).toMatch(/only 1 positive load factor/);
    expect(await refusal("eigen K.mtx --count 1 --buckling Kg.mtx --mass M.mtx")).toMatch(/does not go with --mass/);
  });

  it("prints the values, and writes the vectors", async () => {
    const { ichol, json, read } = folderWith(files);
    const record = await json("eigen K.mtx --count 2 --mass M.mtx --out modes.mtx");
    expect(record).toMatchObject({ status: "converged", values: close([0.5, 1.5]), confirmed: true });
    expect(numbersOf(read("modes.mtx")).map(Math.abs)).toEqual(close([0.5, 0.5, 0.5, 0.5]));
    expect((await ichol("eigen K.mtx --count 1 --near 5 --mass lumped.txt")).stdout).toMatch(/1 +6\.0{11}/);
    expect((await json("eigen K.mtx --count 1 --fixed fixed.txt")).values).toEqual(close([2]));
  });

  it("refuses a count above the order, and a mass of another order", async () => {
    const { refusal } = folderWith(files);
    expect(await refusal("eigen K.mtx --count 3")).toMatch(/--count" is 3, but a matrix of order 2/);
    expect(await refusal("eigen gallery:poisson2d:3 --count 1 --mass M.mtx")).toMatch(/M.mtx is 2 × 2, but .* order 9/);
  });
});

describe("least-squares", () => {
  const files = {
    "A.mtx": market("array real general", "2 1", "1", "1"),
    "b.txt": "1\n3\n",
    "w.txt": "3\n1\n",
    "short.txt": "1\n",
  };

  it("fits with weights and damping", async () => {
    const { json, read, refusal } = folderWith(files);
    expect(await json("least-squares A.mtx --rhs b.txt")).toMatchObject({
      status: "converged",
      residualNorm: expect.closeTo(Math.SQRT2, 9),
    });
    await json("least-squares A.mtx --rhs b.txt --weights w.txt --damping 2 --out x.mtx");
    expect(numbersOf(read("x.mtx"))).toEqual(close([0.75]));
    expect(await refusal("least-squares A.mtx --rhs short.txt")).toMatch(/length 1, but .* 2 rows/);
  });
});

describe("solve on a complex file", () => {
  const entries = ["2 2 3", "1 1 2 0", "2 1 0 1", "2 2 2 0"];

  it.each([
    ["hermitian", [2 / 3, 1 / 3, 2 / 3, -1 / 3]],
    ["symmetric", [0.4, -0.2, 0.4, -0.2]],
  ])("writes the complex x of a %s matrix", async (symmetry, x) => {
    const { json, read } = folderWith({ "A.mtx": market(`coordinate complex ${symmetry}`, ...entries) });
    expect((await json("solve A.mtx --out x.mtx")).status).toBe("converged");
    expect(numbersOf(read("x.mtx"))).toEqual(close(x));
  });

  it("solves a triangular matrix as it stands only on request", async () => {
    const { refusal, ichol } = folderWith({ "A.mtx": market("coordinate complex general", ...entries) });
    expect(await refusal("solve A.mtx")).toMatch(/neither Hermitian nor symmetric/);
    expect((await ichol("solve A.mtx --stored full")).stdout).toMatch(/not symmetric[^]*converged/);
  });
});
