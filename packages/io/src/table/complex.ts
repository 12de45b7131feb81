// Complex values that take two columns of a table.
import { setting, unclear } from "../faults.js";
import { admitComplex, type Request } from "../matrix/contents.js";
import { namesImaginaryPart, namesRealPart } from "./column-names.js";
import { columnOf, countPairs, extentOf, type Grid, isIndex, isSymmetric, withColumns } from "./grid.js";
import { namedColumns } from "./headings.js";
import { countsUp, listsDiagonal } from "./margins.js";

/** Makes one column of each pair of columns, which are given by their places. */
function joined(grid: Grid, pairs: readonly (readonly [real: number, imaginary: number])[]): Grid {
  const imaginary = new Float64Array(grid.values.length);
  for (const [real, other] of pairs) {
    for (let at = 0; at < imaginary.length; at += grid.columns) imaginary[at + real] = grid.values[at + other];
  }
  const header = grid.header?.map((name, k) => (pairs.some(([real]) => real === k) ? "value" : name));
  const kept = Array.from({ length: grid.columns }, (_, k) => k).filter((k) => pairs.every((pair) => pair[1] !== k));
  return withColumns({ ...grid, header, imaginary }, kept);
}

/** The columns that headings name as imaginary parts, each with its real part. */
function namedPairs({ header = [] }: Grid): [real: number, imaginary: number][] {
  const [real, imaginary] = [namesRealPart, namesImaginaryPart].map((names) =>
    header.flatMap((name, k) => (names(name) ? [k] : [])),
  );
  if (real.length === imaginary.length) return imaginary.map((place, k) => [real[k], place]);
  return imaginary.filter((place) => place > 0 && /^imag/i.test(header[place])).map((place) => [place - 1, place]);
}

function repeatsPlace(grid: Grid): boolean {
  const width = extentOf(grid).lastColumn + 1;
  const places = new Float64Array(grid.rows).map((_, k) => grid.values[4 * k] * width + grid.values[4 * k + 1]);
  return places.sort().some((place, k) => place === places[k + 1]);
}

/** Whether four columns with no telling headings are row, column, real part and imaginary part. */
function listsComplexEntries(grid: Grid, { wanted, layout, allowsComplex, reading }: Request): boolean {
  if (grid.columns !== 4 || grid.imaginary || namedColumns(grid.header)) return false;
  if (countPairs(grid, (i, j) => isIndex(i) && isIndex(j)) < grid.rows) return false;
  if (countsUp(columnOf(grid, 0)) && listsDiagonal(withColumns(grid, [1, 2, 3]))) return false; // Numbered triplets.
  if (layout) return layout === "triplets";
  const isHeaded = grid.header !== undefined && !grid.isHeaderDoubtful;
  if (wanted === "vectors" || isHeaded || grid.rows < 2 || !listsDiagonal(grid) || isSymmetric(grid)) return false;
  const readings =
    "these four columns may be triplets (row, column, real part, imaginary part) or a dense 4 × 4 matrix";
  if (wanted === "symmetric" && grid.rows !== 4) return true;
  if (repeatsPlace(grid)) return false;
  if (allowsComplex && grid.rows === 4) throw unclear(readings, "layout", grid.lineOf(0), ["triplets", "dense"]);
  if (allowsComplex) return true;
  reading.warnings.push(
    `It was read as a dense table, though it may list complex entries. To confirm that it is dense, set ${setting("layout", "dense")}.`,
  );
  return false;
}

/** Joins the columns of real and imaginary parts. Bare ones get the headings of triplets. */
export function withComplexColumns(grid: Grid, request: Request): Grid {
  const pairs = namedPairs(grid);
  if (pairs.length === 0 && !listsComplexEntries(grid, request)) return grid;
  admitComplex(request, grid.lineOf(0));
  if (pairs.length > 0) return joined(grid, pairs);
  return joined({ ...grid, header: ["row", "column", "real", "imaginary"] }, [[2, 3]]);
}
