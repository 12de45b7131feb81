import { galleryMatrix, poisson2d } from "@ichol/gallery";
import { ones } from "@ichol/testing";
import { planSolve, solve } from "ichol";
import { expect, test } from "vitest";

/** Every name in the gallery, from the error that an unknown one gives. */
function galleryNames() {
  try {
    galleryMatrix("", 1);
  } catch ({ message }) {
    return message
      .split("The choices are")
      .at(-1)
      .match(/[\w-]+/g);
  }
}

/** The matrices of a family whose orders first pass these. */
function atThreeSizes(name) {
  const orders = name.endsWith("gram") ? [10, 100, 400] : [50, 900, 5000];
  const matrices = [];
  for (let size = 2; matrices.length < orders.length; size = Math.ceil(1.25 * size)) {
    const A = galleryMatrix(name, size);
    if (A.n > orders[matrices.length]) matrices.push(A);
  }
  return matrices;
}

test.each(galleryNames())("the plan for %s names the method that solve starts with", (name) => {
  for (const A of atThreeSizes(name)) {
    const [{ preconditioner }] = planSolve(A).steps;
    for (const options of [undefined, { threads: 1 }, { onIteration: () => true }]) {
      expect(planSolve(A, options).steps[0].preconditioner).toBe(preconditioner);
      expect(solve(A, ones(A.n), options).attempts[0].preconditioner, `order ${A.n}`).toBe(preconditioner);
    }
  }
});

test("options that ask for nothing else do not change the method of a tiny system", () => {
  const A = poisson2d(30);
  const seen = [];
  const plain = solve(A, ones(A.n));
  expect(solve(A, ones(A.n), { threads: 1, onIteration: ({ iteration }) => seen.push(iteration) }).x).toEqual(plain.x);
  expect(seen).toEqual([1]);
  for (const options of [{ atol: 1e-9 }, { maxIterations: 50 }, { x0: ones(A.n) }])
    expect(solve(A, ones(A.n), options).preconditioner.name).toBe(plain.preconditioner.name);
});
