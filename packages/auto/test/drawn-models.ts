// Models drawn by chance, each with a known solution: the kinds on which a small residual can hide a wrong x.
import { seededRandom } from "@ichol/core/internal";
import { elasticity3d, frame, kkt, shell, stokes } from "@ichol/gallery";
import { product } from "@ichol/testing";
import {
  fromDiagonal,
  fromTriplets,
  generalFromTriplets,
  linearCombination,
  saddlePointMatrix,
  submatrix,
  toGeneral,
} from "ichol";
import { drawModel, grid, strip } from "./models.js";

export function chances(seed) {
  const random = seededRandom(seed);
  for (let k = 0; k < 5; k++) random();
  return {
    random,
    chance: (p) => random() < p,
    pick: (items) => items[Math.floor(random() * items.length)],
    between: (least, most) => least + Math.floor(random() * (most - least + 1)),
    decades: (least, most) => 10 ** (least + (most - least) * random()),
  };
}

function forEachEntry({ n, columnStart, rowIndex, values }, visit) {
  for (let j = 0; j < n; j++)
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) visit(rowIndex[k], j, values[k], k);
}

/** diag(units)·A·diag(units) */
export function inUnits(A, units) {
  const values = A.values.slice();
  forEachEntry(A, (i, j, value, k) => (values[k] = value * (units[i] * units[j])));
  return { n: A.n, columnStart: A.columnStart, rowIndex: A.rowIndex, values };
}

const identity = (n) => fromDiagonal(new Float64Array(n).fill(1));
const without = (K, supports) => {
  const isSupported = new Set(supports);
  return submatrix(
    K,
    [...Array(K.n).keys()].filter((i) => !isSupported.has(i)),
  );
};

/** A in axes that are turned at each node, in the plane of its first two unknowns. */
function turned(A, size, { random }) {
  const angles = Array.from({ length: A.n / size }, () => 6.28 * random());
  const image = (i) => {
    const [first, angle] = [i - (i % size), angles[Math.floor(i / size)]];
    if (i % size > 1) return [[i, 1]];
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    return [
      [first, i === first ? c : -s],
      [first + 1, i === first ? s : c],
    ];
  };
  const [rows, columns, values] = [[], [], []];
  const add = (i, j, value) => {
    for (const [p, u] of image(i)) {
      for (const [q, v] of image(j)) {
        if (p < q) continue;
        rows.push(p);
        columns.push(q);
        values.push(u * v * value);
      }
    }
  };
  forEachEntry(A, (i, j, value) => (add(i, j, value), i !== j && add(j, i, value)));
  return fromTriplets({ n: A.n, rows, columns, values, stored: "lower" });
}

function shapeOf({ pick, between }, order) {
  const dimension = pick([2, 2, 3]);
  const side = Math.ceil(order ** (1 / dimension));
  return Array.from({ length: dimension }, () => between(Math.max(side >> 1, 3), side + 3));
}

/** A grid with no supports, less one of its eigenvalues but for a small gap. Of the lowest, that leaves a faint support. */
function nearEigenvalue(dice, order) {
  const shape = shapeOf(dice, order);
  const modes = shape.map((side) => dice.pick([0, 0, 1, dice.between(0, side - 1)]));
  const eigenvalue = shape.reduce((sum, side, axis) => sum + 2 - 2 * Math.cos((Math.PI * modes[axis]) / side), 0);
  const A = grid(shape).matrix();
  return { A: linearCombination(1, A, dice.pick([1, -1]) * dice.decades(-9, -2) - eigenvalue, identity(A.n)) };
}

/** A grid in layers of two materials, with a spring to the ground at one node or along one side. */
function layered(dice, order, shape = shapeOf(dice, order)) {
  const [width, weak] = [dice.between(1, shape[0] >> 1), dice.pick([1, dice.decades(-8, 0), dice.decades(-8, -4)])];
  const model = grid(shape, (i, j) => (j === i + 1 && (j % shape[0]) % width === 0 ? weak : 1));
  const spring = dice.pick([1, 1e12, dice.decades(-5, 0)]);
  for (const i of dice.pick([[0], model.nodesOfColumn(0)])) model.penalize(i, 0, spring);
  return { A: model.matrix(), shape };
}

function solid(dice, order) {
  const onSprings = (K) => linearCombination(1, K, K.values[0] * dice.decades(-9, -2), identity(K.n));
  if (dice.chance(0.5)) {
    const height = dice.between(2, Math.ceil(Math.sqrt(order / 2)));
    const K = strip(Math.min(Math.ceil(order / 2 / height), 40 * height), height, dice.pick([0.3, 0.49]));
    return { A: dice.chance(0.5) ? onSprings(K) : without(K, Array(2 * height + 2).keys()), size: 2 };
  }
  const clamped = dice.chance(0.5);
  const K = elasticity3d(Math.max(Math.round(Math.cbrt(order / 3)) - 1, 2), { clamped });
  return { A: clamped ? K : onSprings(K), size: 3 };
}

function structure(dice, order) {
  if (dice.chance(0.4)) {
    const roof = shell(Math.max(Math.round(Math.sqrt(order / 6)), 2), { angle: dice.pick([0, 0.7]) });
    return { A: without(roof.stiffness(), roof.supports), size: roof.supports.length % 6 ? 1 : undefined };
  }
  const bays = dice.between(1, Math.ceil(Math.cbrt(order / 20)));
  const storeys = Math.min(Math.max(Math.round(order / 6 / (bays + 1) ** 2), 2), 40);
  const hingedStorey = dice.chance(0.3) ? dice.between(1, storeys) : undefined;
  const building = frame(storeys, { bays, divisions: 1, hingedStorey, hingedBeams: !hingedStorey && dice.chance(0.4) });
  return { A: without(building.stiffness(), building.supports), size: 6, isSingular: hingedStorey !== undefined };
}

