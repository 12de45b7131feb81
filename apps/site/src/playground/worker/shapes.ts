// The solution of a generated problem, as a surface to draw.
import { bracket } from "ichol/gallery";
import { boundaryOf, highStress, largest, longest, restrict, type Surface } from "../../drawing/surface.js";

export interface Picture extends Surface {
  /** What is drawn at each vertex, from 0 at `low` to 1 at `high`. */
  readonly levels: Float32Array;
  readonly low: number;
  readonly high: number;
  /** The largest value, where that may exceed `high`. */
  readonly peak?: number;
  readonly caption: string;
}

/** A finer grid is sampled. */
const mostSamples = 150;

/** A square sheet of size × size points: the value at a point, and where the point is drawn, for s and t from 0 to 1. */
interface Sheet {
  valueAt(i: number, j: number): number;
  place(s: number, t: number, level: number): readonly number[];
}

function drawSheets(size: number, sheets: readonly Sheet[], caption: string): Picture {
  const side = Math.min(size, mostSamples);
  const points = sheets.flatMap((sheet) =>
    Array.from({ length: side ** 2 }, (_, k) => {
      const [s, t] = [(k % side) / (side - 1), Math.floor(k / side) / (side - 1)];
      return { sheet, s, t, value: sheet.valueAt(Math.round(s * (size - 1)), Math.round(t * (size - 1))) };
    }),
  );
  const low = points.reduce((least, { value }) => Math.min(least, value), Infinity);
  const high = points.reduce((most, { value }) => Math.max(most, value), -Infinity);
  const isConstant = high - low <= 1e-4 * Math.abs(high); // Or the picture would show only the solver's error.
  const levels = Float32Array.from(points, ({ value }) => (isConstant ? 0.5 : (value - low) / (high - low)));
  const positions = Float32Array.from(points.flatMap(({ sheet, s, t }, k) => sheet.place(s, t, levels[k])));
  const triangles = points.flatMap(({ s, t }, k) =>
    s < 1 && t < 1 ? [k, k + side, k + 1, k + 1, k + side, k + side + 1] : [],
  );
  return { positions, triangles: Uint32Array.from(triangles), levels, low, high, caption };
}

function heights(size: number, valueAt: Sheet["valueAt"], caption: string): Picture {
  return drawSheets(size, [{ valueAt, place: (s, t, level) => [s, 0.5 * level, t] }], caption);
}

function slices(x: Float64Array, size: number): Picture {
  const middle = size >> 1;
  const at = (i: number, j: number, k: number): number => x[i + size * (j + size * k)];
  const sheets: Sheet[] = [
    { valueAt: (i, j) => at(i, j, middle), place: (s, t) => [s, t, 0.5] },
    { valueAt: (i, k) => at(i, middle, k), place: (s, t) => [s, 0.5, t] },
    { valueAt: (j, k) => at(middle, j, k), place: (s, t) => [0.5, s, t] },
  ];
  return drawSheets(size, sheets, "x on three cuts through the cube");
}

function bentBracket(x: Float64Array, size: number): Picture {
  const model = bracket(size);
  const { nodes, positions, triangles } = boundaryOf(model);
  // The gallery's matrix leaves out the unknowns of the supports.
  const supports = new Set(model.supports);
  let next = 0;
  const u = new Float64Array(model.n).map((_, i) => (supports.has(i) ? 0 : x[next++]));
  const [displacement, stress] = [restrict(u, nodes, 3), restrict(model.stress(u), nodes)];
  const [stretch, high] = [0.015 / (longest(displacement) || 1), highStress(stress)];
  return {
    positions: positions.map((rest, k) => rest + stretch * displacement[k]),
    triangles,
    levels: stress.map((value) => value / (high || 1)),
    low: 0,
    high,
    peak: largest(stress),
    caption: "x as a magnified bend, and its stress in Pa",
  };
}

/**
 * The first unknowns are the flows between neighbouring cells: along x line by line, and then along y. What a constraint
 * leaves over drains through the last cell, where the flow is so strong that only its logarithm lets the rest be seen.
 */
function flowSpeed(x: Float64Array, size: number): Picture {
  const between = size - 1;
  const through = (first: number, k: number): number =>
    ((k > 0 ? x[first + k - 1] : 0) + (k < between ? x[first + k] : 0)) / 2;
  const speedAt = (i: number, j: number): number =>
    Math.hypot(through(j * between, i), through((size + i) * between, j));
  const speeds = new Float64Array(size ** 2).map((_, cell) => speedAt(cell % size, Math.floor(cell / size)));
  const least = 1e-3 * largest(speeds) || Number.MIN_VALUE;
  const logarithm = (i: number, j: number): number => Math.log(Math.max(speeds[i + size * j], least));
  // It is drawn from the last cell on, so that the peak there stands at the back and hides nothing.
  const picture = heights(
    size,
    (i, j) => logarithm(between - i, between - j),
    "The speed of the flow, on a logarithmic scale",
  );
  return { ...picture, low: Math.exp(picture.low), high: Math.exp(picture.high) };
}

/** How each layout of the unknowns is drawn. */
export const shapes = {
  square: (x, size) => heights(size, (i, j) => x[i + size * j], "x over the grid"),
  cube: slices,
  bracket: bentBracket,
  /** Of eight-node elements. */
  corners: (x, size) => heights(size + 1, (i, j) => x[2 * i + (3 * size + 2) * j], "x at the corners of the elements"),
  flow: flowSpeed,
} satisfies Record<string, (x: Float64Array, size: number) => Picture>;
