import { cutShort, invalid, setting, unclear } from "../faults.js";
import { type Parts, partsOf, type Request } from "../matrix/contents.js";
import { EntryList, type Shape } from "../matrix/entry-list.js";
import { extentOf, type Grid, withColumns } from "./grid.js";
import { namedColumns } from "./headings.js";
import { afterFirstRow, type Listing, shapeOfShortLine, withoutEndMark } from "./size-line.js";

/** The comment in which our writer states what triplets cannot: the shape, their number and the first index. */
export const sizeComment = /^\W*(\d+) x (\d+) matrix with (\d+) entries indexed from ([01])\W*$/;

export function formatSizeComment(rows: number, columns: number, count: number): string {
  return `${rows} x ${columns} matrix with ${count} entries indexed from 1`;
}

/** The entries and the size that a table states: in our comment, in a short line, or in a first row of three. */
function listingOf(grid: Grid, request: Request): Listing & { readonly base?: 0 | 1 } {
  const stated = grid.comments.map((comment) => sizeComment.exec(comment)).find(Boolean);
  if (stated) {
    const [rows, columns, count, base] = stated.slice(1).map(Number);
    if (grid.rows >= count) return { entries: grid, shape: { rows, columns }, base: base === 0 ? 0 : 1 };
    throw cutShort(`after ${grid.rows} of its ${count} entries`, grid.rows > 0 ? grid.lineOf(grid.rows - 1) : 1);
  }
  if (grid.cells.length === 0) return { entries: grid }; // An array has no lines but its entries.
  const entries = withoutEndMark(grid, request);
  return grid.size
    ? { entries, shape: shapeOfShortLine(entries, grid.size, request) }
    : afterFirstRow(entries, request);
}

/** The first index of a list whose first two columns are indices. */
export function indexBaseOf(grid: Grid, given: 0 | 1 | undefined, shape?: Shape): 0 | 1 {
  if (given !== undefined) return given;
  const { least, lastRow, lastColumn } = extentOf(grid);
  if (least === 0) return 0;
  // Counted from 0, a matrix with no index 0 would begin with an empty row and an empty column.
  if (shape ? lastRow >= shape.rows || lastColumn >= shape.columns : least <= 1) return 1;
  throw unclear(
    `it is unclear whether the indices count from 0 or 1, as the smallest is ${least}`,
    "indexBase",
    grid.lineOf(0),
  );
}

export function tripletEntries(table: Grid, request: Request): Parts {
  const named = namedColumns(table.header);
  if (table.rows > 0 && table.columns !== 3 && !named) {
    const advice = table.columns === 2 ? ` For a list of edges, set ${setting("layout", "edges")}.` : "";
    throw invalid(`triplets need three columns, but the table has ${table.columns}.${advice}`, table.lineOf(0));
  }
  const { entries: grid, shape: stated, base: statedBase } = listingOf(withColumns(table, named ?? [0, 1, 2]), request);
  const base = (request.reading.indexBase = indexBaseOf(grid, request.indexBase ?? statedBase, stated));
  const { lastRow, lastColumn } = extentOf(grid);
  const [rows, columns] = [lastRow, lastColumn].map((last) => Math.max(last + 1 - base, 0));
  const order = Math.max(rows, columns);
  const shape = stated ?? (request.wanted === "symmetric" ? { rows: order, columns: order } : { rows, columns });

  const { values, imaginary } = grid;
  return partsOf({ real: values, imaginary }, (part) => {
    const entries = new EntryList(shape, grid.rows, { base, lineOf: grid.lineOf });
    for (let k = 0; k < values.length; k += 3) entries.add(values[k] - base, values[k + 1] - base, part[k + 2]);
    return entries;
  });
}
