import { join } from "node:path";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { chapters } from "../src/build/chapters.js";
import { buildManual } from "../src/build/manual.js";
import { buildReference } from "../src/build/reference.js";
import { executablePath, pageWidth, visitSite } from "./browser.js";

/** The pages of the first release, to which readers may have saved links. */
const released = `architecture cholesky choosing cli coming-from formats getting-started kernel-machines level-fill
  limited-memory optimization orderings packaging past-one-machine performance plugins saddle-point sdp solvers
  troubleshooting readme contributing package-ichol package-io package-cli`.split(/\s+/);

async function buildWholeManual(folder: string, base: string): Promise<void> {
  await buildReference(join(folder, "api"));
  await buildManual(folder, base);
}

describe.skipIf(!executablePath)("the manual in Chromium", () => {
  let page: Page, plain: string;
  // It is built for a path, as on a host that serves many projects.
  visitSite((visit) => ({ page, plain } = visit), buildWholeManual, "/projects/ichol/");

  const download = async (name: string) => (await page.request.get(`${plain}manual/${name}.html`)).text();

  test("the playground leads to the manual, which is ordered from start to reference, and back", async () => {
    await page.goto(`${plain}#problem=wathen&size=2`);
    await page.getByRole("link", { name: "Manual" }).click();
    await page.waitForURL(/manual\/getting-started\.html$/);
    const groups = await page.locator(".VPSidebar h2").allTextContents();
    expect(groups).toEqual([
      "Guide",
      "Examples",
      "Reference",
      "Methods",
      "Applications",
      "Figures",
      "Project",
      "Packages",
    ]);
    await page.locator("main a[href*=troubleshooting]").first().click();
    await page.getByRole("heading", { name: "When it fails" }).waitFor();
    await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Playground" }).click();
    await page.getByRole("button", { name: "Solve" }).waitFor();
  });

  test("the search finds a subject, and opens its page", async () => {
    await page.goto(`${plain}manual/`);
    await page.waitForURL(/getting-started/, { waitUntil: "networkidle" });
    await page.getByRole("button", { name: "Search" }).click();
    await page.locator("#localsearch-input").fill("nested dissection");
    await page.locator("a.result[href*='/orderings.html']").first().click();
    await page.locator("main h1", { hasText: "Orderings" }).waitFor();
  });

  test.each([
    ["fixed", "fixed-values"],
    ["shell", "structures"],
    ["buckling", "modes"],
    ["variance", "statistics"],
  ])("a search for %s finds the guide's page first", async (word, name) => {
    await page.getByRole("button", { name: "Search" }).click();
    await page.locator("#localsearch-input").fill(word);
    const first = page.locator("a.result", { has: page.locator("mark", { hasText: word }) }).first();
    expect(await first.getAttribute("href")).toContain(`/${name}.html`);
    await page.keyboard.press("Escape");
  });

  test("the folders work without their slash, and a name leads to its page in the API reference", async () => {
    await page.goto(`${plain}api`);
    await page.getByRole("heading", { name: "ichol API" }).waitFor();
    await page.goto(`${plain}manual`);
    await page.waitForURL(/getting-started/, { waitUntil: "networkidle" });
    await page.locator("main").getByRole("link", { name: "solve", exact: true }).first().click();
    await page.getByRole("heading", { name: "Function solve" }).waitFor();
  });

  test("no example imports a name that the install from git lacks", async () => {
    const pages = (await Promise.all(chapters.map(({ name }) => download(name)))).join("");
    const imported = Array.from(pages.matchAll(/> ?&quot;(@?ichol\/[\w/-]+)&quot;/g), ([, name]) => name);
    expect(imported).toContain("ichol/sdp");
    expect(imported.filter((name) => name.startsWith("@") || name.endsWith("internal"))).toEqual([]);
  });

  test("the released addresses stand, and the links of each built page lead to pages and headings", async () => {
    const names = [...new Set([...released, ...chapters.map(({ name }) => name)])];
    const pages = new Map(await Promise.all(names.map(async (name) => [name, await download(name)] as const)));
    expect(names.filter((name) => !pages.get(name)!.includes("<h1"))).toEqual([]);
    const links = names.flatMap((name) =>
      [...pages.get(name)!.matchAll(/<a href="(?:\.\/([\w-]+)\.html)?(?:#([^"]+))?"/g)].map(
        ([, target = name, anchor = "app"]) => ({ name, target, anchor: decodeURIComponent(anchor) }),
      ),
    );
    expect(links.length).toBeGreaterThan(50);
    expect(links.filter(({ target, anchor }) => !pages.get(target)?.includes(`id="${anchor}"`))).toEqual([]);
  });

  test("an example that is a file shows its name", async () => {
    expect(await download("plugins")).toMatch(/<p class="file-name">[\w-]+\.\w+<\/p>/);
    expect(await download("example-bracket")).toContain('<p class="file-name">examples/bracket.ts</p>');
  });

  test("on a phone a wide table scrolls, with a shadow at its edge, and the page does not", async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    await page.goto(`${plain}manual/performance.html`);
    expect(await pageWidth(page)).toBe(360);
    const backgrounds = await page
      .locator("main table")
      .evaluateAll((tables) =>
        tables.filter((t) => t.scrollWidth > t.clientWidth).map((t) => getComputedStyle(t).backgroundImage),
      );
    expect(backgrounds[0]).toContain("gradient");
  });
});
