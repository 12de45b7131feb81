import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium, type Browser, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { buildApplications, type ServedSite, serveSite } from "../src/build/site.js";

const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));

/** The browser that `CHROMIUM` names, or else the first on the PATH. */
export const executablePath = process.env.CHROMIUM || onPath.find((path) => existsSync(path));

if (!executablePath)
  process.stderr.write("The site's browser tests are skipped: put chromium on the PATH, or its path in CHROMIUM.\n");

/** WebGL is drawn in software. */
const flags = ["--disable-gpu", "--enable-unsafe-swiftshader", "--disable-quic"];

/** A tab, with the list of its console errors, uncaught errors, failed responses and requests to other origins. */
async function openTab(browser: Browser) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], hasTouch: true });
  const page = await context.newPage();
  const faults: string[] = [];
  context.setDefaultTimeout(60_000);
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("response", (response) => response.status() >= 400 && faults.push(`missing: ${response.url()}`));
  context.on("request", (request) => {
    const origins = [request.url(), page.url()].map((url) => new URL(url).origin);
    if (!request.isNavigationRequest() && origins[0] !== origins[1]) faults.push(`elsewhere: ${request.url()}`);
  });
  return { page, faults };
}

export interface Visit {
  readonly page: Page;
  /** The site's address without the headers that threads need, and with them. */
  readonly plain: string;
  readonly isolated: string;
}

/** Builds and serves the site for a suite, and hands it a tab. Any fault in the tab fails the test that caused it. */
export function visitSite(
  receive: (visit: Visit) => void,
  buildMore?: (folder: string, base: string) => Promise<void>,
  base = "/",
): void {
  let folder: string,
    browser: Browser,
    faults: string[],
    servers: ServedSite[] = [];
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "ichol-site-"));
    await buildApplications(folder);
    await buildMore?.(folder, base);
    browser = await chromium.launch({ executablePath, args: flags });
    servers = [await serveSite(folder, { isolated: false, base }), await serveSite(folder, { isolated: true, base })];
    const tab = await openTab(browser);
    faults = tab.faults;
    receive({ page: tab.page, plain: servers[0].address, isolated: servers[1].address });
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(async () => {
    await Promise.all([browser, ...servers].map((each) => each?.close()));
    rmSync(folder, { recursive: true });
  });
}

/** How many pixels of an element are in the warm and in the cool colours of the palette. */
export async function colorsOf(page: Page, selector: string) {
  const png = (await page.locator(selector).screenshot()).toString("base64");
  return page.evaluate(async (png) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    const counts = { warm: 0, cool: 0 };
    for (let k = 0; k < data.length; k += 4) {
      if (Math.abs(data[k] - data[k + 2]) > 60) counts[data[k] > data[k + 2] ? "warm" : "cool"]++;
    }
    return counts;
  }, png);
}

export const pageWidth = (page: Page) => page.evaluate(() => document.documentElement.scrollWidth);

export interface TextFile {
  readonly name: string;
  readonly content: string;
}

/** Drops files on the page. */
export function drop(page: Page, ...files: TextFile[]) {
  return page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const { name, content } of files) dataTransfer.items.add(new File([content], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, files);
}

export const inkedPixels = (page: Page, selector: string) =>
  page.locator(selector).evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((value, k) => k % 4 === 3 && value > 0).length;
  });
