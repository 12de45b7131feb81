import { readVectors } from "@ichol/io";
import { readFileSync } from "node:fs";
import { drop, type TextFile, type Visit } from "./browser.js";

/** What a visitor does in the playground. */
export function playgroundOf(visit: () => Visit) {
  const page = () => visit().page;
  const text = (selector: string) => page().locator(selector).textContent();
  const field = (label: string) => page().locator("#settings").getByLabel(label, { exact: true });
  const valueOf = (label: string) => field(label).inputValue();
  const press = (name: string) => page().getByRole("button", { name, exact: true }).click();
  const idle = () => page().locator("#results[aria-busy=false]").waitFor();
  const shows = (selector: string, hasText: string | RegExp) => page().locator(selector, { hasText }).waitFor();

  /** Loads the playground anew, as a link that is followed from elsewhere would. */
  async function open(link: string, site = visit().plain) {
    await page().goto("about:blank");
    await page().goto(`${site}#${link}`);
    await idle();
  }

  async function lastRun() {
    const headings = await page().locator("table:has(#runs) thead th").allTextContents();
    const cells = await page().locator("#runs tr:last-child > *").allTextContents();
    const [Run, b] = await page().locator("#runs tr:last-child th > *").allTextContents();
    const figures = Object.fromEntries(headings.map((heading, k) => [heading.trim(), cells[k]]));
    return { ...figures, Run, b: b?.replace("b = ", "") } as Record<string, string>;
  }

  async function run(button = "Solve") {
    await press(button);
    await idle();
    return lastRun();
  }

  async function choose(name: string, content: string | Uint8Array, input = "#file") {
    await page().setInputFiles(input, { name, mimeType: "text/plain", buffer: Buffer.from(content) });
    await idle();
  }

  async function dropFiles(...files: TextFile[]) {
    await drop(page(), ...files);
    await idle();
  }

  async function downloadX() {
    const [download] = await Promise.all([page().waitForEvent("download"), press("Download x")]);
    return Array.from((await readVectors(readFileSync(await download.path())))[0]);
  }

  async function copiedLink() {
    await page().locator("#copy-link").click();
    return new URL(await page().evaluate(() => navigator.clipboard.readText())).hash.slice(1);
  }

  return { text, field, valueOf, press, idle, shows, open, lastRun, run, choose, dropFiles, downloadX, copiedLink };
}
