import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { Program } from "assemblyscript";
import type { Transform } from "assemblyscript/transform";
import { findLayouts, type Layout } from "./records.js";

const flags = [
  // -O3 takes three times as long, and its further passes repeat what an engine's own compiler does.
  ["-O2", "--noAssert", "--uncheckedBehavior", "always"],
  // With no address below 1024 in use, a constant offset becomes part of its load or store.
  ["--lowMemoryUnused"],
  ["--enable", "simd,threads"],
  ["--runtime", "stub", "--use", "abort="],
  ["--importMemory", "--noExportMemory", "--initialMemory", "1", "--maximumMemory", "65536"],
].flat();

/** TypeScript's parser, and so the linter, allows no decorator on a function: a doc comment ends in `@inline` instead. */
function withDecorators(source: string): string {
  return source.replace(/@inline(\s*)\*\//g, "$1*/ @inline");
}

/** The compiler finds only relative imports, so `@ichol/NAME/assembly` becomes the path of that package's entry file. */
function withPaths(source: string, path: string, packages: string): string {
  return source.replace(/from "@ichol\/([\w-]+)\/assembly"/g, (_, name: string) => {
    return `from "${relative(dirname(path), join(packages, name, "assembly/index")).replaceAll("\\", "/")}"`;
  });
}

export interface Compiled {
  readonly binary: Uint8Array<ArrayBuffer>;
  /** The files that were read: the entry, the others of its package, and then those of other packages. */
  readonly sources: readonly string[];
  readonly layouts: ReadonlyMap<string, Layout>;
}

/**
 * Compiles one AssemblyScript entry to a module that imports its memory and nothing else. A `fused` one may use the
 * multiply-add of relaxed SIMD.
 */
export async function compile(entry: string, baseDir: string, fused = false): Promise<Compiled> {
  const { main } = await import("assemblyscript/asc");
  const relaxed = fused ? ["--enable", "relaxed-simd"] : [];
  const [own, others]: string[][] = [[], []];
  const written = new Map<string, string | Uint8Array>();
  const ownFolder = `${relative(baseDir, entry).split(/[\\/]/)[0]}/`;
  let layouts = new Map<string, Layout>();
  let program: Program;
  const inspector = {
    afterInitialize: (initialized: Program) => void (program = initialized),
    afterCompile: () => void (layouts = findLayouts(program, ownFolder)),
  };
  const { error, stderr } = await main(
    [relative(baseDir, entry), "--baseDir", baseDir, "--outFile", "binary", "--textFile", "text", ...flags, ...relaxed],
    {
      readFile(name, folder) {
        const path = resolve(folder, name);
        if (!existsSync(path)) return null;
        const source = readFileSync(path, "utf8");
        if (path.endsWith(".ts")) (path.startsWith(dirname(entry)) ? own : others).push(source);
        return withDecorators(withPaths(source, path, baseDir));
      },
      transforms: [inspector as unknown as Transform],
      writeFile: (name, contents) => void written.set(name, contents),
    },
  );
  if (error) throw new Error(`${entry}: ${error.message}\n${stderr.toString()}`);
  if (/^\s*\((data|start) /m.test(String(written.get("text")))) {
    throw new Error(
      `${entry}: kernels share one memory, so none may own static data. Use no strings, arrays, "new", or Math.exp, log and pow.`,
    );
  }
  return { binary: Uint8Array.from(written.get("binary") as Uint8Array), sources: [...own, ...others], layouts };
}
