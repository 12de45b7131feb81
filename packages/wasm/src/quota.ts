// The CPU quota of a Linux control group, as a container's `--cpus` sets it. Node 20 counts all the host's cores.

/** Gives the text of a file, or nothing if it cannot be read. */
export type ReadText = (path: string) => string | undefined;

/** A group's path such as "/a/b" with those above it, any of which may have a quota. */
function lineage(path: string): string[] {
  const names = path.split("/").filter(Boolean);
  return ["", ...names.map((_, k) => `/${names.slice(0, k + 1).join("/")}`)];
}

/** The number of CPUs whose time this process may use, rounded down but at least 1. It is Infinity without a quota. */
export function cpuQuota(read: ReadText): number {
  const groups = read("/proc/self/cgroup") ?? "";
  const [version2, version1] = [/^0::(.*)$/m, /^\d+:(?:\w+,)*cpu(?:,\w+)*:(.*)$/m].map(
    (line) => line.exec(groups)?.[1],
  );
  const limits = [
    ...(version2 === undefined ? [] : lineage(version2)).map((group) =>
      read(`/sys/fs/cgroup${group}/cpu.max`)?.split(" "),
    ),
    ...(version1 === undefined ? [] : lineage(version1)).map((group) =>
      ["quota", "period"].map((name) => read(`/sys/fs/cgroup/cpu${group}/cpu.cfs_${name}_us`)),
    ),
  ];
  // A group without a quota has "max" or −1.
  const shares = limits.map(([time, period] = []) => Number(time) / Number(period)).filter((share) => share > 0);
  return Math.max(Math.floor(Math.min(...shares)), 1);
}

function readText(path: string): string | undefined {
  try {
    return process.getBuiltinModule("node:fs").readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

let own: number | undefined;

/** The quota of this process. Deno would ask the user before it reads those files, so it is taken to have none. */
export function ownQuota(): number {
  const hasGroups = globalThis.process?.platform === "linux" && !process.versions?.deno;
  return (own ??= hasGroups ? cpuQuota(readText) : Infinity);
}
