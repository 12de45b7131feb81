// Small files as people and their tools write them. Most hold the matrix K or the vector f.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { folderWith } from "./harness.js";
import { columnsFile, dataLines } from "./samples.js";

const habits = new URL("habits/", import.meta.url);
const files = Object.fromEntries(readdirSync(habits).map((name) => [name, readFileSync(new URL(name, habits))]));
const folder = (more = {}) => folderWith({ ...files, ...more });

// prettier-ignore
const K = [[4.5, -1, 0, 0, 0], [-1, 5, -2, 0, 0], [0, -2, 6, -1.5, 0], [0, 0, -1.5, 7, -1], [0, 0, 0, -1, 8]];
const f = [1.5, 2, 3, 4, 5.25];

function matrixOf(market: string): number[][] {
  const [rows, columns] = /^\d.*/m.exec(market)![0].split(" ").map(Number);
  const A = Array.from({ length: rows }, () => new Array(columns).fill(0));
  for (const [i, j, value] of dataLines(market)) {
    A[i - 1][j - 1] = value;
    if (market.includes("symmetric")) A[j - 1][i - 1] = value;
  }
  return A;
}

/** The matrix that a command line reads, and what it reports of its input. */
async function converted(line: string) {
  const { stdout, stderr } = await folder().ichol(`convert ${line} --out - --json`);
  return { A: matrixOf(stdout), input: JSON.parse(stderr.replace(/^warning: .*\n/gm, "")).inputs[0] };
}

