import { eigenpairs, eigenpairsAsync } from "@ichol/eigen";
import { frame, poisson2d } from "@ichol/gallery";
import { generalFromDense } from "@ichol/sparse";
import { expect, it } from "vitest";

it("gives the result of eigenpairs from a copy of its input, and reports its progress", async () => {
  const model = frame(2);
  const [K, options] = [
    model.stiffness(),
    { count: 4, mass: model.mass(), fixed: model.supports, ties: model.rigidFloors() },
  ];
  const expected = eigenpairs(K, options);
  const seen = [];
  const promise = eigenpairsAsync(K, { ...options, onIteration: ({ iteration }) => seen.push(iteration) });
  options.mass.values.fill(NaN);
  expect(await promise).toEqual(expected);
  expect(seen).toHaveLength(expected.iterations);
});

it("takes a Hermitian matrix", async () => {
  const H = {
    real: generalFromDense([
      [2, 0],
      [0, 2],
    ]),
    imaginary: generalFromDense([
      [0, 1],
      [-1, 0],
    ]),
  };
  expect(await eigenpairsAsync(H, { count: 2 })).toEqual(eigenpairs(H, { count: 2 }));
});

it("rejects on an abort, on bad input and on code", async () => {
  const [A, controller] = [poisson2d(100), new AbortController()];
  const promise = eigenpairsAsync(A, { count: 50, signal: controller.signal });
  controller.abort(new Error("enough"));
  await expect(promise).rejects.toThrow("enough");
  await expect(eigenpairsAsync(A, { count: 1, mass: [1] })).rejects.toMatchObject({ code: "dimension-mismatch" });
  await expect(eigenpairsAsync(A, { count: 1, whitch: 1 })).rejects.toMatchObject({ code: "unknown-option" });
  await expect(eigenpairsAsync({ n: 1, multiply() {} }, { count: 1 })).rejects.toMatchObject({ code: "unsupported" });
});
