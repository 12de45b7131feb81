import { describe } from "@ichol/core/internal";
import { invalid } from "../faults.js";
import { notANumber } from "../text/words.js";
import { isNumeric } from "./decimal-mark.js";
import { commonest, type Line, looksLikeData, type Row } from "./dialect.js";
import { hasRowLabels, isNumberedHeading } from "./headings.js";

/** Where the numbers of a table stand among its titles, headings and row labels. */
export interface Frame {
  /** The first row of numbers. */
  readonly first: number;
  /** The columns to the left of the numbers: empty ones, and perhaps one of row labels. */
  readonly margin: number;
  readonly hasLabels: boolean;
  /** The columns up to the last of the numbers, with the margin. One of remarks may follow. */
  readonly width: number;
  readonly hasRemarks: boolean;
  readonly header?: readonly string[];
  /** Whether the header is the numbers that pandas gives to unnamed columns. */
  readonly isNumbered?: boolean;
  /** A line of one or two whole numbers above a table of another width. */
  readonly size?: { readonly numbers: readonly number[]; readonly line: number };
}

/** What is known of a table before it is read. */
export interface Expected {
  /** Whether a column may hold the names of classes. */
  readonly hasClasses?: boolean;
  /** A table of no more columns than this has none of row labels. Default: 1. */
  readonly leastColumns?: number;
}

const indentOf = (row: Row): number => Math.max(row.findIndex(Boolean), 0);

function isMostlyData(row: Row): boolean {
  const cells = row.filter(Boolean);
  return cells.length > 0 && 2 * cells.filter(looksLikeData).length >= cells.length;
}

/** A number with a fraction and one word or sign beside it, as in "about 1.5", "$1.50" or "1.5 kN". */
const wordedNumber = /^(\p{L}+\.? |[~≈<>\p{Sc}] ?)?[-+]?\d+[.,]\d+( ?[\p{L}%]+)?$/u;

/**
 * The first row of a single column, where no neighbour shows what is data. An empty cell above the heading is a gap
 * after a title, and a number with a word below the heading is a damaged value.
 */
function topOfColumn(rows: readonly Row[], lines: readonly Line[], isRow: (row: Row) => boolean): number {
  const isHeading = (row: Row | undefined): boolean => row !== undefined && !isRow(row);
  const top = rows.findIndex((row) => row.length > 0 && isRow(row));
  const start = isHeading(rows[top - 1]) ? top : rows.findIndex(isRow);
  const isDamaged = isHeading(rows[start - 2]) && wordedNumber.test(rows[start - 1].join(" "));
  if (isDamaged) throw notANumber(lines[start - 1].text.trim(), lines[start - 1].line);
  return start;
}

const remarksHeading = /^(remarks?|notes?|comments?|descriptions?)$/i;

/**
 * The frame of rows that have no remarks. A damaged first row counts as data, so that it is reported, not dropped as a
 * title.
 */
function frameOfNumbers(rows: readonly Row[], lines: readonly Line[], expected: Expected): Omit<Frame, "hasRemarks"> {
  const { hasClasses = false, leastColumns = 1 } = expected;
  const data = rows.filter(isMostlyData);
  if (data.length === 0 && rows.length <= 1) {
    return { first: rows.length, margin: 0, hasLabels: false, width: 0, header: rows[0] };
  }
  if (data.length === 0) {
    throw invalid(`the format is not recognised: ${describe(lines[0].text)} begins no matrix or table.`, lines[0].line);
  }
  const width = commonest(data.map((row) => row.length).reverse()).value;
  const indent = commonest(data.map(indentOf)).value;
  const isRow = (row: Row): boolean =>
    row.filter(Boolean).every(isNumeric) || (row.length === width && isMostlyData(row));
  let first = width === 1 ? topOfColumn(rows, lines, isRow) : rows.findIndex(isRow);

  const [top, endsInEmptyCell] = [rows[first], /[,;|\t]("")?$/.test(lines[first].text)];
  const bodyFrom = (start: number): Row[] =>
    indent > 0 ? rows.slice(start).map((row) => row.slice(indent)) : rows.slice(start);
  // Below headings, a row such as ",1" lacks a value.
  const isBelowHeadings =
    rows[first - 1]?.length === width && top[indent] === "" && rows[first - 1].slice(indent).every(Boolean);
  const isNumbered =
    !isBelowHeadings && isNumberedHeading(top.slice(indent), bodyFrom(first + 1), width - indent, hasClasses);
  const isShort = top.length > 0 && top.length < Math.min(width, 3) && !endsInEmptyCell;
  const isColumnSize = width === 1 && top.length === 2 && top[1] === "1";
  const isSize =
    !isNumbered &&
    (isShort || isColumnSize) &&
    top.every((cell) => /^\d+$/.test(cell)) &&
    rows[first - 1]?.length !== width;
  const size = isSize ? { numbers: top.map(Number), line: lines[first].line } : undefined;
  if (isNumbered || isSize) first++;
  if (isSize && first < rows.length && !isMostlyData(rows[first])) first++;

  const heading = isSize && rows[first - 1] === top ? undefined : rows[first - 1];
  if (heading && heading.length > width && endsInEmptyCell) {
    throw invalid(`the values of the column ${describe(heading[width])} are missing.`, lines[first].line);
  }
  const hasLabels =
    heading !== undefined &&
    width - indent > leastColumns &&
    hasRowLabels(heading.slice(indent), bodyFrom(first), lines[first]?.text ?? "", width - indent);
  const margin = indent + Number(hasLabels);
  const isHeader = heading !== undefined && (hasLabels || heading.length === width);
  return {
    first,
    margin,
    hasLabels,
    width,
    size,
    isNumbered,
    header: isHeader ? heading.slice(margin - width) : undefined,
  };
}

/** MATLAB and Octave display an array under a factor such as "1.0e+03 *", which must not pass for a title. */
function refuseCommonFactor(lines: readonly Line[]): void {
  const factor = lines.find(({ text }) => /^\s*(1(\.0*)?e[-+]\d+ \*|Common scale factor .*)\s*$/.test(text));
  if (!factor) return;
  const fault = `${describe(factor.text.trim())} scales the rounded numbers of a display`;
  throw invalid(`${fault}. Save the array itself, as with "save -v7".`, factor.line);
}

export function findFrame(rows: readonly Row[], lines: readonly Line[], expected: Expected): Frame {
  refuseCommonFactor(lines);
  const first = rows.findIndex(isMostlyData);
  const heading = rows[first - 1] ?? [];
  const last = heading.length - 1;
  const hasRemarks =
    last > 0 && remarksHeading.test(heading[last]) && !rows.slice(first).every((row) => isNumeric(row[last] ?? ""));
  return {
    ...frameOfNumbers(hasRemarks ? rows.map((row) => row.slice(0, last)) : rows, lines, expected),
    hasRemarks,
  };
}
