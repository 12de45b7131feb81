import { describe } from "@ichol/core/internal";
import { toDense } from "@ichol/sparse";
import type { Source } from "../bytes/source.js";
import { invalid, unclear } from "../faults.js";
import { assembleGeneral } from "../matrix/assemble.js";
import type { Contents } from "../matrix/contents.js";
import { read, type ReadOptions } from "../read.js";
import type { OpenReading } from "../reading.js";
import { mayNameIndex, namesIndex, namesUnnamed, namesValue } from "../table/column-names.js";
import { columnOf, type Grid, isIndex, withColumns, withoutRow } from "../table/grid.js";
import { beginsWithColumnNumbers, countsUp, isWrittenUnlikeFirstRow } from "../table/margins.js";
import { counted } from "../text/words.js";

export interface FixedFile {
  /** From 0. */
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

export interface FixedFileOptions extends Pick<ReadOptions, "name" | "onRead" | "indexBase" | "decimal"> {
  /** The order of the matrix. */
  readonly n: number;
  /** Whether the matrix's own file counts from 0, so that an index 1 does not show that this one counts from 1. */
  readonly matrixCountsFromZero?: boolean;
}

function gridOf(file: Contents, reading: OpenReading): Grid {
  const { table, entries } = file;
  if (!table) {
    const values = Float64Array.from(toDense(assembleGeneral(file)).flat());
    return { rows: entries.rows, columns: entries.columns, values, cells: [], comments: [], lineOf: () => undefined };
  }
  const isPandasHeading = beginsWithColumnNumbers(table) && isWrittenUnlikeFirstRow(table, true);
  return isPandasHeading ? withoutRow(table, 0, "heading", reading) : table;
}

/** The places of the indices and of the values. The indices come first unless the headings say otherwise. */
function placesIn(grid: Grid): readonly [index: number, value: number] {
  const { columns, header = Array<string>(columns).fill("?") } = grid;
  const isRowCount = (k: number): boolean => namesUnnamed(header[k]) && countsUp(columnOf(grid, k));
  const places = header.flatMap((_, k) => (isRowCount(k) ? [] : [k]));
  const only = (names: (heading: string, place: number) => boolean): number | undefined => {
    const found = places.filter((k) => names(header[k], k));
    return found.length === 1 ? found[0] : undefined;
  };
  const isLikelyIndex = (heading: string, k: number): boolean =>
    mayNameIndex(heading) && columnOf(grid, k).every(isIndex);
  const [index, value] = [only(namesIndex) ?? only(isLikelyIndex), only(namesValue)];
  if (places.length !== 2) {
    const advice = columns > places.length ? ' If the first column has the indices, head it "index".' : "";
    throw invalid(`it must have an index and a value a line, but it has ${counted(places.length, "column")}.${advice}`);
  }
  const [first, second] = places;
  if (index === second || (index === undefined && value === first)) return [second, first];
  const isOpen = index === undefined && value === undefined && grid.header && !grid.isHeaderDoubtful;
  if (isOpen && !columnOf(grid, first).every(isIndex) && columnOf(grid, second).every(isIndex)) {
    throw invalid(`the column ${describe(header[first])} has no indices. If the other one has them, head it "index".`);
  }
  return [first, second];
}

/** Indices count from 0 if a 0 occurs, and from 1 if n does, or if 1 does and the matrix's own do not count from 0. */
function baseOf(indices: Float64Array, { n, indexBase, matrixCountsFromZero }: FixedFileOptions): 0 | 1 {
  if (indexBase !== undefined) return indexBase;
  if (indices.includes(0)) return 0;
  if (indices.includes(n) || (indices.includes(1) && !matrixCountsFromZero)) return 1;
  throw unclear("it does not show whether its indices count from 0 or 1", "indexBase");
}

function listedValues({ values, rows, lineOf }: Grid, n: number, base: 0 | 1): FixedFile {
  const fixed = new Map<number, number>();
  for (let k = 0; k < rows; k++) {
    const [index, value] = [values[2 * k], values[2 * k + 1]];
    if (!Number.isInteger(index) || index < base || index >= n + base) {
      const range = `the unknowns go from ${base} to ${n - 1 + base}`;
      throw invalid(`it has the index ${index} in row ${k + 1}, but ${range}.`, lineOf(k));
    }
    const earlier = fixed.get(index - base) ?? value;
    if (earlier !== value)
      throw invalid(`it fixes unknown ${index} at ${earlier}, and in row ${k + 1} at ${value}.`, lineOf(k));
    fixed.set(index - base, value);
  }
  return { indices: Int32Array.from(fixed.keys()), values: Float64Array.from(fixed.values()) };
}

/** The option `fixed` of `solve`, from a table or an array with an index and a value a row. */
export function readFixedValues(source: Source, options: FixedFileOptions): Promise<FixedFile> {
  return read(source, { ...options, wanted: "matrix", layout: "dense", leastColumns: 2 }, (file, reading) => {
    const table = gridOf(file, reading);
    const grid = withColumns(table, placesIn(table));
    const base = baseOf(columnOf(grid, 0), options);
    Object.assign(reading, { indexBase: base, layout: undefined });
    return listedValues(grid, options.n, base);
  });
}
