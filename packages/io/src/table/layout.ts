// How the numbers of a table or an array make a matrix.
import { fault, invalid, setting, settledBy, unclear } from "../faults.js";
import { partsOf, type Placed, type Request } from "../matrix/contents.js";
import { denseEntries, type Shape } from "../matrix/entry-list.js";
import type { Layout } from "../reading.js";
import { abaqusEntries, mayBeAbaqus } from "./abaqus.js";
import { withComplexColumns } from "./complex.js";
import { edgeEntries } from "./edges.js";
import { countPairs, type Grid, isIndex, isSymmetric, rowOf } from "./grid.js";
import { lacksValues, namedColumns, namesEdges, namesNodesAndFreedoms } from "./headings.js";
import { asToldOfFirstRow, withoutColumnNumbers, withoutRowNumbers } from "./margins.js";
import { sizeComment, tripletEntries } from "./triplets.js";

const statesSize = ({ comments }: Grid): boolean => comments.some((comment) => sizeComment.test(comment));
const indexRowsOf = (grid: Grid): number => countPairs(grid, (i, j) => isIndex(i) && isIndex(j));

/** Whether a table lists row, column and value, as far as its headings and numbers show. */
function holdsTriplets(grid: Grid, { wanted, layout, indexBase }: Request): boolean {
  const { rows, columns, values } = grid;
  if (layout) return layout === "triplets";
  if (namedColumns(grid.header) || statesSize(grid)) return true;
  if (wanted === "vectors" || grid.imaginary?.some((part, k) => part !== 0 && k % columns < 2)) return false;
  if (columns !== 3) return lacksValues(grid.header) && !grid.isHeaderDoubtful;
  if (indexBase !== undefined) return true;

  const [i, j] = rowOf(grid, rows - 1);
  const indexRows = indexRowsOf(grid) + Number(rows > 3 && i === -1 && j === -1); // An end mark counts too.
  // A few rows that are not indices, among many that are, are faults to report.
  if (rows !== 3) return indexRows >= (wanted === "symmetric" ? 0.5 : 0.9) * rows;
  const listsDiagonal = [0, 3, 6].every((k) => values[k] === values[k + 1]);
  if (indexRows < 3 || (isSymmetric(grid) && !listsDiagonal)) return false;
  const readings = "these three columns may be triplets (row, column, value) or a dense 3 × 3 matrix";
  throw unclear(readings, "layout", grid.lineOf(0), ["triplets", "dense"]);
}

/** Edges and Abaqus's lines are dense tables too, so they need a sure sign: headings, or a name in .mtx with no banner. */
function layoutOf(grid: Grid, request: Request): Layout {
  if (request.layout) return request.layout;
  if (holdsTriplets(grid, request)) return "triplets";
  if (request.wanted === "vectors") return "dense";
  const isNamedSparse = /\.mtx(\.gz)?$/i.test(request.reading.file) && !isSymmetric(grid);
  if (namesNodesAndFreedoms(grid.header) || (isNamedSparse && mayBeAbaqus(grid))) return "abaqus";
  const isGraph = grid.comments.some((comment) => /^(un)?directed graph|^nodes: \d+ edges: \d+/i.test(comment));
  return namesEdges(grid.header) || (isGraph && grid.columns === 2) ? "edges" : "dense";
}

/** A dense table that is not square may be a list of entries. */
export function requireSquareTable({ rows, columns }: Shape, line?: number): void {
  if (rows === columns) return;
  const choices = ["triplets", "edges", "abaqus", "numbered"];
  const advice = `If it lists entries or numbers its rows, say so with ${setting("layout", choices.join("|"))}.`;
  throw settledBy(
    fault("not-square", `the matrix must be square, but it is ${rows} × ${columns}. ${advice}`, line),
    "layout",
    choices,
  );
}

function denseTable(grid: Grid, { wanted, layout, reading }: Request): Placed {
  const { rows, columns, values, imaginary, size } = grid;
  if (size && (size.numbers[0] !== rows || (size.numbers[1] ?? columns) !== columns)) {
    throw invalid(`this is neither a whole row nor the size of the ${rows} × ${columns} table below it.`, size.line);
  }
  if (wanted === "symmetric") requireSquareTable(grid, grid.lineOf(0));
  if (wanted === "matrix" && !layout && rows > columns) {
    const other = mayBeAbaqus(grid) ? "abaqus" : columns === 2 && indexRowsOf(grid) === rows && "edges";
    if (other)
      reading.warnings.push(`It was read as a dense table. If it lists entries, set ${setting("layout", other)}.`);
  }
  const parts = partsOf({ real: values, imaginary }, (part) =>
    denseEntries(grid, part, "by-rows", wanted === "vectors"),
  );
  return { ...parts, table: grid };
}

function withoutMargins(table: Grid, request: Request): Grid {
  if (statesSize(table) && table.isHeaderDoubtful) return { ...table, header: undefined }; // A comment that we wrote.
  const body = request.firstRow
    ? asToldOfFirstRow(table, request)
    : withoutColumnNumbers(table, request, () => holdsTriplets(table, request));
  return withoutRowNumbers(body, request);
}

export function placeGrid(table: Grid, request: Request): Placed {
  const grid = withoutMargins(withComplexColumns(table, request), request);
  const layout = layoutOf(grid, request);
  if (request.wanted !== "vectors" || request.layout || layout !== "dense") request.reading.layout = layout;
  if (layout === "triplets") return tripletEntries(grid, request);
  if (grid.imaginary && (layout === "edges" || layout === "abaqus")) {
    throw fault("unsupported", `${setting("layout", layout)} is for real tables, but this one is complex.`);
  }
  if (layout === "edges") return edgeEntries(grid, request);
  return layout === "abaqus" ? abaqusEntries(grid) : denseTable(grid, request);
}
