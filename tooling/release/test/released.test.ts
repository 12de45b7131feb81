import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadPreconditioner } from "@ichol/auto";
import { loadFactor } from "@ichol/factor";
import * as kernelMachines from "@ichol/kernel-machines";
import { beforeAll, describe, expect, test } from "vitest";
import { fieldsOf, flagsOf } from "../src/released/commands.js";
import { compare } from "../src/released/compatibility.js";
import { behaviourOfFactor, behaviourOfModel, behaviourOfPreconditioner, laplacian } from "../src/released/saved.js";
import { root, writeFile } from "../src/workspace.js";

const released = join(root, "tooling/release/released");
const bin = join(root, "apps/cli/bin/ichol.js");

/** Recorded data, whose numbers may differ by the order in which a kernel adds. */
function readRounded(path: string) {
  const near = (value) => expect.closeTo(value, 11 - Math.ceil(Math.log10(1 + Math.abs(value))));
  return JSON.parse(readFileSync(path, "utf8"), (_, value) => (typeof value === "number" ? near(value) : value));
}

describe.each(readdirSync(released))("release %s", (version) => {
  const folder = join(released, version);
  const saved = (extension) => readdirSync(join(folder, "saved")).filter((name) => name.endsWith(extension));
  const { flags, fields } = JSON.parse(readFileSync(join(folder, "command.json"), "utf8"));

  test.each(saved(".factor"))("%s opens whole, and again after it is saved", (name) => {
    const path = join(folder, "saved", name);
    const factor = loadFactor(readFileSync(path));
    for (const each of [factor, loadFactor(factor.save())]) {
      expect(behaviourOfFactor(each)).toMatchObject(readRounded(`${path}.json`));
    }
  });

  test.each(saved(".preconditioner"))("%s opens whole", (name) => {
    const path = join(folder, "saved", name);
    const M = loadPreconditioner(readFileSync(path));
    expect(behaviourOfPreconditioner(M)).toMatchObject(readRounded(`${path}.json`));
  });

  test.each(saved(".model"))("%s opens whole, and predicts the same", (name) => {
    const path = join(folder, "saved", name);
    const model = kernelMachines.loadModel(readFileSync(path), name === "function.model" ? { kernel: laplacian } : {});
    expect(behaviourOfModel(kernelMachines, model)).toMatchObject(readRounded(`${path}.json`));
  });

  test.each(Object.keys(flags))("ichol %s keeps its flags", (command) => {
    const current = flagsOf(bin, command);
    expect(flags[command].filter((flag) => !current.includes(flag))).toEqual([]);
  });

  test.each(Object.keys(fields))("ichol %s keeps its JSON fields", (line) => {
    const current = fieldsOf(bin, line);
    expect(fields[line].filter((field) => !current.includes(field))).toEqual([]);
  });

  describe("its API", () => {
    const entries = readdirSync(join(folder, "api")).map((file) => file.replace(".api.md", ""));
    const before = (entry) => join(root, ".cache/released", version, `${entry}.d.ts`);
    const now = (entry) => join(root, "packages", `${entry.replace(".", "/dist/")}.d.ts`);
    let comparison;

    beforeAll(() => {
      for (const entry of entries) {
        const code = readFileSync(join(folder, "api", `${entry}.api.md`), "utf8").split(/^```.*/m)[1];
        writeFile(before(entry), `${code.replace(/["']@ichol\/([\w-]+)["']/g, '"./$1.index.js"')}export {};`);
      }
      comparison = compare([...entries.map(before), ...entries.map(now)]);
    });

    test.each(entries)("is only added to in %s", (entry) => {
      expect(comparison.modules(before(entry), now(entry))).toEqual([]);
    });
  });
});
