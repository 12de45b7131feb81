// Builds the site into `dist`. With `--serve` it then serves that folder until it is stopped.
import { join, posix } from "node:path";
import { parseArgs } from "node:util";
import { siteFolder } from "./folders.js";
import { buildManual } from "./manual.js";
import { buildReference } from "./reference.js";
import { buildApplications, serveSite } from "./site.js";

const { values } = parseArgs({ options: { serve: { type: "boolean" }, base: { type: "string", default: "/" } } });
const base = posix.join("/", values.base, "/");
const output = join(siteFolder, "dist");

console.log("Building the playground…");
await buildApplications(output);
console.log("Building the API reference…");
await buildReference(join(output, "api"));
console.log("Building the manual…");
await buildManual(output, base);

if (values.serve) {
  const { address } = await serveSite(output, { isolated: true, base });
  console.log(`The site is at ${address}\nCtrl+C stops the server.`);
} else console.log(`The site is in ${output}`);
