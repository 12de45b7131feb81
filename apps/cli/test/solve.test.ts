import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { poisson2d } from "@ichol/gallery";
import { writeVectors } from "@ichol/io";
import { dataPath, dataTable, hasData, ones, relativeError, residual } from "@ichol/testing";
import { solve } from "ichol";
import { describe, expect, it } from "vitest";
import { folderWith } from "./harness.js";
import { columnsFile, dataLines, rows, symmetricFile, system } from "./samples.js";

describe("ichol solve", () => {
  it("prints a report without colour or bar in a pipe", async () => {
    const { status, stdout, stderr } = await folderWith().ichol("solve gallery:poisson3d:10", { env: { CI: "1" } });
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/1,000 × 1,000, 6,400 nonzeros[^]*Status +converged +in \d+ iterations?\n/);
    expect(stdout).not.toContain("\x1b");
  });

  it("passes --verify on to solve", async () => {
    const { estimatedError } = solve(poisson2d(80), ones(6400), { verify: true });
    expect(await folderWith().json("solve gallery:poisson2d:80 --verify")).toMatchObject({ estimatedError });
  });

  it("obeys its flags, and reports the residual of the x that it writes", async () => {
    const folder = folderWith();
    const flags = "--preconditioner icfm --fill 0 --ordering rcm --scaling diagonal --solver minres --rtol 1e-5";
    const record = await folder.json(`solve gallery:poisson2d:20 ${flags} --threads 2 --out x.mtx`);
    const time = expect.any(Number);
    expect(record).toMatchObject({
      status: "converged",
      solver: "minres",
      preconditioner: { name: "icfm", ordering: "rcm", scaling: "diagonal", shifts: [0], entries: 1160 },
      timings: { readMs: time, setupMs: time, solveMs: time },
    });
    const recomputed = residual(poisson2d(20), dataLines(folder.read("x.mtx")).flat(), ones(400));
    expect(recomputed).toBeLessThan(1e-5);
    expect(record.relativeResidual / recomputed).toBeCloseTo(1, 6);
  });

  it("exits with 1 when it does not converge, and still writes x and the plot", async () => {
    const folder = folderWith();
    const line = "solve gallery:poisson2d:20 --preconditioner none --max-iterations 3 --out x.mtx --plot p.svg";
    expect(await folder.json(line, { status: 1 })).toMatchObject({ status: "max-iterations", iterations: 3 });
    expect(dataLines(folder.read("x.mtx"))).toHaveLength(400);
    expect(/<polyline points="([^"]*)"/.exec(folder.read("p.svg"))![1].split(" ")).toHaveLength(4);
  });

  it("reads a gzipped matrix from standard input, and with --out - prints x alone", async () => {
    const { stdout, stderr } = await folderWith(system).ichol("solve - --rhs b.mtx --out -", {
      input: gzipSync(system["A.mtx"]),
    });
    expect(relativeError(dataLines(stdout).flat(), [1, 2, 3])).toBeLessThan(1e-7);
    expect(stderr).toMatch(/standard input[^]*converged/);
  });

  it("solves for each column, from a starting guess", async () => {
    const folder = folderWith({ ...system, "B.mtx": columnsFile([5, 8, 8], [6, 17, 22]), "x0.txt": "1\n1\n1\n" });
    const record = await folder.json("solve A.mtx --rhs B.mtx --x0 x0.txt --rtol 1e-12 --out X.mtx");
    expect(record.rightHandSides).toMatchObject([{ status: "converged", iterations: 0 }, { status: "converged" }]);
    expect(relativeError(dataLines(folder.read("X.mtx")).flat(), [1, 1, 1, 1, 2, 3])).toBeLessThan(1e-11);
  });

  it("goes on from its own output", async () => {
    const folder = folderWith({ ...system, "x.mtx": columnsFile([1, 2, 2]) });
    await folder.json("solve A.mtx --rhs b.mtx --x0 x.mtx --out x.mtx");
    expect(relativeError(dataLines(folder.read("x.mtx")).flat(), [1, 2, 3])).toBeLessThan(1e-7);
  });

  it("starts from the x0 of a file that also holds b", async () => {
    const b = await writeVectors([[6, 17, 22]], { format: "matlab", variable: "b" });
    const x0 = await writeVectors([[1, 2, 3]], { format: "matlab", variable: "x0" });
    const folder = folderWith({ ...system, "both.mat": Buffer.concat([b, x0.subarray(128)]) });
    expect(await folder.json("solve A.mtx --rhs both.mat --x0 both.mat")).toMatchObject({ iterations: 0 });
  });

  it("warns when a right-hand side looks like row numbers", async () => {
    const { stderr } = await folderWith({ ...system, "b.txt": "1 6\n2 17\n3 22\n" }).ichol("solve A.mtx --rhs b.txt");
    expect(stderr).toMatch(/first column of b\.txt was solved for too/);
  });

  it("takes its ordering and its scaling from files", async () => {
    const folder = folderWith({ ...system, "p.txt": "2\n3\n1\n", "s.txt": "0.5\n2\n1\n" });
    const record = await folder.json(
      "solve A.mtx --rhs b.mtx --preconditioner cholesky --ordering p.txt --scaling s.txt --out x.mtx",
    );
    expect(record).toMatchObject({ iterations: 1, preconditioner: { ordering: "given", scaling: "given" } });
    expect(relativeError(dataLines(folder.read("x.mtx")).flat(), [1, 2, 3])).toBeLessThan(1e-14);
  });

  it("recognises a saddle-point matrix unaided", async () => {
    const folder = folderWith();
    expect((await folder.json("solve gallery:stokes:8 --rhs row-sums --rtol 1e-12 --out x.mtx")).status).toBe(
      "converged",
    );
    expect(relativeError(dataLines(folder.read("x.mtx")).flat(), ones(175))).toBeLessThan(1e-8);
  });

  it.skipIf(!hasData)("reproduces Lin and Moré's result on bcsstk18", async () => {
    const flags = "--preconditioner icfm --fill 5 --ordering natural --scaling l2 --rtol 1e-3".split(" ");
    const record = await folderWith().json(["solve", dataPath("spd/bcsstk18.mtx.gz"), ...flags]);
    const published = dataTable("expected/lin-more.tsv").find(
      (row) => row.matrix === "bcsstk18" && row.diagonalUpdate === "all" && row.fill === "5",
    )!;
    expect(record.preconditioner.shifts).toEqual([Number(published.shift)]);
    expect(Math.abs(record.iterations / Number(published.iterations) - 1)).toBeLessThan(0.03);
  });

  const files = {
    ...system,
    "nan.mtx": symmetricFile(rows).replace("2 2 5", "2 2 NaN"),
    "cut.mtx": symmetricFile(rows).replace("3 3 6\n", ""),
    "upper.mtx": "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n1 2 3\n",
    "wide.mtx": columnsFile([1], [2]),
    "twice.txt": "2\n3\n2\n",
    "zero.txt": "0\n1\n2\n",
    "counted.txt": "3\n6\n17\n22\n",
    "words.txt": "1\nlevel\n2\n",
    "x.mtx": "old",
  };

  it.each([
    ["nan.mtx", /nan\.mtx, line 5/],
    ["cut.mtx", /cut\.mtx/],
    ["upper.mtx", /not symmetric.*say which with --stored lower\|upper\.$/m],
    ["gallery:poisson2d:0", /gallery:poisson2d:0: the size must be/],
    ["A.mtx --rhs A.mtx", /A\.mtx holds the matrix, but no right-hand side/],
    ["A.mtx --rhs ./A.mtx", /A\.mtx holds the matrix, but no right-hand side/],
    ["A.mtx --rhs-variable f", /--rhs-variable needs the file that holds it/],
    ["A.mtx --rhs counted.txt", /first row is a heading or a count/],
    ["A.mtx --plot", /"--plot" needs a value, but the flag --out follows it/],
    ["A.mtx --scaling x.mtx", /which is also an input/],
    ["A.mtx --rhs ./x.mtx", /"--out" cannot write to x\.mtx, which is also an input/],
    ["x.mtx", /which is also an input/],
    ["A.mtx --level 1 --drop-tolerance 0.1", /by "--level" or by "--drop-tolerance"/],
    ["A.mtx --ordering fill", /"--ordering" cannot be "fill"/],
    ["A.mtx --rhs words.txt", /line 2: "level" is not a number/],
    ["wide.mtx", /1 × 2/],
    ["missing.mtx", /missing\.mtx.*no such file/],
    ["gallery:poisson3d:5000", /at most 4 GiB/],
    ["gallery:poisson3d", /gallery:NAME:SIZE/],
    ["A.mtx --rhs wide.mtx", /--rhs: wide\.mtx holds .* but the matrix has order 3/],
    ["A.mtx --rhs rowsums", /Did you mean "row-sums"/],
    ["A.mtx --ordering twice.txt", /entry 3, 2, repeats entry 1/],
    ["A.mtx --ordering zero.txt", /from 1 to 3.*--index-base 0/],
    ["A.mtx --scaling zero.txt", /zero\.txt is no scaling: it has 0 for row 1/],
    ["A.mtx --preconditioner icmf", /"--preconditioner".*Did you mean "icfm"/],
    ["A.mtx --preconditioner jacobi --drop-tolerance 0.1", /--drop-tolerance/],
    ["A.mtx --fill 2.5", /"--fill" must be a whole number/],
    ["A.mtx --max-memory lots", /500M/],
    ["gallery:poisson3d:20 --preconditioner cholesky --max-memory 100K", /100 KiB/],
  ])("refuses %s, and leaves the old output whole", async (line, message) => {
    const folder = folderWith(files);
    expect(await folder.refusal(`solve ${line} --out x.mtx`)).toMatch(message);
    expect([folder.read("x.mtx"), readdirSync(folder.path).length]).toEqual(["old", Object.keys(files).length]);
  });
});
