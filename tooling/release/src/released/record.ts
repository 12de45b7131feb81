// `tsx tooling/release/src/released/record.ts CLONE` records what the release that is built in CLONE promises: its API
// reports, flags and JSON fields, and small files that it saved. The tests hold every later version to them.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Dense from "@ichol/dense";
import type * as Gallery from "@ichol/gallery";
import type * as KernelMachines from "@ichol/kernel-machines";
import type * as Ichol from "ichol";
import { libraries, root, writeFile } from "../workspace.js";
import { commandLines, commandsOf, fieldsOf, flagsOf } from "./commands.js";
import { behaviourOfFactor, behaviourOfModel, behaviourOfPreconditioner, laplacian, points } from "./saved.js";

const clone = resolve(process.argv[2]);
const commit = execFileSync("git", ["rev-parse", "--short=7", "HEAD"], { cwd: clone, encoding: "utf8" }).trim();
const folder = join(root, "tooling/release/released", commit);
const write = (path: string, content: string | Uint8Array): void => writeFile(join(folder, path), content);
const load = <Library>(name: string): Promise<Library> =>
  import(pathToFileURL(join(clone, "packages", name, "dist/index.js")).href);

function recordApi(): void {
  for (const { shortName, publicEntries } of libraries) {
    for (const entry of publicEntries) {
      const report = join(clone, "packages", shortName, `${entry}.api.md`);
      if (existsSync(report)) write(`api/${shortName}.${entry}.api.md`, readFileSync(report));
    }
  }
}

function recordCommand(): void {
  const bin = join(clone, "apps/cli/bin/ichol.js");
  const flags = Object.fromEntries(commandsOf(bin).map((command) => [command, flagsOf(bin, command)]));
  const fields = Object.fromEntries(commandLines.map((line) => [line, fieldsOf(bin, line)]));
  write("command.json", `${JSON.stringify({ flags, fields }, undefined, 2)}\n`);
}

async function recordFactors(): Promise<void> {
  const { amd, cholesky, icfm, jacobi, levelFill, loadFactor, rcm, signed, stabilized } =
    await load<typeof Ichol>("ichol");
  const { icf, toColumnMatrix } = await load<typeof Dense>("dense");
  const { poisson2d, stokes, wathen } = await load<typeof Gallery>("gallery");
  const [grid, mesh, saddle] = [poisson2d(4), wathen(2), stokes(3)];
  const factors = {
    jacobi: jacobi(mesh),
    icfm: icfm(mesh, { fill: 1, ordering: rcm(), shift: 0.01 }),
    "icfm-single": icfm(mesh, { precision: "single" }),
    stabilized: stabilized(mesh, { fill: 1, intermediate: 1 }),
    signed: signed(saddle),
    "level-fill": levelFill(grid),
    "level-fill-single": levelFill(grid, { level: 1, precision: "single" }),
    cholesky: cholesky(mesh, { ordering: amd() }),
    "cholesky-indefinite": cholesky(saddle, { indefinite: true }),
    icf: icf(toColumnMatrix(grid), { fill: 2 }),
  };
  for (const [name, factor] of Object.entries(factors)) {
    write(`saved/${name}.factor`, factor.save());
    write(`saved/${name}.factor.json`, `${JSON.stringify(behaviourOfFactor(loadFactor(factor.save())))}\n`);
  }
}

async function recordPreconditioners(): Promise<void> {
  const { loadPreconditioner, prepare } = await load<typeof Ichol>("ichol");
  const { stokes, wathen } = await load<typeof Gallery>("gallery");
  const solvers = {
    icfm: prepare(wathen(2), { preconditioner: "icfm" }),
    "level-fill": prepare(wathen(2), { preconditioner: "level-fill" }),
    cholesky: prepare(wathen(2), { preconditioner: "cholesky" }),
    signed: prepare(stokes(3), { preconditioner: "signed" }),
  };
  for (const [name, solver] of Object.entries(solvers)) {
    const bytes = solver.savePreconditioner();
    const behaviour = behaviourOfPreconditioner(loadPreconditioner(bytes));
    write(`saved/${name}.preconditioner`, bytes);
    write(`saved/${name}.preconditioner.json`, `${JSON.stringify(behaviour)}\n`);
  }
}

async function recordModels(): Promise<void> {
  const library = await load<typeof KernelMachines>("kernel-machines");
  const labels = points.map((_, i) => 1 + (i % 3));
  const fits = {
    classifier: library.fitClassifier(points, labels, { gamma: 2, ridge: 0.01, scaleFeatures: true }),
    regression: library.fitRegression(points, labels, { kernel: "polynomial", degree: 2, offset: 1, ridge: 1 }),
    function: library.fitRegression(points, labels, { kernel: laplacian, ridge: 0.1 }),
  };
  for (const [name, { model }] of Object.entries(fits)) {
    write(`saved/${name}.model`, library.saveModel(model));
    write(`saved/${name}.model.json`, `${JSON.stringify(behaviourOfModel(library, model))}\n`);
  }
}

recordApi();
recordCommand();
await recordFactors();
await recordPreconditioners();
await recordModels();
