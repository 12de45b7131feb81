import { execFileSync } from "node:child_process";
import { randomVector } from "@ichol/testing";
import { vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import { describe, expect, it, vi } from "vitest";
import { meeting } from "./meeting.js";

/** What a script prints, in a process that has to end by itself. */
function printedBy(script: string): string {
  const imports = `
    import { withWorkspace } from "${new URL("../src/scope.ts", import.meta.url)}";
    import { meeting } from "${new URL("meeting.ts", import.meta.url)}";
    process.getBuiltinModule("node:os").availableParallelism = () => 3;`;
  const args = ["--import", "tsx", "--input-type=module", "--eval", imports + script];
  const cwd = new URL("../../../", import.meta.url);
  return execFileSync(process.execPath, args, { cwd, encoding: "utf8", timeout: 60_000 }).trim();
}

describe("workers", () => {
  it("run parts at the same time, follow a memory that grows, wake from sleep, and let the process end", () => {
    const script = `
      const meet = (threads, bytes) => withWorkspace((workspace) => {
        workspace.allocate(bytes);
        return workspace.sum(meeting, "meet", threads, workspace.ints(1, 0));
      }, threads);
      const sums = [meet(2, 0), meet(3, 2 ** 31)];
      await new Promise((resolve) => setTimeout(resolve, 100));
      console.log(...sums, meet(2, 0), meet(3, 0));`;
    expect(printedBy(script)).toBe("1 3 1 3");
  });

  const report = `
    const report = (threads, parts = 2) => withWorkspace((workspace) => {
      workspace.sum(meeting, "meet", parts, workspace.ints(1, parts));
      console.log(workspace.threadsUsed, workspace.threadNote, workspace.heap.limit);
    }, threads);`;

  it("are counted only if they have started and the work was shared", () => {
    expect(printedBy(`${report} report(2); report(2, 1); report(5, 5);`).split("\n")).toEqual([
      expect.stringMatching(/^2 undefined/),
      expect.stringMatching(/^1 It ran on one thread and not 2. The problem has too little work/),
      expect.stringMatching(/^3 It ran on 3 threads and not 5. At most 3/),
    ]);
  });

  it("are done without where the host refuses them, with its reason", () => {
    const script = `${report}
      process.getBuiltinModule("node:worker_threads").Worker = class { constructor() { throw new Error("Denied"); } };
      report(4);`;
    expect(printedBy(script)).toMatch(/^1 It ran on one thread and not 4.*Denied/);
  });

  it("are Web Workers where Node's cannot start, as in Electron's renderer", () => {
    const script = `
      import { resolveObjectURL } from "node:buffer";
      import { startThreads } from "${new URL("../src/scope.ts", import.meta.url)}";
      const threads = process.getBuiltinModule("node:worker_threads");
      const Thread = threads.Worker;
      threads.Worker = class { constructor() { throw new Error("This platform does not support creating Workers"); } };
      globalThis.Worker = class {
        constructor(url) { this.thread = resolveObjectURL(url).text().then((text) => new Thread(text, { eval: true, execArgv: [] })); }
        postMessage(message) { this.thread.then((thread) => (thread.unref(), thread.postMessage(message))); }
      };
      await startThreads(2);
      ${report} report(2);`;
    expect(printedBy(script)).toMatch(/^2 undefined/);
  });

  it.each([
    [2 ** 14, /^2 undefined 1073741824$/],
    [0, /^1 .*refused a shared memory.*Too large/],
  ])("ask for less where a shared memory may have only %d pages", (pages, expected) => {
    const script = `${report}
      WebAssembly.Memory = class extends WebAssembly.Memory {
        constructor(limits) {
          if (limits.shared && limits.maximum > ${pages}) throw new RangeError("Too large");
          super(limits);
        }
      };
      report(2);`;
    expect(printedBy(script)).toMatch(expected);
  });

  it("are done without where memory cannot be shared", () => {
    vi.stubGlobal("SharedArrayBuffer", undefined);
    const threads = withWorkspace((workspace) => workspace.threads, 4);
    vi.unstubAllGlobals();
    expect(threads).toBe(1);
  });

  it("report a trap, and go on working", () => {
    withWorkspace((workspace) => {
      expect(() => workspace.parallel(meeting, "trap", 5, 0)).toThrow(/"trap" trapped.*unreachable/);
      expect(workspace.sum(meeting, "meet", 5, workspace.ints(1, 5))).toBe(0 + 1 + 2 + 3 + 4);
    }, 2);
  });
});

describe.each([
  [1, 0],
  [1, 7],
  [3, 30_001],
])("on %d threads, vectors of length %d", (threads, n) => {
  const [x, y] = [randomVector(n, 1), randomVector(n, 2)];
  const dot = (u: Float64Array, v: Float64Array) => u.reduce((sum, value, i) => sum + value * v[i], 0);

  it("combine, copy and clear entry by entry", () => {
    withWorkspace((workspace) => {
      const vectors = vectorsOf(workspace, n);
      const [u, v] = [workspace.put(x), workspace.put(y)];
      const expected = x.map((value, i) => 2 * value - 3 * y[i]);
      expect(vectors.combine(2, u, -3, v, v)).toBeCloseTo(dot(expected, expected), 7);
      vectors.copy(v, u);
      expect(workspace.f64(u, n).every((value, i) => value === expected[i])).toBe(true);
      expect(workspace.f64(vectors.clear(u), n).some(Boolean)).toBe(false);
    }, threads);
  });

  it("have the same dot product every time", () => {
    withWorkspace((workspace) => {
      const [u, v] = [workspace.put(x), workspace.put(y)];
      const results = new Set(Array.from({ length: 200 }, () => vectorsOf(workspace, n).dot(u, v)));
      expect([...results]).toEqual([expect.closeTo(dot(x, y), 10)]);
    }, threads);
  });

  it.each([1e-250, 1e250])("have a norm at a scale of %d", (scale) => {
    withWorkspace((workspace) => {
      const norm = vectorsOf(workspace, n).norm(workspace.put(x.map((value) => scale * value)));
      expect(norm / scale).toBeCloseTo(Math.sqrt(dot(x, x)), 10);
    }, threads);
  });
});

it.each([0, 1, 2])("the largest entry is not finite when entry %d is NaN", (at) => {
  withWorkspace((workspace) => {
    const x = workspace.put(Float64Array.of(1, -5, 2).fill(NaN, at, at + 1));
    expect(Number.isFinite(vectorsOf(workspace, 3).largest(x))).toBe(false);
  });
});
