import { expect, test } from "vitest";
import { cpuQuota } from "../src/quota.js";

test.each([
  ["0::/\n", { "cpu.max": "250000 100000\n" }, 2],
  ["0::/\n", { "cpu.max": "max 100000\n" }, Infinity],
  ["0::/pod/job\n", { "pod/cpu.max": "300000 100000\n", "pod/job/cpu.max": "800000 100000\n" }, 3],
  ["0::/\n", { "cpu.max": "20000 100000\n" }, 1],
  [
    "5:cpuset:/\n4:cpu,cpuacct:/docker/1\n",
    { "cpu/cpu.cfs_quota_us": "400000\n", "cpu/cpu.cfs_period_us": "100000\n" },
    4,
  ],
  ["4:cpu:/\n", { "cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n" }, Infinity],
  [undefined, {}, Infinity],
])("the groups %j with %j allow %d CPUs", (groups, files, cpus) => {
  expect(cpuQuota((path) => (path === "/proc/self/cgroup" ? groups : files[path.replace("/sys/fs/cgroup/", "")]))).toBe(
    cpus,
  );
});
