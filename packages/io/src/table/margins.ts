// A first row of column numbers and a first column of row numbers, which only the other numbers tell from data.
import { describe } from "@ichol/core/internal";
import { invalid, setting } from "../faults.js";
import type { Request } from "../matrix/contents.js";
import type { OpenReading } from "../reading.js";
import { mayNameIndex, namesIndex } from "./column-names.js";
import {
  columnOf,
  countPairs,
  extentOf,
  type Grid,
  isIndex,
  isSymmetric,
  rowOf,
  rowsBetween,
  withColumns,
  withoutRow,
} from "./grid.js";
import { namedColumns } from "./headings.js";

const countsFrom = (base: number, numbers: Float64Array): boolean => numbers.every((x, k) => x === k + base);
export const countsUp = (numbers: Float64Array): boolean => countsFrom(numbers[0] === 0 ? 0 : 1, numbers);

function hasSureHeader({ header, isHeaderDoubtful }: Grid): boolean {
  return namedColumns(header) !== undefined || (header !== undefined && !isHeaderDoubtful);
}

/** Whether the first row is 0, 1, 2 and so on, as pandas heads unnamed columns, with nothing above it that heads them. */
export function beginsWithColumnNumbers(grid: Grid): boolean {
  const { rows, columns, cells, size } = grid;
  const isBare = cells[0]?.every((cell) => /^\d+$/.test(cell));
  return rows > 1 && columns > 1 && isBare && !size && !hasSureHeader(grid) && countsFrom(0, rowOf(grid, 0));
}

/**
 * Whether the rows below the first are written as floats, which the first is not. A program that writes "2.0" would
 * have written "0.0" too. Unless `needsWholeFloat`, it is enough that two columns have no whole number below the first.
 */
export function isWrittenUnlikeFirstRow({ cells, columns }: Grid, needsWholeFloat = false): boolean {
  const below = cells.slice(1);
  const floats = cells[0].flatMap((_, k) => (below.every((row) => /[.,e]/i.test(row[k])) ? [k] : []));
  const hasWholeFloat = floats.some((k) => below.some((row) => /[.,]0+(e\+00)?$/i.test(row[k])));
  return below.length > 1 && (hasWholeFloat || (!needsWholeFloat && columns > 2 && floats.length > 1));
}

export function warnOfFirstRow(grid: Grid, reading: OpenReading): void {
  const advice = `If it is a heading or a size line, set ${setting("firstRow", "heading")}.`;
  reading.warnings.push(`Line ${grid.lineOf(0)}, ${describe(grid.cells[0].join(" "))}, was read as data. ${advice}`);
}

/** Does what `firstRow` says. Where a heading or a size line was found anyway, a row that cannot be one stays. */
export function asToldOfFirstRow<G extends Grid>(
  grid: G,
  { firstRow, reading }: Pick<Request, "firstRow" | "reading">,
): G {
  reading.firstRow = firstRow;
  if (firstRow === "data" || grid.rows === 0) return grid;
  if (grid.size) return { ...grid, size: undefined };
  const top = rowOf(grid, 0);
  const { lastRow } = extentOf(grid);
  const mayBeSize = namedColumns(grid.header) && top.every(isIndex) && top[0] === lastRow;
  return hasSureHeader(grid) && !mayBeSize ? grid : withoutRow(grid, 0, "heading", reading);
}

/** Leaves out a first row that numbers the columns of a dense table, or that gives the size of a square one. */
export function withoutColumnNumbers(grid: Grid, request: Request, holdsTriplets: () => boolean): Grid {
  const [{ rows, columns }, { wanted, layout, reading }] = [grid, request];
  if (rows < 2 || columns < 2 || grid.cells.length === 0 || grid.size || hasSureHeader(grid)) return grid;
  if (layout !== undefined && layout !== "dense") return grid;
  const top = rowOf(grid, 0);
  const isSize = columns <= 3 && top.every((x, k) => x === (k < 2 ? columns : columns ** 2));
  if (wanted !== "vectors" && rows === columns + 1 && (countsUp(top) || isSize)) {
    const mustBeSquare = wanted === "symmetric" && top[0] === 0 && !holdsTriplets();
    const isSquareBelow = (!layout || wanted === "symmetric") && isSymmetric(rowsBetween(grid, 1));
    if (mustBeSquare || isSquareBelow) return withoutRow(grid, 0, isSize ? "size" : "heading", reading);
  }
  if (layout || !beginsWithColumnNumbers(grid) || (rows === columns && wanted !== "vectors")) return grid;
  if (columns > 2 && isWrittenUnlikeFirstRow(grid, wanted === "vectors"))
    return withoutRow(grid, 0, "heading", reading);
  if (wanted !== "vectors" && columns > 3) warnOfFirstRow(grid, reading);
  return grid;
}

