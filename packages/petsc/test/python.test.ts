import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const cwd = fileURLToPath(new URL("..", import.meta.url));

// .ci/run installs both and sets ICHOL_PETSC. mypy also demands an annotation on every function.
test.for(["flake8", "mypy"])("%s finds no fault in the driver", { timeout: 120_000 }, (program, { skip }) => {
  const { error, status, stdout } = spawnSync(program, ["src/python"], { cwd, encoding: "utf8" });
  skip(error !== undefined && !process.env.ICHOL_PETSC, `${program} is not installed`);
  expect(status, stdout).toBe(0);
});
