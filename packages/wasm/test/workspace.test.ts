import { requireMemory, vectorKernels, withWorkspace } from "@ichol/wasm/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Heap } from "../src/heap.js";
import { Workspace } from "../src/workspace.js";

test("blocks never overlap, however they are allocated, resized and freed", () => {
  const step = fc.record({ action: fc.constantFrom("allocate", "resize", "free"), size: fc.nat(3000), pick: fc.nat() });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: "max" }), (steps) =>
      withWorkspace((workspace) => {
        const live: { address: number; size: number; mark: number }[] = [];
        steps.forEach(({ action, size, pick }, mark) => {
          const block = live[pick % live.length];
          if (action === "allocate" || !block) {
            live.push({ address: workspace.ints(size, mark), size, mark });
          } else if (action === "free") {
            workspace.free(live.splice(live.indexOf(block), 1)[0].address);
          } else {
            block.address = workspace.resize(block.address, 4 * size);
            workspace.i32(block.address, size).fill(block.mark, block.size);
            block.size = size;
          }
        });
        return live.every(({ address, size, mark }) => workspace.i32(address, size).every((value) => value === mark));
      }),
    ),
  );
});

test("a workspace gives its memory back, even when its task throws", () => {
  const firstFree = () => withWorkspace((workspace) => workspace.allocate(5e6));
  const before = firstFree();
  expect(() =>
    withWorkspace((workspace) => {
      workspace.allocate(5e6);
      throw new Error("from a callback");
    }),
  ).toThrow("from a callback");
  expect(firstFree()).toBe(before);
});

test("an inner call may grow the memory under an outer one", () => {
  const heap = new Heap(false); // The common one may be too large to double.
  const outer = new Workspace(heap, 1);
  const x = outer.put(Float64Array.of(1, 2, 3, 4, 5));
  new Workspace(heap, 1, outer).allocate(heap.buffer.byteLength + 1);
  expect(outer.load(vectorKernels).dot(5, x, x)).toBe(55);
  expect([...outer.f64(x, 5)]).toEqual([1, 2, 3, 4, 5]);
});

test("a memo is shared with inner workspaces and forgotten afterwards", () => {
  const key = {};
  let made = 0;
  const make = () => ++made;
  withWorkspace((outer) => {
    outer.memo(key, make);
    expect(withWorkspace((inner) => inner.memo(key, make))).toBe(1);
  });
  expect(withWorkspace((workspace) => workspace.memo(key, make))).toBe(2);
});

test("thousands of stores keep their contents in a memory that does not grow with them", () => {
  const keep = (value: number) => withWorkspace((workspace) => workspace.keep({ x: workspace.doubles(2000, value) }));
  const size = () => withWorkspace(({ heap }) => heap.buffer.byteLength);
  const stores = Array.from({ length: 200 }, (_, k) => keep(k));
  const before = size();
  while (stores.length < 3000) stores.push(keep(stores.length));
  const intact = stores.every((store, k) =>
    withWorkspace((workspace) => workspace.f64(workspace.open(store).x, 2000).every((value) => value === k)),
  );
  expect(intact).toBe(true);
  expect(size()).toBeLessThanOrEqual(before);
});

test("a store opens in the shared memory while it is open in the plain one", () => {
  withWorkspace((plain) => {
    const store = plain.keep({ x: plain.doubles(3, 7) });
    const { x } = plain.open(store);
    expect(withWorkspace((shared) => [...shared.f64(shared.open(store).x, 3)], 2)).toEqual([7, 7, 7]);
    expect([...plain.f64(x, 3)]).toEqual([7, 7, 7]);
  });
});

test("more than WebAssembly can address is refused with the size needed", () => {
  const refusal = expect.objectContaining({
    code: "out-of-memory",
    message: expect.stringMatching(/needs 6(\.\d+)? GiB/),
  });
  expect(() => requireMemory(6 * 2 ** 30)).toThrow(refusal);
  expect(() => withWorkspace((workspace) => workspace.allocate(6 * 2 ** 30))).toThrow(refusal);
});

test("a record's fields lie where its layout says, whatever order they are given in", () => {
  const layout = {
    bytes: 17,
    fields: { n: ["Int32", 0], at: ["Uint32", 4], x: ["Float64", 8], on: ["Uint8", 16] },
  } as const;
  withWorkspace((workspace) => {
    const record = workspace.record(layout, { on: true, x: 0.1, at: 2 ** 31 + 8, n: -3 });
    expect([workspace.i32(record, 1)[0], workspace.f64(record + 8, 1)[0]]).toEqual([-3, 0.1]);
    workspace.write(layout, record, { n: 7 });
    expect(workspace.read(layout, record)).toEqual({ n: 7, at: 2 ** 31 + 8, x: 0.1, on: 1 });
  });
});
