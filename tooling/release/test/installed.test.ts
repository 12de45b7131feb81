import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { buildSync, transformSync } from "esbuild";
import { publint } from "publint";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { pages } from "../src/examples.js";
import { createProject, install, runIn } from "../src/projects.js";
import { libraries, published, root, specifierOf, writeFile } from "../src/workspace.js";

const scratch = mkdtempSync(join(tmpdir(), "ichol-"));
const ways = ["git", "tarballs"] as const;
const node = (folder, ...args) => runIn(folder, process.execPath, ...args);
const tsc = join(root, "node_modules/typescript/bin/tsc");
const solving = "const { x } = solve(fromDense([[4, 1], [1, 3]]), [6, 7]); console.log(x[1].toFixed(6));";
const entries = libraries.flatMap((library) => library.publicEntries.map((entry) => specifierOf(library, entry)));

beforeAll(() => Promise.all(ways.map((way) => install(way, scratch, ["mathjs", "ml-matrix", "@types/node"]))));
afterAll(() => rmSync(scratch, { recursive: true }));

describe("tarballs", () => {
  const project = join(scratch, "tarballs");

  test.each(published)("$name has a README and a licence, and passes publint", async ({ name, tarball }) => {
    expect(readdirSync(join(project, "node_modules", name))).toEqual(expect.arrayContaining(["README.md", "LICENSE"]));
    const pack = { tarball: Uint8Array.from(readFileSync(join(scratch, tarball))).buffer };
    expect((await publint({ pack, level: "warning" })).messages).toEqual([]);
  });

  test.each(libraries)("$name has the right types for every resolver", async ({ tarball }) => {
    const analysis = await checkPackage(createPackageFromTarballData(readFileSync(join(scratch, tarball))));
    expect(analysis).toMatchObject({ types: { kind: "included" }, problems: [] });
  });

  test("ichol/NAME exports the very values of @ichol/NAME", async () => {
    const script = `for (const entry of ${JSON.stringify(entries)}) {
      for (const load of [require, (name) => import(name)]) {
        Promise.all([load(entry), load(entry.replace("@", ""))]).then(([a, b]) => assert.deepStrictEqual({ ...a }, { ...b }));
      }
    }`;
    expect(await node(project, "--input-type=commonjs", "-e", script)).toBe("");
  });

  test("the orderings run with only their own dependencies", async () => {
    const orderings = libraries.find(({ name }) => name === "@ichol/orderings");
    const needed = libraries.filter(({ name }) => [orderings.name, ...orderings.dependencies].includes(name));
    const alone = join(scratch, "orderings");
    await createProject(alone, Object.fromEntries(needed.map(({ name, tarball }) => [name, join(scratch, tarball)])));
    const path = "{ n: 3, start: Int32Array.of(0, 1, 2, 4), neighbors: Int32Array.of(2, 2, 0, 1) }";
    expect(await node(alone, "-p", `require("@ichol/orderings").rcm().order(${path})[1]`)).toBe("2\n");
  });
});

