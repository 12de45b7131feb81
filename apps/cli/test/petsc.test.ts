import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { elasticity3d } from "@ichol/gallery";
import { writeMatrix } from "@ichol/io";
import { describe, expect, it } from "vitest";
import { hasPetsc, installations } from "../../../packages/petsc/test/installed.js";
import { bin, folderWith } from "./harness.js";

it.each([
  ["--ranks 2", /--ranks needs --engine petsc/],
  ["--engine petsc --fill 3", /--fill does not apply.*--petsc-options/],
  ["--engine petsc --launcher 'srun", /quote that is not closed/],
  ["--engine petsc --python ./none", /python3-petsc4py-real.*--python/],
])("solve %s is refused", async (flags, message) => {
  expect(await folderWith().refusal(`solve gallery:poisson2d:3 ${flags}`)).toMatch(message);
});

describe.skipIf(!hasPetsc)("solve --engine petsc", { timeout: 120_000 }, () => {
  /** A name that a shell would take apart. */
  const scratch = "a b; $(c)";
  const flags = ["--engine", "petsc", "--ranks", "2", "--scratch", scratch, "--out", "x.txt"];

  function setUp() {
    const folder = folderWith({ "x.txt": "earlier" });
    mkdirSync(join(folder.path, scratch));
    const processes = () =>
      spawnSync("ps", ["-A", "-ww", "-o", "pid=,args="], { encoding: "utf8" })
        .stdout.split("\n")
        .filter((line) => line.includes(join(folder.path, scratch)));
    const leftOver = () => [...processes(), ...readdirSync(join(folder.path, scratch))];
    return { ...folder, processes, leftOver };
  }

  it("prints the JSON of solve, writes x, and lets PETSc's options choose the method", async () => {
    const { json, read, leftOver } = setUp();
    const record = await json([
      "solve",
      "gallery:poisson2d:9",
      "--rhs",
      "row-sums",
      "--petsc-options",
      "-pc_type jacobi",
      ...flags,
    ]);
    expect(record).toMatchObject({
      status: "converged",
      engine: "petsc",
      ranks: 2,
      preconditioner: { name: "jacobi" },
    });
    expect(read("x.txt").trim().split("\n").map(Number)).toEqual(Array(81).fill(expect.closeTo(1, 6)));
    expect(leftOver()).toEqual([]);
  });

  it.each(installations)("takes --fixed and --coordinates on $name", async ({ python }) => {
    const nodes = Array.from({ length: 64 }, (_, k) => [k % 4, (k >> 2) % 4, k >> 4].join());
    const fixed = Array.from({ length: 48 }, (_, i) => `0.25,${i}`);
    const { json, read } = folderWith({
      xyz: `x,y,z\n${nodes.join("\n")}\n`,
      fixed: `value,dof\n${fixed.join("\n")}\n`,
      b: "0\n".repeat(192),
    });
    const engine = ["--engine", "petsc", "--ranks", "2", ...(python ? ["--python", python] : [])];
    const files = "--rhs b --fixed fixed --coordinates xyz --out x.txt".split(" ");
    const record = await json(["solve", "-", ...files, ...engine], {
      input: await writeMatrix(elasticity3d(3, { clamped: false })),
    });
    expect(record).toMatchObject({ status: "converged", preconditioner: { name: "gamg" } });
    // With no load, the solid follows its supports.
    expect(read("x.txt").trim().split("\n").map(Number)).toEqual(Array(192).fill(expect.closeTo(0.25, 6)));
  });

  it("says what to install when the launcher is missing", async () => {
    const { refusal, leftOver } = setUp();
    expect(await refusal(["solve", "gallery:poisson2d:3", "--launcher", "./none", ...flags])).toMatch(
      /openmpi-bin.*--launcher/,
    );
    expect(leftOver()).toEqual([]);
  });

  it.each([
    ["the user interrupts", [null, "SIGINT"]],
    ["a rank dies", [2, null]],
  ])("leaves no process and no file, and the earlier output whole, when %s", async (_, ending) => {
    const { path, read, processes, leftOver } = setUp();
    const endless = "-ksp_type richardson -ksp_richardson_scale 1e-9 -pc_type none -ksp_monitor";
    const words = ["solve", "gallery:poisson2d:300", "--max-iterations", "1e9", "--petsc-options", endless, ...flags];
    const child = spawn(process.execPath, [bin, ...words], { cwd: path });
    await once(child.stderr, "data"); // The monitor's first line.
    if (ending[1]) child.kill("SIGINT");
    else process.kill(parseInt(processes().findLast((line) => !line.includes("mpiexec"))!), "SIGKILL");
    expect(await once(child, "close")).toEqual(ending);
    expect([leftOver(), read("x.txt")]).toEqual([[], "earlier"]);
  });
});