/** A definite model with independent constraints, each of which has an unknown of its own. */
function withMultipliers(dice, order) {
  const { A: K } = dice.pick([layered, solid])(dice, order);
  const [count, terms] = [dice.between(1, Math.max(K.n >> 3, 1)), dice.pick([1, 2, 3, 9])];
  const [rows, columns, values] = [[], [], []];
  for (let k = 0; k < count; k++) {
    const own = K.n - 1 - k;
    const scale = Math.min(K.values[K.columnStart[own]], K.values[K.columnStart[K.n - 1]]);
    for (let t = 0; t < terms; t++) {
      rows.push(k);
      columns.push(t === 0 ? own : Math.max(own - count - dice.between(0, 5), 0));
      values.push(scale * (t === 0 ? 1 : (dice.random() - 0.7) / terms));
    }
  }
  return { A: saddlePointMatrix(K, generalFromTriplets({ shape: [count, K.n], rows, columns, values })) };
}

function solutionFor(n, { pick, random }) {
  const [offset, wave] = [pick([0, 1, 0.01]), 20 * random()];
  return Float64Array.from(
    { length: n },
    pick([() => offset + 2 * random() - 1, (_, i) => offset + Math.cos((wave * i) / n)]),
  );
}

/** Each unknown's sign and unit. */
function unitsFor(n, { chance, pick, decades }) {
  const [flips, spread] = [chance(0.4), pick([0, 0, 2, 6])];
  const common = [0, 1, 2].map(() => decades(-spread, spread));
  const unit = pick([() => decades(-spread, spread), (i) => common[Math.floor((3 * i) / n)]]);
  return Float64Array.from({ length: n }, (_, i) => (flips && chance(0.5) ? -1 : 1) * unit(i));
}

/** A·x = b in the drawn units. `exact` is in the model's own, as `x` times `units` is. */
function posed(A, dice, units = unitsFor(A.n, dice)) {
  const exact = solutionFor(A.n, dice);
  return { A: inUnits(A, units), b: product(A, exact).map((value, i) => value * units[i]), units, exact };
}

/** The orders lie on both sides of each change of method. */
const orderFor = (dice, largest) => Math.round(dice.decades(1.3, Math.log10(largest)));

export function drawSystem(seed, largest) {
  const dice = chances(seed);
  const family = dice.pick([drawModel, nearEigenvalue, layered, solid, structure, withMultipliers]);
  if (family === drawModel) return { ...drawModel(seed, largest), family: family.name };
  const { A, size, isSingular } = family(dice, orderFor(dice, largest));
  return { ...posed(size > 1 && dice.chance(0.4) ? turned(A, size, dice) : A, dice), isSingular, family: family.name };
}

/** Stokes flow or a flow through a network, for the block preconditioners. */
export function drawFlow(seed, largest) {
  const dice = chances(seed);
  const size = Math.ceil(Math.sqrt(orderFor(dice, largest) / 3)) + 4;
  return posed(dice.chance(0.5) ? stokes(size) : kkt(size, { seed }), dice);
}

/** Systems on one pattern, whose materials, supports and shift change from each to the next. */
export function drawSequence(seed, largest) {
  const dice = chances(seed);
  const shape = shapeOf(dice, orderFor(dice, largest));
  const units = unitsFor(
    shape.reduce((n, side) => n * side),
    dice,
  );
  return Array.from({ length: 3 }, () => {
    const { A } = layered(dice, 0, shape);
    return posed(linearCombination(1, A, dice.pick([0, 0, 0, 1, -dice.decades(-3, 0)]), identity(A.n)), dice, units);
  });
}

/** A damped system K·(1 + iη) − σ·I, or a Hermitian one whose unknowns have their own phases. */
export function drawComplex(seed, largest) {
  const dice = chances(seed);
  const { A: K } = dice.pick([nearEigenvalue, layered])(dice, orderFor(dice, largest / 2));
  const [real, imaginary] = [toGeneral(K), toGeneral(K)].map((part) => ({ ...part, values: part.values.slice() }));
  const phases = dice.chance(0.5) ? Float64Array.from({ length: K.n }, () => 6.28 * dice.random()) : undefined;
  const [damping, exact] = [dice.decades(-8, -1), [solutionFor(K.n, dice), solutionFor(K.n, dice)]];
  const b = { real: new Float64Array(K.n), imaginary: new Float64Array(K.n) };
  forEachEntry({ ...real, n: K.n }, (i, j, value, k) => {
    const angle = phases ? phases[i] - phases[j] : 0;
    const [re, im] = phases
      ? [value * Math.cos(angle), value * Math.sin(angle)]
      : [value, i === j ? 0 : damping * value];
    [real.values[k], imaginary.values[k]] = [re, im];
    b.real[i] += re * exact[0][j] - im * exact[1][j];
    b.imaginary[i] += re * exact[1][j] + im * exact[0][j];
  });
  return { A: { real, imaginary }, b, exact: Float64Array.of(...exact[0], ...exact[1]) };
}
