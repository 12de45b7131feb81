import { buckling, eigenpairs, solve } from "ichol";
import { bracket, frame } from "ichol/gallery";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { colorsOf, executablePath, pageWidth, visitSite } from "./browser.js";

describe.skipIf(!executablePath)("the live model in Chromium", () => {
  let page: Page, isolated: string;
  visitSite((visit) => ({ page, isolated } = visit));

  const shows = (selector: string, hasText: string | RegExp) => page.locator(selector, { hasText }).waitFor();
  const figure = async (selector: string) => parseFloat((await page.locator(selector).textContent())!.replace(",", ""));
  const warmPixels = async () => (await colorsOf(page, "#part")).warm;

  const texts = (...selectors: string[]) => Promise.all(selectors.map((each) => page.locator(each).textContent()));
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();

  /** Clicks buttons and chooses in menus, so quickly that no worker can answer in between. */
  const atOnce = (...steps: [id: string, choice?: string][]) =>
    page.evaluate((steps) => {
      for (const [id, choice] of steps) {
        const control = document.getElementById(id) as HTMLSelectElement;
        if (!choice) control.click();
        else {
          control.selectedIndex = [...control.options].findIndex(({ text }) => text === choice);
          control.dispatchEvent(new Event("change"));
        }
      }
    }, steps);

  /** A place in the picture, from its middle and in units of its height. */
  async function moveTo(x: number, y: number, steps = 1) {
    const box = (await page.locator("#part").boundingBox())!;
    await page.mouse.move(box.x + box.width / 2 + x * box.height, box.y + (0.5 + y) * box.height, { steps });
  }

  test("it opens on more than 100,000 unknowns, bent and coloured by stress", async () => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.goto(`${isolated}model.html`);
    await shows("#solves", /^1$/);
    expect(await figure("#unknowns")).toBeGreaterThan(100_000);
    expect(await figure("#deflection")).toBeCloseTo(0.17, 1);
    await expect.poll(warmPixels, { timeout: 30_000 }).toBeGreaterThan(3000);
  });

  test("a click on the part pushes it there, with one solve", async () => {
    await page.getByLabel("Mesh").selectOption("Coarse");
    await shows("#status", "4,995 unknowns solved");
    const bent = await figure("#deflection");
    await moveTo(-0.12, -0.15); // High on the leg, where the part is stiff.
    await page.mouse.down();
    await shows("#solves", /^2$/);
    expect(await figure("#force")).toBe(1000);
    expect(await figure("#deflection")).toBeLessThan(bent / 4);
  });

  test("dragging on from there pulls it, with two more solves in all", async () => {
    await moveTo(0.45, -0.1, 5);
    await page.mouse.up();
    await shows("#force", "2,000 N");
    expect(await figure("#solves")).toBe(4);
  });

  test("dragging beside the part turns it, and solves nothing", async () => {
    const before = await colorsOf(page, "#part");
    await moveTo(0.6, -0.4);
    await page.mouse.down();
    await moveTo(0.3, -0.4);
    await page.mouse.up();
    expect(await colorsOf(page, "#part")).not.toEqual(before);
    expect(await figure("#solves")).toBe(4);
  });

  test("the modes are those that Node finds, and one can be shown and heard", async () => {
    await page.getByRole("button", { name: "Find the six lowest modes" }).click();
    await shows("#status", "Vibrating at");
    const part = bracket(4);
    const { values } = eigenpairs(part.stiffness(), { count: 6, mass: part.mass(), fixed: { indices: part.supports } });
    const labels = await page.locator("#modes button").allTextContents();
    expect(labels).toHaveLength(6);
    labels.forEach((label, k) =>
      expect(parseFloat(label.replace(",", ""))).toBeCloseTo(Math.sqrt(values[k]) / (2 * Math.PI), -0.5),
    );

    await page.evaluate(() => {
      const { start } = OscillatorNode.prototype;
      OscillatorNode.prototype.start = function () {
        document.body.dataset.heard = String(Math.round(this.frequency.value));
        start.call(this);
      };
    });
    await page.getByLabel("Hear it ring").check();
    await page.getByRole("button", { name: labels[2] }).click();
    await shows("#status", labels[2]);
    expect(`${await page.locator("body").getAttribute("data-heard")} Hz`).toBe(labels[2].replace(",", ""));
  });

  test("no figure of a load stands beside a mode", async () => {
    expect(await texts("#force", "#deflection", "#stress")).toEqual(["–", "–", "–"]);
  });

  test("a mode swings until it is stopped", async () => {
    await page.emulateMedia({ reducedMotion: "no-preference" });
    await page.locator("#modes button").first().click();
    const first = await colorsOf(page, "#part");
    await expect.poll(() => colorsOf(page, "#part")).not.toEqual(first);
    await press("Stop");
    await shows("#status", "stopped");
    expect(await colorsOf(page, "#part")).toEqual(await colorsOf(page, "#part"));
    await page.emulateMedia({ reducedMotion: "reduce" });
  });

  test("of two quick loads, only the second is ever called solved", async () => {
    const watched = page.evaluate(
      () =>
        new Promise((resolve) => {
          const text = (id: string) => document.getElementById(id)!.textContent;
          new MutationObserver(() => text("force") !== "–" && resolve([text("status"), text("force")])).observe(
            document.body,
            { subtree: true, childList: true },
          );
          for (const id of ["twist", "lift"]) document.getElementById(id)!.click();
        }),
    );
    expect(await watched).toEqual([expect.stringContaining("solved"), "1,082 N"]);
  });

  test("a load outlasts two quick changes of mesh, and one during meshing counts", async () => {
    await atOnce(["detail", "Very fine"], ["detail", "Medium"]);
    await shows("#status", /^3\d,\d+ unknowns solved/);
    expect(await figure("#force")).toBe(1082);
    await atOnce(["detail", "Coarse"], ["bend"]);
    await shows("#status", "4,995 unknowns solved");
    expect(await figure("#force")).toBe(1000);
  });

  test("a search for modes that ends after a later load leaves that load on show", async () => {
    await atOnce(["find-modes"], ["lift"]);
    await shows("#modes-status", "Found in");
    await shows("#force", "1,082 N");
    expect(await texts("#status")).toEqual([expect.stringContaining("solved")]);
    expect(await page.locator("#modes [aria-pressed=true]").count()).toBe(0);
  });

  test("the scale says when the stress exceeds it", async () => {
    const [stress, excess] = await texts("#stress", "#scale-excess");
    expect(parseFloat(stress!)).toBeGreaterThan(await figure("#scale-high"));
    expect(excess).toBe(`up to ${stress}`);
  });

  test("after a failed change of mesh nothing of the old mesh is on show, and the next load tries again", async () => {
    await page.evaluate(() => {
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function () {
        Worker.prototype.postMessage = postMessage;
        setTimeout(() => this.onerror!(new ErrorEvent("error", { message: "out of memory" })));
      };
    });
    await page.getByLabel("Mesh").selectOption("Medium");
    await shows("#error", "out of memory");
    expect(await texts("#unknowns", "#force")).toEqual(["–", "–"]);
    expect(await colorsOf(page, "#part")).toEqual({ warm: 0, cool: 0 });
    await press("Bend");
    await shows("#status", /^3\d,\d+ unknowns solved/);
    await page.getByLabel("Mesh").selectOption("Coarse");
    await shows("#status", "4,995 unknowns solved");
  });

  test("the keys turn it and load it, and the view can be reset", async () => {
    await press("Reset view");
    await page.locator("#part").focus();
    await page.keyboard.press("Home");
    const before = await colorsOf(page, "#part");
    await page.keyboard.press("ArrowLeft");
    expect(await colorsOf(page, "#part")).not.toEqual(before);
    await page.keyboard.press("Home");
    expect(await colorsOf(page, "#part")).toEqual(before);
    await page.keyboard.press("Shift+ArrowDown");
    await page.keyboard.press("Enter");
    await shows("#solves", /^2$/);
  });

  test("without its support it is a mechanism, which a pin restricts and the support ends", async () => {
    await press("Remove Top face");
    await shows("#status", "move in 6 ways");
    expect(await texts("#deflection")).toEqual(["–"]);
    await page.getByLabel("adds or removes a support").check();
    await page.locator("#part").press("Enter");
    await shows("#status", "move in 3 ways");
    await press("Remove Pin 1");
    await shows("#status", "move in 6 ways");
    await press("Restore the supports");
    await shows("#status", "unknowns solved");
    await page.getByLabel("loads it").check();
  });

  test("the frame buckles under the load that Node finds, and so does the shell", async () => {
    const { stiffness, geometricStiffness, load, supports } = frame(3, { bays: 1, divisions: 2 });
    const fixed = { indices: supports };
    const Kg = geometricStiffness(solve(stiffness(), load, { fixed }).x);
    const [factor] = buckling(stiffness(), Kg, { count: 1, fixed }).values;
    await atOnce(["structure", "Frame"], ["buckle"]);
    await shows("#status", `It buckles under ${Number((100 * factor).toPrecision(3)).toLocaleString("en")} kN`);
    await atOnce(["structure", "Shell"], ["buckle"]);
    await shows("#status", /It buckles under .* along its axis/);
    expect(await warmPixels()).toBeGreaterThan(500);
  });

  test("it fits a phone, where the picture stays in sight of the controls and lets a swipe scroll", async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    expect(await pageWidth(page)).toBe(360);
    await page.getByRole("button", { name: "Find the six lowest modes" }).scrollIntoViewIfNeeded();
    expect((await page.locator("#part").boundingBox())!.y).toBeGreaterThanOrEqual(0);

    const [status, top] = [await texts("#status"), await page.evaluate(() => scrollY)];
    const box = (await page.locator("#part").boundingBox())!;
    const touches = await page.context().newCDPSession(page);
    const touch = (type: "touchStart" | "touchMove", down: number) =>
      touches.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x: 180, y: box.y + box.height / 2 + down }] });
    await touch("touchStart", 0);
    for (const down of [10, 30, 60, 90]) await touch("touchMove", down);
    await touches.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect.poll(() => page.evaluate(() => scrollY), { timeout: 10_000 }).toBeLessThan(top);
    expect(await texts("#status")).toEqual(status);
  });
});
