import type { Shape } from "../matrix/entry-list.js";
import type { OpenReading, SkippedLine } from "../reading.js";
import type { Row } from "./dialect.js";

/** Numbers in rows and columns, from a table or an array, with what stood above them. */
export interface Grid extends Shape {
  /** Row by row. */
  readonly values: Float64Array;
  /** The imaginary parts of `values`, if the table is complex. */
  readonly imaginary?: Float64Array;
  /** The first rows as they are written. An array has none. */
  readonly cells: readonly Row[];
  readonly header?: Row;
  /** Whether the header may as well be a title or a comment that has one word for each column. */
  readonly isHeaderDoubtful?: boolean;
  /** A line of one or two whole numbers above a table of another width. */
  readonly size?: { readonly numbers: readonly number[]; readonly line: number };
  /** Titles and comments. */
  readonly comments: readonly string[];
  lineOf(row: number): number | undefined;
}

export function rowOf({ columns, values }: Grid, row: number): Float64Array {
  return values.subarray(row * columns, (row + 1) * columns);
}

export function columnOf({ rows, columns, values }: Grid, column: number): Float64Array {
  return new Float64Array(rows).map((_, i) => values[i * columns + column]);
}

export function rowsBetween<G extends Grid>(grid: G, first: number, end = grid.rows): G {
  const { columns, values, cells, lineOf } = grid;
  const rest = values.subarray(first * columns, end * columns);
  return {
    ...grid,
    rows: end - first,
    values: rest,
    imaginary: grid.imaginary?.subarray(first * columns, end * columns),
    cells: cells.slice(first, end),
    lineOf: (row: number) => lineOf(row + first),
  };
}

/** Leaves out the first or the last row, and notes why. */
export function withoutRow<G extends Grid>(grid: G, row: number, role: SkippedLine["role"], reading: OpenReading): G {
  const line = grid.lineOf(row);
  if (line !== undefined) reading.skippedLines.push({ line, role });
  return row === 0 ? rowsBetween(grid, 1) : rowsBetween(grid, 0, row);
}

/** The columns at the given places, in that order. */
export function withColumns(grid: Grid, places: readonly number[]): Grid {
  const { rows, columns, header, cells } = grid;
  if (places.length === columns && places.every((place, k) => place === k)) return grid;
  const select = (numbers: Float64Array): Float64Array => {
    const kept = new Float64Array(rows * places.length);
    for (let i = 0, at = 0; i < rows; i++) for (const place of places) kept[at++] = numbers[i * columns + place];
    return kept;
  };
  const [values, imaginary] = [select(grid.values), grid.imaginary && select(grid.imaginary)];
  const pick = (row: Row): Row => places.map((place) => row[place]);
  return { ...grid, columns: places.length, values, imaginary, header: header && pick(header), cells: cells.map(pick) };
}

export const isIndex = (value: number): boolean => Number.isInteger(value) && value >= 0;

export interface Extent {
  readonly least: number;
  readonly lastRow: number;
  readonly lastColumn: number;
}

/** The smallest index, and the largest row and column, that the first two columns hold. */
export function extentOf({ columns, values }: Grid): Extent {
  let [least, lastRow, lastColumn] = [Infinity, -Infinity, -Infinity];
  for (let k = 0; k < values.length; k += columns) {
    least = Math.min(least, Math.abs(values[k]), Math.abs(values[k + 1]));
    lastRow = Math.max(lastRow, Math.ceil(values[k]));
    lastColumn = Math.max(lastColumn, Math.ceil(values[k + 1]));
  }
  return { least, lastRow, lastColumn };
}

/** How many rows pass a test of their first two or three numbers. */
export function countPairs({ columns, values }: Grid, test: (i: number, j: number, value: number) => boolean): number {
  let count = 0;
  for (let k = 0; k < values.length; k += columns) if (test(values[k], values[k + 1], values[k + 2])) count++;
  return count;
}

/** Whether the grid is a symmetric matrix. */
export function isSymmetric({ rows: n, columns, values }: Grid): boolean {
  return n === columns && values.every((value, k) => value === values[(k % n) * n + Math.floor(k / n)]);
}