describe("a matrix", () => {
  it.each([
    ["count-line.txt", { indexBase: 0, skippedLines: [{ line: 1, role: "size" }] }],
    ["terminator.txt", { indexBase: 1, skippedLines: [{ line: 14, role: "end mark" }] }],
    ["size-line-unsorted.txt --first-row heading", { skippedLines: [{ line: 1, role: "heading" }] }],
    ["GD97_b.tar.gz", { member: "GD97_b/GD97_b.mtx" }],
    ["abaqus.mtx", { layout: "abaqus" }],
    ["triplets.npy --layout triplets", { layout: "triplets" }],
    ["triplets.mat --layout triplets", { variable: "T", layout: "triplets" }],
    ["pandas-index-label.csv", { rowLabels: true }],
    ["two-matrices.petsc --variable matrix2", { variable: "matrix2", alternatives: ["matrix1"] }],
    ["matrix-then-IS.petsc", {}],
    ["octave-default.mat", { variable: "A" }],
    ["petsc-matlab.m", {}],
    ["petsc-view.txt", {}],
    ["mathjs.json", {}],
  ])("in %s is read, and the choices are reported", async (line, input) => {
    expect(await converted(line)).toEqual({ A: K, input: expect.objectContaining(input) });
  });

  it("is the pattern of an edge list", async () => {
    const { A } = await converted("snap.txt");
    expect(A.map((row) => row.join(""))).toEqual(["01100", "10101", "11010", "00101", "01010"]);
  });

  it.each([
    ["info first-row-remark.csv", /line 2: "1,1,4.5,fixed" holds numbers/],
    ["info first-row-overflow.txt", /line 1: "1 1\*+" holds numbers/],
    ["info size-line-unsorted.txt", /line 1: .*size line of 9 entries, but 13 follow.*--first-row/],
    ["info german-thousands.csv", /line 1: "12.500" may be 12500 or 12.5.*--decimal/],
    ["solve K-F-x.mat --rhs K-F-x.mat", /x, F\. Choose one with --rhs-variable/],
    ["sdp unused-last.dat-s", /constraint 2 is empty/],
    ["info freefem-coo.txt", /FreeFEM.*Export/],
    ["info freefem-morse.txt", /FreeFEM.*Export/],
    ["solve A5.mtx --rhs freefem-vector.txt", /FreeFEM.*Export/],
    ["solve snap.txt --layout dense", /must be square, but it is 6 × 2.*--layout/],
  ])("is not guessed by %s", async (line, message) => expect(await folder().refusal(line)).toMatch(message));

  it.each([
    ["solve dense-A-sparse-P.mat", /variable P/, /To read A, name it with --variable/],
    ["solve two-matrices.petsc", /variable matrix1/, /matrix1, matrix2\. The first was read/],
    ["solve A-b-x0.petsc --rhs A-b-x0.petsc", /2 columns/, /--rhs-variable vector1/],
    ["info A5.mtx --layout dense", /5 × 5/, /--layout had no effect/],
    ["sdp integer.dat-s --quiet", /Objective +0\.5/, /relaxation/],
  ])("comes with a warning from %s", async (line, report, warning) => {
    const expected = { status: 0, stdout: expect.stringMatching(report), stderr: expect.stringMatching(warning) };
    expect(await folder().ichol(line)).toEqual(expected);
  });

  it("is written with the capital type that R needs, and as CSV whose comments begin with #", async () => {
    const { ichol } = folder();
    expect((await ichol("convert A5.mtx --out - --format rutherford-boeing")).stdout).toMatch(/^RSA /m);
    expect((await ichol("convert A5.mtx --out - --format csv")).stdout).toMatch(/^(#.*\n)+row,column,value\n/);
  });

  it("that an SDPA file gives in both triangles counts once", async () => {
    expect((await folder().json("sdp both-triangles.dat-s --quiet")).objective).toBeCloseTo(1, 5);
  });
});

describe("a right-hand side", () => {
  const product = (x: number[]) => K.map((row) => row.reduce((sum, a, j) => sum + a * x[j], 0));

  it.each([
    "A5.mtx --rhs A-and-b-txt.tar.gz",
    "A5.mtx --rhs rhs-R-table.txt",
    "A5.mtx --rhs rhs-savetxt.txt",
    "A5.mtx --rhs rhs-index-value.txt",
    "A5.mtx --rhs petsc-vec-mpi.txt",
    "octave-default.mat --rhs octave-default.mat",
    "A-b-x0.petsc --rhs A-b-x0.petsc --rhs-variable vector1 --x0 A-b-x0.petsc --x0-variable vector2",
  ])("is one column in %s", async (line) => {
    const { stdout, stderr } = await folder().ichol(`solve ${line} --rtol 1e-12 --out -`);
    expect(stdout).toMatch(/^5 1$/m);
    expect(product(dataLines(stdout).flat())).toEqual(f.map((value) => expect.closeTo(value, 9)));
    expect(stderr).not.toContain("warning");
  });
});

describe("labelled points", () => {
  it.each([
    ["pandas-points.csv", { points: 12, features: 3 }],
    ["pandas-012-label.csv", { points: 12, inputs: [{ labelColumn: "label" }] }],
    ["savetxt-points.csv", { points: 12, inputs: [{ labelColumn: "target" }] }],
    ["zero-train.libsvm --test zero-test.libsvm", { accuracy: 1, inputs: [{ indexBase: 0 }, { indexBase: 0 }] }],
    ["reg-train.csv --regression --test reg-test.csv", { rootMeanSquareError: expect.closeTo(0.1323, 4) }],
  ])("in %s are read", async (line, record) => expect(await folder().json(`kernel ${line}`)).toMatchObject(record));

  it("may have words for labels, which are predicted as words", async () => {
    const { json, read } = folder();
    const record = await json("kernel word-labels.csv --test word-labels.csv --gamma 50 --out guesses.csv");
    expect(record).toMatchObject({ classNames: ["cat", "dog"], accuracy: 1 });
    expect(read("guesses.csv")).toBe("dog\ncat\n".repeat(6));
  });

  it("may be sparse, with tens of thousands of features", async () => {
    const point = (i: number) => `${i % 2} ${1 + (i % 2)}:1 ${100 + 157 * i}:0.5\n`;
    const text = Array.from({ length: 300 }, (_, i) => point(i)).join("");
    const record = await folder({ text }).json("kernel text --test text --gamma 1");
    expect(record).toMatchObject({ points: 300, features: 47_043, accuracy: 1 });
  });
});

describe("a matrix that is not quite symmetric", () => {
  const solved = async (A: string, more: string, others = {}) => {
    const { stdout, stderr } = await folder({ A, ...others }).ichol(`solve A ${more} --out -`);
    return { x: dataLines(stdout).map(([value]) => Number(value.toFixed(9))), stderr };
  };
  const replaced = "1 0 0\n-1 2 -1\n0 0 1\n";

  it("because rows were replaced by fixed values has them eliminated", async () => {
    const { x, stderr } = await solved(replaced, "--rhs b", { b: columnsFile([1, 0, 3]) });
    expect(x).toEqual([1, 2, 3]);
    expect(stderr).toMatch(/warning: .*2 rows, from row 1.*eliminated/);
    expect((await solved(replaced, "--rhs row-sums")).x).toEqual([1, 1, 1]);
  });

  it("is averaged with its transpose on request", async () => {
    const A = "2 -0.9999\n-1.0001 2\n";
    expect((await folder({ A }).ichol("solve A")).stderr).toMatch(/not symmetric.*--symmetrize/);
    expect((await solved(A, "--symmetrize")).x).toEqual([1, 1]);
  });
});
