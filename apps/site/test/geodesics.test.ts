import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { wrappedGrid } from "../src/geodesics/worker/torus.js";
import { drop, executablePath, inkedPixels, visitSite } from "./browser.js";

/** A sphere as an OBJ file, with quadrilaterals that shrink to nothing at its poles. */
function sphere(radius: number, center: number, firstVertex = 1): string {
  const { positions, indices } = wrappedGrid(60, 31, (u, v) => {
    const latitude = (v * 31) / 60;
    return [Math.sin(latitude) * Math.cos(u), Math.cos(latitude), Math.sin(latitude) * Math.sin(u)];
  });
  const lines: string[] = [];
  for (let k = 0; k < positions.length; k += 3)
    lines.push(`v ${[...positions.subarray(k, k + 3)].map((x) => (center + radius * x).toFixed(5)).join(" ")}`);
  for (let k = 0; k < indices.length; k += 6)
    if (indices[k] % 31 < 30) lines.push(`f ${[0, 1, 2, 5].map((c) => `${indices[k + c] + firstVertex}`).join(" ")}`);
  return `${lines.join("\n")}\n`;
}

describe.skipIf(!executablePath)("geodesics in Chromium", () => {
  let page: Page, plain: string;
  visitSite((visit) => ({ page, plain } = visit));

  const text = async (selector: string) => (await page.locator(selector).textContent())!;
  const figure = async (selector: string) => Number(await text(selector));
  const shows = (selector: string, hasText: string | RegExp) => page.locator(selector, { hasText }).waitFor();

  async function click(x: number, y: number, ...modifiers: "Shift"[]) {
    const { width, height } = (await page.locator("#surface").boundingBox())!;
    await page.locator("#surface").click({ position: { x: x * width, y: y * height }, modifiers });
  }

  test("clicks and keys on the mesh are answered from the same factors", async () => {
    await page.goto(`${plain}geodesics.html`);
    await shows("#answers", /^1$/);
    const [setUp, first] = [await text("#factor-time"), await text("#status")];
    await click(0.8, 0.5);
    await shows("#answers", /^2$/);
    await page.keyboard.press("ArrowDown");
    await shows("#answers", /^3$/);
    expect(await text("#status")).not.toBe(first);
    expect(await text("#factor-time")).toBe(setUp);
    expect(await inkedPixels(page, "#surface")).toBeGreaterThan(100_000);
  });

  test("a second point costs no solve, and both points stay on another mesh", async () => {
    await click(0.6, 0.75, "Shift");
    await shows("#distance", /\d/);
    const distance = await figure("#distance");
    expect(await text("#answers")).toBe("3");
    await page.getByLabel("Mesh").selectOption("Coarse");
    await shows("#vertices", "10,240");
    expect(Math.abs((await figure("#distance")) / distance - 1)).toBeLessThan(0.06);
  });

  test("on the visitor's sphere, the legend ends at half its circumference in the file's unit", async () => {
    await drop(page, { name: "ball.obj", content: sphere(20, 500) });
    await shows("#vertices", "1,742");
    expect(Math.abs((await figure("#scale-high")) / (20 * Math.PI) - 1)).toBeLessThan(0.03);
    expect(await text("#distance")).toBe("–");
  });

  test("a point on another piece is not connected", async () => {
    await page.getByLabel("Tilt").fill("90");
    await drop(page, { name: "two.obj", content: sphere(1, -1) + sphere(1, 1, 60 * 31 + 1) });
    await shows("#vertices", "3,484");
    await click(0.38, 0.67);
    await click(0.62, 0.33, "Shift");
    await shows("#distance", "not connected");
  });

  test.each([
    ["v 0 0 0\nv 1 0 0\n", /has no faces/],
    ["v 0 0 0\nv 1 0 0\nf 1 2 7\n", /vertex that is missing/],
  ])("a file without a surface is refused, and leaves no figures", async (content, message) => {
    await drop(page, { name: "bad.obj", content });
    await shows("#error", message);
    expect([await text("#vertices"), await inkedPixels(page, "#surface")]).toEqual(["–", 0]);
  });
});
