import { readComplexMatrixFile } from "@ichol/io/node";
import { minres } from "@ichol/krylov";
import { complexLdlMethod } from "@ichol/ldl/internal";
import { poisson3d } from "@ichol/gallery";
import { fromDense, generalFromDense, realForm, toDense, toGeneral } from "@ichol/sparse";
import { backwardError, dataPath, hasData, norm, product, randomVector, relativeError } from "@ichol/testing";
import { describe, expect, it } from "vitest";
import { clearInertia, Draw, drawsEach, kinds, refined } from "./draws.js";

const factorOf = ({ symmetry, matrix }, options = {}) => complexLdlMethod(symmetry).factor(matrix, options);

/**
 * A drawn matrix with complex values. A phase for each unknown keeps its rank, and one for each entry makes it a matrix
 * that no real one is similar to.
 */
function withPhases(draw, rows, sign, units) {
  const [own, varies] = [rows.map(() => 7 * draw.random()), draw.below(2)];
  const phase = (i, j) => own[i] + sign * own[j] + (varies ? Math.sin(i * j) * (sign > 0 ? 1 : Math.sign(i - j)) : 0);
  const part = (wave) =>
    generalFromDense(rows.map((row, i) => row.map((value, j) => value * wave(phase(i, j)) * (units[i] * units[j]))));
  return { real: part(Math.cos), imaginary: part(Math.sin) };
}

function faultsOf(draw, rows, sign) {
  const units = draw.units(rows.length);
  const form = realForm(withPhases(draw, rows, sign, units));
  const A = form.matrix;
  const inUnits = (vector, power) => vector.map((value, i) => value * units[i >> 1] ** power);
  const plain = toDense(A).map((row, i) => row.map((value, j) => value / (units[i >> 1] * units[j >> 1])));
  const [factor, inertia] = [factorOf(form), clearInertia(plain)];
  const faults = [];
  if (inertia && JSON.stringify(inertia) !== JSON.stringify(factor.inertia))
    faults.push(`inertia ${JSON.stringify(factor.inertia)} for ${JSON.stringify(inertia)}`);
  const b = product(A, inUnits(randomVector(A.n, 1), -1));
  const error = backwardError(A, refined(A, factor, b), b);
  if (error > 1e-13) faults.push(`backward error ${error}`);
  const vectors = inertia ? factor.nullVectors().map((vector) => inUnits(vector, 1)) : [];
  if (vectors.some((v) => !(norm(product(fromDense(plain), v)) <= 1e-8 * norm(v)))) faults.push("a wrong null vector");
  return faults;
}

function faultsOfDraw(index, sign) {
  const makers = Object.values(kinds);
  const draw = new Draw(2 * index + (sign > 0 ? 1e6 : 1e6 + 1));
  const rows = makers[index % makers.length](draw, 1 + draw.below(index % 11 ? 14 : 35));
  return faultsOf(draw, rows, sign).map((fault) => `draw ${index}: ${fault}`);
}

describe.each([
  ["symmetric", 1],
  ["Hermitian", -1],
])("the factor of a complex %s matrix", (_, sign) => {
  it("has the oracle's inertia and a backward error below 1e-13", { timeout: 300_000 }, () => {
    expect(Array.from({ length: drawsEach(4) }, (_, index) => faultsOfDraw(index, sign)).flat()).toEqual([]);
  });

  /** A cube whose diagonal is nearly zero, so that it needs 2 × 2 pivots and delays, with a phase on each edge. */
  function cube(size) {
    const L = toGeneral(poisson3d(size));
    const column = new Int32Array(L.values.length);
    for (let j = 0; j < L.columns; j++) column.fill(j, L.columnStart[j], L.columnStart[j + 1]);
    const phase = (i, j) => Math.sin(i + j) * (sign > 0 ? 1 : Math.sign(i - j));
    const part = (wave) => ({
      ...L,
      values: L.values.map((value, k) => (value > 0 ? 0.03 : value) * wave(phase(L.rowIndex[k], column[k]))),
    });
    return realForm({ real: part(Math.cos), imaginary: part(Math.sin) });
  }

  it("solves with wide supernodes, to the same bits on two threads", () => {
    const form = cube(17);
    const solution = randomVector(form.matrix.n, 2);
    const b = product(form.matrix, solution);
    const [one, two] = [1, 2].map((threads) => factorOf(form, { threads }).apply(b));
    expect(relativeError(one, solution)).toBeLessThan(1e-8);
    expect(Buffer.compare(Buffer.from(two.buffer), Buffer.from(one.buffer))).toBe(0);
  });

  it("has a definite counterpart, with which MINRES takes two steps", () => {
    const form = cube(6);
    const result = minres(form.matrix, randomVector(form.matrix.n, 3), { preconditioner: factorOf(form) });
    expect(result).toMatchObject({ status: "converged", iterations: 2 });
  });
});

it("shows a confined null vector of a Hermitian matrix", () => {
  expect(faultsOfDraw(495, -1)).toEqual([]);
});

it.skipIf(!hasData).each(["mhd1280b", "qc324"])("%s has a backward error below 1e-13", async (name) => {
  const form = realForm(await readComplexMatrixFile(dataPath("complex", `${name}.tar.gz`)));
  const b = product(form.matrix, randomVector(form.matrix.n, 1));
  expect(backwardError(form.matrix, refined(form.matrix, factorOf(form), b), b)).toBeLessThan(1e-13);
});
