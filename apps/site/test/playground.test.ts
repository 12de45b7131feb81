import { galleryMatrix, poisson2d } from "@ichol/gallery";
import { writeMatrix } from "@ichol/io";
import { zipSync } from "fflate";
import { methods, solve, toDense } from "ichol";
import type { Page } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { colorsOf, executablePath, inkedPixels, pageWidth, type Visit, visitSite } from "./browser.js";
import { playgroundOf } from "./playground.js";

describe.skipIf(!executablePath)("the playground in Chromium", () => {
  let visit: Visit, page: Page, plain: string, isolated: string;
  visitSite((given) => ({ page, plain, isolated } = visit = given));
  const { text, valueOf, press, idle, shows, open, lastRun, run, choose, dropFiles, downloadX, copiedLink } =
    playgroundOf(() => visit);
  beforeAll(() => open("problem=file"));

  test("a first visit compares three runs, each with its memory, and draws x", async () => {
    await open("");
    expect(await page.locator("#runs .status").allTextContents()).toEqual(Array(3).fill("converged"));
    expect(await page.locator("#runs td", { hasText: /^[\d.]+ [KM]iB$/ }).count()).toBe(3);
    await expect
      .poll(async () => Math.min(...Object.values(await colorsOf(page, "#solution"))), { timeout: 30_000 })
      .toBeGreaterThan(500);
    expect(await text("#code")).toContain('from "ichol/gallery"');
  });

  test("a file is solved, its patterns are drawn, and the x that is downloaded solves the system", async () => {
    const A = poisson2d(9);
    await choose("grid.mtx.gz", await writeMatrix(A, { gzip: true }));
    await page.getByLabel("Preconditioner", { exact: true }).selectOption("level-fill");
    await page.getByLabel("Ordering", { exact: true }).selectOption("rcm");
    expect((await run()).Status).toBe("converged");
    expect(await page.locator("#solution").isHidden()).toBe(true);
    const full = 2 * A.values.length - A.n;
    const patterns = await Promise.all(
      ["#pattern-matrix", "#pattern-reordered", "#pattern-factor"].map((id) => inkedPixels(page, id)),
    );
    expect(patterns).toEqual([full, full, A.values.length]);
    expect(await text("#code")).toContain('solve(A, b, { preconditioner: "level-fill", ordering: "rcm" })');

    const x = await downloadX();
    for (const row of toDense(A)) expect(Array.from(row).reduce((sum, a, j) => sum + a * x[j], 0)).toBeCloseTo(1, 6);
  });

  test("the factor that auto ends on is drawn for an indefinite matrix too", async () => {
    const grid = poisson2d(12);
    const A = { ...grid, values: grid.values.map((value) => (value > 0 ? 0.7 : value)) };
    await open("problem=file");
    await choose("shifted.mtx", await writeMatrix(A));
    expect(await run()).toMatchObject({ Status: "converged", Memory: expect.stringMatching(/KiB$/) });
    expect(await inkedPixels(page, "#pattern-factor")).toBe(solve(A, Array(A.n).fill(1)).preconditioner.entries);
  });

  test("a dropped file's name and comments are shown as text", async () => {
    const markup = '<img src=x onerror="console.error(1)"><b>bold';
    const content = `%%MatrixMarket matrix coordinate real symmetric\n%${markup}\n1 1 1\n1 1 2\n`;
    await open("problem=wathen&size=2");
    await dropFiles({ name: markup, content });
    expect((await run()).Status).toBe("converged");
    expect([await text("#matrix-name"), await text("#comments")]).toEqual([markup, markup]);
    expect(await text("#code")).toContain(JSON.stringify(markup));
    expect(await page.locator("main img, main b").count()).toBe(0);
  });

  test("a bad file shows the reader's message, with a control that settles it", async () => {
    await choose("bad.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n5 1 1\n");
    expect(await page.getByRole("alert").textContent()).toMatch(/bad\.mtx, line 3: row 5 is outside a 2 × 2 matrix/);
    await choose("half.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 4\n2 1 1\n2 2 3\n");
    expect(await text("#error")).toMatch(/not symmetric.*“Stored part”/);
    expect(await text("#error")).not.toContain("--");
    await page.getByRole("alert").getByLabel("Stored part").selectOption("lower");
    expect((await run()).Status).toBe("converged");
    expect(await page.locator("#error").isHidden()).toBe(true);
  });

  test("an archive of several matrices offers their names", async () => {
    const names = ['<b>"one".mtx', "two.mtx"];
    const members = await Promise.all(names.map(async (name, k) => [name, await writeMatrix(poisson2d(2 + k))]));
    await open("problem=file");
    await choose("both.zip", zipSync(Object.fromEntries(members)));
    await page.getByRole("alert").getByLabel("Variable or member").selectOption(names[0]);
    await shows("#matrix-facts", /^4 unknowns/);
    expect(await text("#matrix-facts")).toContain(names[0]);
  });

  test("each method offers the options that it describes, and they reach solve", async () => {
    await open("problem=poisson2d&size=20");
    for (const { name, options = {} } of methods) {
      await page.getByLabel("Preconditioner", { exact: true }).selectOption(name);
      const offered = await page.locator("[data-methods] :enabled[name]").evaluateAll((all) => all.map(({ id }) => id));
      expect(offered.filter((id) => !["ordering", "scaling"].includes(id)).sort()).toEqual(Object.keys(options).sort());
    }
    await open("problem=poisson2d&size=20&preconditioner=level-fill&level=1&modified=true");
    expect(await page.locator("#modified").isVisible()).toBe(true);
    const expected = solve(poisson2d(20), Array(400).fill(1), {
      preconditioner: "level-fill",
      level: 1,
      modified: true,
    });
    expect((await run()).Iterations).toBe(String(expected.iterations));
    expect(await text("#code")).toContain("modified: true");
  });

  test("a run on a million unknowns shows its progress and is cancelled, and the next run works", async () => {
    await open("problem=poisson2d&size=1000&preconditioner=none&rtol=0");
    expect(await text("#matrix-facts")).toBe("1,000,000 unknowns");
    await press("Solve");
    await shows("#runs td:nth-of-type(3)", /^[1-9]/);
    expect((await lastRun()).Status).toBe("running");
    const [worker] = page.workers();
    await Promise.all([worker.waitForEvent("close"), press("Cancel")]);
    expect([(await lastRun()).Status, await text("#status")]).toEqual(["cancelled", "Cancelled."]);
    const { Iterations } = await lastRun();
    await page.waitForTimeout(300);
    expect((await lastRun()).Iterations).toBe(Iterations);
    await page.getByLabel("Tolerance", { exact: true }).fill("1e-6");
    await page.getByLabel("Grid size").fill("10");
    expect((await run()).Status).toBe("converged");
  });

  test("a copied link restores the settings, and the run is the one that Node makes", async () => {
    await page.getByLabel("Matrix", { exact: true }).selectOption("wathen");
    await page.getByLabel("Grid size").fill("12");
    await page.getByLabel("Preconditioner", { exact: true }).selectOption("icfm");
    await page.getByLabel("Fill", { exact: true }).fill("2");
    await page.getByLabel("Solver", { exact: true }).selectOption("minres");
    await open(await copiedLink());
    const labels = ["Matrix", "Grid size", "Preconditioner", "Fill", "Solver", "Tolerance"];
    expect(await Promise.all(labels.map(valueOf))).toEqual(["wathen", "12", "icfm", "2", "minres", "1e-6"]);
    const A = galleryMatrix("wathen", 12);
    const expected = solve(A, Array(A.n).fill(1), { preconditioner: "icfm", fill: 2, solver: "minres", rtol: 1e-6 });
    expect((await run()).Iterations).toBe(String(expected.iterations));
  });

  test("malformed and huge values in a link are named and left out", async () => {
    await open(
      `problem=kkt&size=1e9&rhs=file&fill=-1&ordering=__proto__&scaling=l1&solver=%E0%A4%A&rtol=${"9".repeat(1e5)}`,
    );
    expect(await text("#notice")).toMatch(/: size, rhs, solver, ordering, fill, rtol\.$/);
    const labels = ["Matrix", "Grid size", "Fill", "Ordering", "Scaling"];
    expect(await Promise.all(labels.map(valueOf))).toEqual(["kkt", "40", "", "auto", "l1"]);
  });

  test("more fill is measured to take fewer iterations and more entries", async () => {
    await open("problem=poisson2d&size=30");
    await press("Measure fills 0 to 30");
    await idle();
    const column = async (k: number) =>
      (await page.locator(`#fill-rows td:nth-child(${k})`).allTextContents()).map((cell) =>
        Number(cell.replace(",", "")),
      );
    const [iterations, entries] = [await column(3), await column(4)];
    expect(entries[0]).toBe(poisson2d(30).values.length);
    expect(entries[9]).toBeGreaterThan(5 * entries[0]);
    expect(iterations[9]).toBeLessThan(iterations[0] / 5);
  });

  test("two threads are used on an isolated page, and one elsewhere", async () => {
    const link = "problem=poisson3d&size=40&preconditioner=jacobi&threads=2";
    await open(link);
    const alone = await run();
    expect(alone).toMatchObject({ Status: "converged", Threads: "1" });
    expect(await text("#remarks")).toContain("cross-origin isolated");

    await open(link, isolated);
    await run();
    await expect
      .poll(() => page.workers().filter((worker) => worker.url().startsWith("blob:")).length, { timeout: 20_000 })
      .toBe(1);
    const shared = await run();
    expect(shared).toMatchObject({ Status: "converged", Threads: "2" });
    expect(Math.abs(Number(shared.Iterations) - Number(alone.Iterations))).toBeLessThanOrEqual(1);
  });

  test("no page is wider than a phone", async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    for (const path of ["geodesics.html", "#problem=wathen&size=5"]) {
      await page.goto(plain + path);
      if (path.startsWith("#")) await run();
      expect(await pageWidth(page), path).toBe(360);
    }
  });
});
