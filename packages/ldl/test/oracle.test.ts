import { ldl } from "@ichol/ldl";
import { fromDense } from "@ichol/sparse";
import { backwardError, norm, product } from "@ichol/testing";
import { describe, expect, it } from "vitest";
import { clearInertia, Draw, drawsEach, kinds, refined } from "./draws.js";

/** What is wrong with the factor of a drawn matrix, in shuffled order and drawn units, and whether its gap was clear. */
function check(draw, drawn) {
  const [order, units] = [draw.shuffled(drawn.length), draw.units(drawn.length)];
  const rows = order.map((i) => order.map((j) => drawn[i][j]));
  const [plain, A] = [rows, rows.map((row, i) => row.map((value, j) => value * (units[i] * units[j])))].map((dense) =>
    fromDense(dense),
  );
  const factor = ldl(A, { ordering: draw.below(5) ? undefined : "natural" });
  const inertia = clearInertia(rows);
  const faults = [];
  if (inertia && JSON.stringify(inertia) !== JSON.stringify(factor.inertia))
    faults.push(`inertia ${JSON.stringify(factor.inertia)} for ${JSON.stringify(inertia)}`);

  const solution = units.map((unit) => draw.entry() / unit);
  const b = product(A, solution);
  const x = refined(A, factor, b);
  const inUnits = (vector, power) => vector.map((value, i) => value * units[i] ** power);
  // The error in the units of the drawn matrix is the stricter one: there, no row is too small to count.
  const errors = [backwardError(A, x, b), inertia ? backwardError(plain, inUnits(x, 1), inUnits(b, -1)) : 0];
  if (errors.some((error) => error > 1e-13)) faults.push(`backward errors ${errors}`);

  const vectors = factor.nullVectors().map((vector) => inUnits(vector, 1));
  if (vectors.length !== factor.inertia.zero) faults.push(`${vectors.length} null vectors`);
  if (inertia && vectors.some((vector) => !(norm(product(plain, vector)) <= 1e-10 * norm(vector))))
    faults.push("a wrong null vector");
  return { faults, isClear: Boolean(inertia) };
}

describe("ldl beside a dense oracle", () => {
  const names = Object.keys(kinds);
  function checkDraw(name, index) {
    const draw = new Draw(names.length * index + names.indexOf(name));
    return check(draw, kinds[name](draw, 1 + draw.below(index % 10 ? 30 : 90)));
  }

  it.each(names)("has the inertia and a backward error below 1e-13 with %s", { timeout: 300_000 }, (name) => {
    const results = Array.from({ length: drawsEach(names.length) }, (_, index) => checkDraw(name, index));
    expect(results.flatMap(({ faults }, index) => faults.map((fault) => `draw ${index}: ${fault}`))).toEqual([]);
    expect(results.filter(({ isClear }) => isClear).length).toBeGreaterThan(results.length / 2);
  });

  it.each([90, 130, 137, 175, 213, 214, 260, 318, 614, 1600])("shows the confined null vector of draw %i", (index) => {
    expect(checkDraw("a shift onto an eigenvalue", index)).toEqual({ faults: [], isClear: true });
  });
});
