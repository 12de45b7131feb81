import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { siteFolder } from "./folders.js";

/**
 * Builds the manual into the folder `manual` of a site that will be served at the path `base`. Names link to the
 * site's API reference, if that has been built. VitePress runs in a process of its own, because it changes `NODE_ENV`.
 */
export async function buildManual(siteDir: string, base = "/"): Promise<void> {
  const vitepress = join(siteFolder, "node_modules/vitepress/bin/vitepress.js");
  const outDir = join(siteDir, "manual");
  const flags = ["--outDir", outDir, "--base", `${base}manual/`];
  const env = { ...process.env, ICHOL_API_FOLDER: join(siteDir, "api") };
  await promisify(execFile)(process.execPath, [vitepress, "build", join(siteFolder, "src/manual"), ...flags], { env });
  const redirect =
    '<!doctype html><link rel="icon" href="data:,"><meta http-equiv="refresh" content="0; url=getting-started.html">';
  writeFileSync(join(outDir, "index.html"), redirect);
}
