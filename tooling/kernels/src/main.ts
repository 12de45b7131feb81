// Compiles the kernels, embeds the Python files and bundles the workers of the packages that are named, or of all, into
// their src/generated. With --workers it leaves out the kernels. It is bundled before it runs, because a TypeScript
// loader would spend seconds rewriting the compiler that it imports.
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { compile } from "./compile.js";
import { embed } from "./embed.js";
import { embedPython } from "./python.js";
import { embedWorker } from "./workers.js";

const packages = fileURLToPath(new URL("../../../packages", import.meta.url));

/** Each thread spends a second or two loading the compiler, which pays only from about so many kernels on. */
const kernelsPerThread = 10;

interface Entry {
  readonly owner: string;
  readonly name: string;
  readonly path: string;
}

function findEntries(owners: readonly string[], subfolder: string, suffix: string): Entry[] {
  return owners.flatMap((owner) => {
    const folder = join(packages, owner, subfolder);
    const files = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
    const entries = files.filter((file) => file.endsWith(suffix));
    return entries.map((file) => ({ owner, name: basename(file, suffix), path: join(folder, file) }));
  });
}

function writeGenerated(owner: string, file: string, content: string | Uint8Array): void {
  const folder = join(packages, owner, "src/generated");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, file), content);
}

async function buildKernels(kernels: readonly Entry[]): Promise<void> {
  for (const { owner, name, path } of kernels) {
    const compiled = await compile(path, packages);
    const { binary, sources } = compiled;
    // An entry that says so is compiled twice, and a runtime that has a fused multiply-add takes the second.
    const fused = sources[0].includes("@fused") ? await compile(path, packages, true) : undefined;
    writeGenerated(owner, `${name}.wasm`, binary);
    writeGenerated(owner, `${name}.ts`, embed(name, compiled, fused?.binary));
    console.error(`Compiled ${owner}/${name}: ${binary.length} bytes`);
  }
}

async function buildKernelsOnThreads(kernels: readonly Entry[]): Promise<void> {
  const length = Math.min(availableParallelism(), Math.ceil(kernels.length / kernelsPerThread));
  const shares = Array.from({ length }, (_, thread) => kernels.filter((_, k) => k % length === thread));
  await Promise.all(shares.map((share) => once(new Worker(new URL(import.meta.url), { workerData: share }), "exit")));
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({ options: { workers: { type: "boolean" } }, allowPositionals: true });
  const owners = positionals.length > 0 ? positionals : readdirSync(packages);
  if (!values.workers) await buildKernelsOnThreads(findEntries(owners, "assembly", ".kernel.ts"));
  for (const { owner, name, path } of findEntries(owners, "src", ".py")) {
    writeGenerated(owner, `${name}-python.ts`, embedPython(name, path));
  }
  // The worker of wasm comes first, since the others hold it.
  const inOrder = owners.toSorted((a, b) => Number(b === "wasm") - Number(a === "wasm"));
  for (const { owner, name, path } of findEntries(inOrder, "src", ".worker.ts")) {
    writeGenerated(owner, `${name}-worker.ts`, embedWorker(name, path, join(packages, "../tsconfig.json")));
  }
}

await (isMainThread ? main() : buildKernels(workerData as Entry[]));
