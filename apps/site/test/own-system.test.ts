// The jobs of a visitor who brings a system, and the sequences that must lose nothing.
import { poisson2d } from "@ichol/gallery";
import { writeMatrix, writeVectors } from "@ichol/io";
import { zipSync } from "fflate";
import { graphLaplacian, multiply, type SymmetricMatrix } from "ichol";
import type { Page } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { executablePath, type Visit, visitSite } from "./browser.js";
import { playgroundOf } from "./playground.js";

const decoded = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
const matrixFile = async (name: string, A: SymmetricMatrix) => ({ name, content: decoded(await writeMatrix(A)) });
const vectorFile = async (name: string, ...columns: ArrayLike<number>[]) => ({
  name,
  content: decoded(await writeVectors(columns)),
});
const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 6));
const general = "%%MatrixMarket matrix coordinate real general\n";

const A = poisson2d(4);
const known = Array.from({ length: A.n }, (_, i) => 3 - i);
const b = multiply(A, known);
const chain = graphLaplacian({ n: 5, edges: [0, 1, 2, 3].map((i) => [i, i + 1]) });

describe.skipIf(!executablePath)("a visitor's own system in Chromium", () => {
  let visit: Visit, page: Page;
  visitSite((given) => ({ page } = visit = given));
  const { text, field, valueOf, press, idle, shows, open, run, lastRun, choose, dropFiles, downloadX, copiedLink } =
    playgroundOf(() => visit);
  beforeAll(() => open("problem=file"));
  const runNumbers = () => page.locator("#runs th label").allTextContents();
  const outcome = () => page.locator("#outcome");

  test.each([
    ["A.mtx", "b.mtx"],
    ["second.mtx", "first.mtx"],
    ["B.mtx", "y.mtx"],
  ])("%s and %s, dropped together with b first, give the known x", async (matrixName, rhsName) => {
    await open("problem=wathen&size=2");
    await dropFiles(await vectorFile(rhsName, b), await matrixFile(matrixName, A));
    expect(await run()).toMatchObject({ Status: "converged", b: rhsName });
    expect(await downloadX()).toEqual(near(known));
    expect(await text("#code")).toContain(`npx ichol solve ${matrixName} --rhs ${rhsName}`);
  });

  test("runs with different b stand side by side, and selecting one restores its b", async () => {
    await field("Right-hand side").selectOption("all ones");
    expect((await run()).b).toBe("all ones");
    await page.getByLabel("Run 1").check();
    await shows("#status", "with b = y.mtx");
    expect(await valueOf("Right-hand side")).toBe("auto");
  });

  test("the runs and the files are still there after Back", async () => {
    await page.getByRole("link", { name: "Geodesics" }).click();
    await page.waitForURL(/geodesics/);
    await page.goBack();
    await shows("#status", "with b = y.mtx");
    expect(await runNumbers()).toEqual(["1", "2"]);
    expect(await run()).toMatchObject({ Run: "3", b: "y.mtx" });
    expect(await downloadX()).toEqual(near(known));
  });

  test("one of several columns can be chosen, and another matrix does not inherit b", async () => {
    await dropFiles(await vectorFile("loads.mtx", known, b));
    await outcome().getByLabel("Column of b").selectOption("2");
    expect((await run()).b).toBe("loads.mtx, column 2");
    expect(await downloadX()).toEqual(near(known));
    await dropFiles(await matrixFile("other.mtx", A));
    expect((await run()).b).toBe("all ones");
  });

  test("a file's own b is the default, and a damaged b is reported wherever it is", async () => {
    const [matrix, rhs] = [await writeMatrix(A), await writeVectors(b)];
    const damaged = decoded(rhs).replace(/\S+\n$/, "oops\n");
    await choose("whole.zip", zipSync({ "K/K.mtx": matrix, "K/K_b.mtx": rhs }));
    expect((await run()).b).toBe("the file's own");
    expect(await downloadX()).toEqual(near(known));
    await choose("damaged.zip", zipSync({ "K/K.mtx": matrix, "K/K_b.mtx": Buffer.from(damaged) }));
    expect(await text("#error")).toMatch(/^Right-hand side: .*K_b\.mtx, line \d+: "oops" is not a number/);
    await dropFiles(await matrixFile("A.mtx", A), { name: "two.mtx", content: damaged });
    await press("Solve");
    await shows("#error", /two\.mtx, line \d+/);
    expect(await runNumbers()).toEqual([]);
  });

  test("fixed values and coordinates are taken with A and b", async () => {
    await dropFiles(
      { name: "held.csv", content: "1,2\n5,10\n" },
      { name: "nodes.csv", content: "x,y\n0,0\n1,0\n2,0\n3,0\n4,0\n" },
      await matrixFile("chain.mtx", chain),
      await vectorFile("f.mtx", [0, 0, 0, 0, 0]),
    );
    await run();
    expect(await downloadX()).toEqual(near([2, 4, 6, 8, 10]));
    expect(await text("#code")).toContain("--rhs f.mtx --fixed held.csv --coordinates nodes.csv");
  });

  test("a singular model's null vector is drawn, and its advice leads to fixed values", async () => {
    await dropFiles(await matrixFile("loose.mtx", chain));
    expect((await run()).Status).toBe("inconsistent");
    expect(await text("#null-caption")).toContain("5 of the 5 rows");
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Fixed values from a file…")]);
    await chooser.setFiles({ name: "end.txt", mimeType: "text/plain", buffer: Buffer.from("1 0\n") });
    await shows("#matrix-facts", "1 fixed");
    await run();
    expect(await downloadX()).toEqual(near([0, 4, 7, 9, 10]));
    expect(await page.locator("#null-box").isHidden()).toBe(true);
  });

  test("a matrix that is not symmetric is solved as it stands, and the page says so", async () => {
    await dropFiles(
      { name: "flow.mtx", content: `${general}2 2 4\n1 1 4\n2 1 -1\n1 2 2\n2 2 3\n` },
      await vectorFile("b.mtx", [8, 5]),
    );
    await run();
    expect(await downloadX()).toEqual(near([1, 2]));
    expect(await text("#matrix-facts")).toContain("not symmetric");
    await field("Right-hand side").selectOption("row sums");
    await field("Preconditioner").selectOption("ilu");
    await field("Level of fill").fill("1");
    expect((await run()).Status).toBe("converged");
    expect(await text("#code")).toContain('readMatrixFile("flow.mtx")');
    await open("problem=file");
  });

  test("averaging is shown, and does not stay on for the next file", async () => {
    await choose("skew.mtx", `${general}2 2 4\n1 1 4\n2 1 1\n1 2 1.1\n2 2 3\n`);
    await page.locator("#reading").evaluate((details: HTMLDetailsElement) => (details.open = true));
    await field("Average with Aᵀ").selectOption("yes");
    await shows("#matrix-facts", "averaged with Aᵀ");
    await choose("half.mtx", `${general}2 2 3\n1 1 4\n2 1 1\n2 2 3\n`);
    expect(await valueOf("Average with Aᵀ")).toBe("false");
    await outcome().getByLabel("Stored part").selectOption("lower");
    await shows("#matrix-facts", "lower triangle mirrored");
  });

  test("advice stands in view beside the status, with controls that follow it", async () => {
    await open("problem=poisson2d&size=30&preconditioner=jacobi&maxIterations=40");
    const first = await run();
    expect(first.Status).toBe("max-iterations");
    const { y, height } = (await outcome().boundingBox())!;
    expect(y >= 0 && y + height <= page.viewportSize()!.height).toBe(true);
    await press("Go on from this x");
    await shows("#runs tr:nth-child(2)", "x-of-run-1.mtx");
    await idle();
    expect(Number((await lastRun()).Residual)).toBeLessThan(Number(first.Residual) / 10);
    await page.getByLabel("Run 1").check();
    await outcome().getByLabel("maxIterations").fill("500");
    expect(await run("Try again")).toMatchObject({ Status: "converged", b: "all ones" });
  });

  test("the link repeats the selected run and not the form, and the table has each tolerance", async () => {
    await open("");
    await field("Tolerance").fill("1e-3");
    expect((await run()).Tolerance).toBe("0.001");
    await page.getByLabel("Run 2").check();
    expect(await Promise.all(["Preconditioner", "Fill", "Tolerance"].map(valueOf))).toEqual(["icfm", "5", ""]);
    const iterations = await text("#runs tr:nth-child(2) td:nth-of-type(3)");
    await field("Preconditioner").selectOption("none");
    await open(await copiedLink());
    expect(await run()).toMatchObject({ Iterations: iterations, Tolerance: "1.0e-8" });
  });

  test("a seventh run that fails deletes none, and one that ends replaces the first", async () => {
    await open("problem=poisson2d&size=9&preconditioner=cholesky");
    for (let k = 0; k < 6; k++) await run();
    await page.locator("#more summary").click();
    await page.locator("#maxMemory").fill("10");
    await run();
    expect(await runNumbers()).toEqual(["1", "2", "3", "4", "5", "6"]);
    await page.getByRole("alert").getByLabel("maxMemory").fill("");
    await run("Try again");
    expect(await runNumbers()).toEqual(["2", "3", "4", "5", "6", "7"]);
  });

  test("Back from a pasted link finds the comparison, and the skip link leaves the address alone", async () => {
    const address = page.url();
    await page.evaluate(() => (location.hash = "problem=wathen&size=3"));
    await shows("#matrix-name", "Wathen");
    expect(await runNumbers()).toEqual([]);
    await page.goBack();
    await shows("#status", "Converged");
    expect(await runNumbers()).toHaveLength(6);
    await page.getByRole("link", { name: "Skip to the content" }).press("Enter");
    expect([page.url(), await page.evaluate(() => document.activeElement!.id)]).toEqual([address, "main"]);
  });
});
