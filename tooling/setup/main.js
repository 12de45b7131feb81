// The root's npm scripts. This folder is plain JavaScript because it runs before anything is installed.
// It installs, and then leaves it to turbo to decide what is stale: turbo.json has the tasks and their inputs.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { install, installPnpm, pnpm } from "./install.js";
import { attempt, cache, root, run, tool } from "./run.js";

const callersFolder = process.env.INIT_CWD ?? process.cwd();
const turbo = [tool("turbo"), "run", "--ui=stream"];

/** Brings tasks up to date, and prints nothing unless one fails. */
function make(...tasks) {
  run([...turbo, ...tasks, "--output-logs=errors-only"], { output: "on-failure" });
}

/** Runs the checks and the tests, and counts a failure outside the tests as one test. */
function test(args, checks = []) {
  const report = join(cache, "test-report.json");
  rmSync(report, { force: true });
  const all = ["//#git-package", "//#types", "//#lint", "//#format", "//#boundaries", ...checks];
  const checked = attempt([...turbo, ...all, "--output-logs=errors-only", "--continue=dependencies-successful"]);
  // Arguments would change the hashes of the tasks that it depends on, which have just run.
  const tested = attempt([...turbo, "//#vitest", "--only", "--log-prefix=none", "--", ...args]);
  const { numPassedTests = 0, numFailedTests = 0 } = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")) : {};
  const failed = Math.max(numFailedTests, Number(tested !== 0)) + Number(checked !== 0);
  console.log(`${numPassedTests} passed, ${failed} failed`);
  process.exitCode = Number(failed > 0);
}

const tasks = {
  start(args) {
    make("@ichol/cli#build");
    const command = args.length > 0 ? args : ["solve", "gallery:poisson3d:50"];
    run([process.execPath, join(root, "apps/cli/bin/ichol.js"), ...command], { cwd: callersFolder });
  },
  test,
  // CI also builds the site as it is published.
  ci: (args) => test(args, ["@ichol/site#build"]),
  kernels: () => make("ichol#workers"),
  build: () => make("//#git-package"),
  prepare: () => make("//#git-package"),
  bench(args) {
    make("ichol#build", "@ichol/cli#build");
    // Without the root's paths, imports reach the built packages. tsx would slow the sources by naming every closure.
    run([tool("tsx"), "--tsconfig", "tsconfig.base.json", "tooling/bench/src/main.ts", ...args]);
  },
  site(args) {
    if (args.join() === "build") return make("@ichol/site#build");
    make("ichol#workers");
    run([...pnpm, "--filter=@ichol/site", ...(args.length > 0 ? args : ["start"])]);
  },
  runtimes(args) {
    make("//#git-package");
    run([tool("tsx"), "tooling/release/src/runtimes/main.ts", ...args]);
  },
  api() {
    make("//#declarations");
    run([tool("vitest"), "run", "tooling/release/test/api.test.ts", "apps/site/test/options-page.test.ts", "--update"]);
  },
  pnpm: (args) => run([...pnpm, ...args]),
};

const [task, ...args] = process.argv.slice(2);
// npm runs `prepare` to install from a git URL. pnpm runs it too, in the middle of the installation below.
if (task !== "prepare" || !process.env.npm_config_user_agent?.startsWith("pnpm")) {
  if (task === "pnpm" && ["install", "add", "remove", "update"].includes(args[0]))
    installPnpm(); // The lockfile may be stale.
  else install(["start", "kernels", "build", "prepare"].includes(task) ? "build" : "all");
  tasks[task](args);
}