describe.each(ways)("installed from %s", (way) => {
  const project = join(scratch, way);
  const write = (path, text) => writeFile(join(project, path), text);
  const subpaths = entries.map((entry) => entry.replace("@", ""));

  test.each([
    ["mjs", (entry) => `(await import("${entry}"))`],
    ["cjs", (entry) => `require("${entry}")`],
  ])("every entry loads in a .%s file, with one copy of each module", async (extension, load) => {
    const same = `console.log(${load("ichol/core")}.IcholError === IcholError, ${load("ichol/auto")}.solve === solve);`;
    const program = `const { fromDense, IcholError, solve } = ${load("ichol")}; ${solving} ${same}`;
    write(`all.${extension}`, `${subpaths.map(load).join(";")}; ${program}`);
    expect(await node(project, `all.${extension}`)).toBe("2.000000\ntrue true\n");
  });

  test("the manifest resolves, as tools expect", async () => {
    expect(await node(project, "-p", 'require("ichol/package.json").version')).toMatch(/^\d+\.\d+/);
  });

  test("every entry has types, for import and require", async () => {
    const imports = subpaths.map((entry, k) => `export * as entry${k} from "${entry}";`).join("\n");
    for (const extension of ["mts", "cts"]) write(`typed.${extension}`, imports);
    const flags = ["--ignoreConfig", "--strict", "--noEmit", "--skipDefaultLibCheck", "--module", "node16"];
    expect(await node(project, tsc, ...flags, "typed.mts", "typed.cts")).toBe("");
  });

  test("an error from the copy that require loads is an IcholError of the copy that import loads", async () => {
    const script = `import("ichol").then(({ IcholError }) => {
      try { require("ichol").fromDense([[1, 2]]); } catch (error) {
        console.log(error.constructor === IcholError, error instanceof IcholError, new Error() instanceof IcholError);
      }
    });`;
    expect(await node(project, "--input-type=commonjs", "-e", script)).toBe("false true false\n");
  });

  test("the command converges", async () => {
    const printed = await runIn(project, "npx", "--offline", "ichol", "solve", "gallery:poisson2d:50", "--json");
    expect(JSON.parse(printed).status).toBe("converged");
  });

  test("a Vite app builds and solves with no configuration", async () => {
    write("app/index.html", '<script type="module" src="./main.js"></script>');
    write(
      "app/main.js",
      `import { fromDense, solve } from "ichol"; import { readMatrix } from "ichol/io"; globalThis.read = readMatrix; ${solving}`,
    );
    const { output } = await build({ root: join(project, "app"), configFile: false, logLevel: "error" });
    const entry = join(project, "app/dist", output.find(({ isEntry }) => isEntry).fileName);
    const page = "globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };";
    expect(await node(project, "--input-type=module", "-e", `${page} await import(process.argv[1]);`, entry)).toBe(
      "2.000000\n",
    );
  });

  test("a bundle for workerd imports each of its kernels as a file", () => {
    const stdin = { contents: 'export { solve } from "ichol";', resolveDir: project };
    const options = { stdin, bundle: true, format: "esm", conditions: ["workerd"], external: ["*.wasm"], write: false };
    const { text } = buildSync(options).outputFiles[0];
    expect(text).toContain('from "./vector.wasm"');
    expect(new Set(text.match(/(?<=Kernels\d* = \{\s+text: )\S{2}/g))).toEqual(new Set(['""']));
  });

  function bundle(contents: string): Uint8Array {
    const options = {
      stdin: { contents, resolveDir: project },
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    };
    return buildSync(options).outputFiles[0].contents;
  }

  test.each([
    [1_000, 'export { IcholError } from "ichol";'],
    [15_000, 'export { rcm } from "ichol";'],
    [35_000, 'export { icfm, cg } from "ichol";'],
    [72_000, 'export { lu } from "ichol";'],
    [108_000, 'export { cholesky } from "ichol";'],
    [285_000, 'export { solve } from "ichol";'],
  ])("a browser bundle is under %i bytes gzipped: %s", (limit, contents) => {
    expect(gzipSync(bundle(contents)).length).toBeLessThan(limit);
  });

  // Every factor carries the code for 2 × 2 pivots and null vectors, which takes this bundle past its target.
  test.fails("a browser bundle of icfm and cg meets its target of 30000 bytes gzipped", () => {
    expect(gzipSync(bundle('export { icfm, cg } from "ichol";')).length).toBeLessThan(30_000);
  });

  test("a bundle of icfm, cg and cholesky has nothing of the matrices that are not symmetric", () => {
    const general = /BiCGSTAB|LU factorization|use leastSquares/;
    expect(new TextDecoder().decode(bundle('export { solve } from "ichol";'))).toMatch(general);
    expect(new TextDecoder().decode(bundle('export { icfm, cg, cholesky } from "ichol";'))).not.toMatch(general);
  });
});

describe("the manual", () => {
  /** A package's README imports `@ichol/NAME`, which only the tarballs install. The site shows it as `ichol/NAME`. */
  const codeFor = (page, way, code) =>
    way === "git" && /^(packages|apps)\//.test(page.path) ? code.replaceAll('"@ichol/', '"ichol/') : code;
  const folderOf = (page, way) => join(scratch, way, "examples", page.path.replaceAll("/", "-"));

  beforeAll(() => {
    for (const page of pages) {
      for (const { file, language, line, code } of page.examples) {
        if (!file && language !== "ts") continue;
        for (const way of ways)
          writeFile(join(folderOf(page, way), file ?? `line-${line}.ts`), codeFor(page, way, code));
      }
    }
  });

  test("its examples compile as strict TypeScript", async () => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      allowJs: true,
      skipDefaultLibCheck: true,
      module: "NodeNext",
      target: "ES2022",
      types: ["node"],
    };
    const project = join(scratch, "tarballs");
    writeFile(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["examples/**/*.ts"] }));
    expect(await node(project, tsc)).toBe("");
  });

  async function runExamples(page, way) {
    const folder = folderOf(page, way);
    mkdirSync(folder, { recursive: true });
    for (const { language, code, line } of page.examples.filter(({ file }) => !file)) {
      if (language === "ts" || language === "js") {
        writeFile(join(folder, `line-${line}.mjs`), transformSync(codeFor(page, way, code), { loader: "ts" }).code);
        await expect(node(folder, `line-${line}.mjs`)).resolves.not.toMatch(/\bNaN\b/);
      } else if (language === "sh") {
        // The commands that set up or test the repository are what is running this test.
        const commands = code.replace(/^npm start --/gm, "ichol").replace(/^npm .*/gm, "");
        await runIn(join(scratch, way), "sh", "-ec", `cd "$0"\n${commands}`, folder);
      }
    }
  }

  test.each(pages.filter(({ examples }) => examples.length > 0))("the examples of $path run", async (page) => {
    await Promise.all(ways.map((way) => runExamples(page, way)));
  });

  test("its links lead to files", () => {
    const broken = pages.flatMap(({ path, links }) =>
      links.filter((link) => !existsSync(join(root, dirname(path), link))).map((link) => `${path}: ${link}`),
    );
    expect(broken).toEqual([]);
  });
});