function afterFirstColumn(grid: Grid): Grid {
  return withColumns(
    grid,
    Array.from({ length: grid.columns - 1 }, (_, k) => k + 1),
  );
}

/** Refuses a column of row numbers that skips or reorders rows. */
function requireCounting(grid: Grid, numbers: Float64Array): void {
  const base = numbers.includes(0) ? 0 : 1;
  const odd = numbers.findIndex((number, i) => number !== i + base);
  if (odd < 0) return;
  const column = grid.header ? `the column ${describe(grid.header[0])}` : "the first column";
  const fault = `${column} has ${numbers[odd]} where ${odd + base} is due`;
  throw invalid(`${fault}. List every row in order, or remove that column.`, grid.lineOf(odd));
}

/** Whether a grid lists an entry for each place of a diagonal, as the triplets of a system do and few dense tables. */
export function listsDiagonal(grid: Grid): boolean {
  const { least, lastRow } = extentOf(grid);
  const isIndexed = countPairs(grid, (i, j) => isIndex(i) && isIndex(j)) === grid.rows;
  return isIndexed && 2 * countPairs(grid, (i, j) => i === j) > lastRow - least;
}

/** Whether a first column that counts up is shown by the others to be no data. */
function isBesideData(grid: Grid, { wanted, layout }: Request): boolean {
  const { rows, columns, cells } = grid;
  if (wanted === "vectors") {
    // A format such as "%e" would have been applied to the first column too, if that were data.
    const isPadded =
      cells.some((row) => /[.,]\d*0(e[-+]\d+)?$/i.test(row[1])) &&
      cells.every((row) => /^\d+$/.test(row[0]) && /[.,]/.test(row[1]));
    return !layout && rows > 2 && isPadded;
  }
  if (layout === "triplets" || (!layout && columns === 4 && rows > 4))
    return columns === 4 && listsDiagonal(afterFirstColumn(grid));
  if (columns !== rows + 1 || (columns === 3 && countPairs(grid, (_, j) => isIndex(j)) === rows)) return false;
  return (wanted === "symmetric" || (!layout && rows > 1)) && isSymmetric(afterFirstColumn(grid));
}

/** Whether a column numbers the rows by its heading. Where that leaves a doubt, the numbers must count up. */
function isHeadedAsNumbers(grid: Grid, column: number): boolean {
  const heading = grid.header?.[column] ?? "";
  if (!mayNameIndex(heading)) return false;
  const numbers = columnOf(grid, column);
  return namesIndex(heading) ? numbers.every(isIndex) : countsUp(numbers);
}

export const countingWarning = "The first column was read as data, though it counts up.";

/** A column of row numbers beside vectors is known by its heading wherever it stands. */
function withRowNumbersFirst(grid: Grid): Grid {
  const { header = [] } = grid;
  const at = header.findIndex((_, k) => isHeadedAsNumbers(grid, k));
  if (at <= 0 || namedColumns(header)) return grid;
  return withColumns(grid, [at, ...header.flatMap((_, k) => (k === at ? [] : [k]))]);
}

/** Leaves out a first column that numbers the rows. */
export function withoutRowNumbers(table: Grid, request: Request): Grid {
  const grid = request.wanted === "vectors" ? withRowNumbersFirst(table) : table;
  const [{ rows, columns, header = [] }, { wanted, layout, reading }] = [grid, request];
  if (columns < 2 || rows === 0 || namedColumns(header)) return grid;
  const isHeaded = isHeadedAsNumbers(grid, 0);
  // pandas writes its own row numbers before a column of node numbers.
  if (reading.rowLabels && !(isHeaded && wanted === "vectors")) return grid;
  const numbers = columnOf(grid, 0);
  const isNumbered = countsUp(numbers);
  if (layout === "numbered" || (isHeaded && wanted === "vectors" && !layout)) requireCounting(grid, numbers);
  else if (!isNumbered) return grid;
  else if (!(isHeaded && (wanted === "vectors" || (!layout && columns > 3))) && !isBesideData(grid, request)) {
    const mayBeNumbers = wanted === "vectors" || (columns > 3 && columns !== rows);
    const advice = `If it only numbers the rows, head it "index"${wanted === "vectors" ? "" : `, or set ${setting("layout", "numbered")}`}.`;
    if (!layout && rows > 2 && mayBeNumbers) reading.warnings.push(`${countingWarning} ${advice}`);
    return grid;
  }
  reading.rowLabels = true;
  return withoutRowNumbers(afterFirstColumn(grid), request);
}
