// What the headings of a table say about its columns.
import { axisNamedBy, mayNameIndex, namesIndex, namesValue, namesWeight } from "./column-names.js";
import { isNumeric } from "./decimal-mark.js";
import { countsUp, looksLikeData, type Row, splitCells } from "./dialect.js";

const tripletHeadings = [
  /^(i|r|rows?)([ _]?(index|idx|ind|id))?$/i,
  /^(j|c|cols?|columns?)([ _]?(index|idx|ind|id))?$/i,
  /^(x|v|a|val|values?|data|entry|weight)$/i,
];

export const rowNumbersHeading = /^(i|index|id|row|node|dof|no\.?|unnamed: 0)$/i;
export const labelHeadings = [/^labels?$/i, /^class$/i, /^target$/i, /^y$/i];

/** The places of the row, the column and the value, if the headings name them. Of three, the first two will do. */
export function namedColumns(header: Row = []): number[] | undefined {
  const [row, column, named] = tripletHeadings.map((pattern) => header.findIndex((heading) => pattern.test(heading)));
  const value = header.length === 3 ? 3 - row - column : named;
  const isAlphabet = header.length > 3 && header.every((heading) => heading.length === 1); // A spreadsheet's A, B, C.
  return Math.min(row, column, value) < 0 || isAlphabet ? undefined : [row, column, value];
}

/** Between blanks, a word that is a unit in brackets or completes a name such as "Eq. number" joins the one before. */
function joinedWords(words: Row): Row {
  const names: string[] = [];
  for (const word of words) {
    const longer = `${names.at(-1)} ${word}`;
    const continues = /^[[(].*[\])]$/.test(word) || (namesIndex(longer) && mayNameIndex(word));
    if (continues && names.length > 0) names[names.length - 1] = longer;
    else names.push(word);
  }
  return names;
}

/** The cells of a line, if it can head so many columns. Between blanks, a heading may have several words. */
export function headingsIn(text: string, separator: string, columns: number): Row | undefined {
  const cells = splitCells(text, separator);
  if (cells.length === columns) return cells;
  if (separator !== " " || cells.length > 5 * columns) return undefined;
  return [text.trim().split(/\s\s+|\t/), joinedWords(cells)].find((row) => row.length === columns && isTelling(row));
}

/** Whether some heading has a bearing on how its column is read. */
export function isTelling(header: Row): boolean {
  const isKnown = (name: string): boolean =>
    [namesIndex, namesValue, namesWeight].some((names) => names(name)) ||
    axisNamedBy(name) >= 0 ||
    labelHeadings.some((known) => known.test(name));
  return namedColumns(header) !== undefined || header.some(isKnown);
}

/** Whether the headings name a row and a column, and nothing else. */
export function lacksValues(header: Row = []): boolean {
  return header.length === 2 && header.every((heading, k) => tripletHeadings[k].test(heading));
}

/** Whether the headings are those of a size line, as "rows cols nnz". */
export function namesSize(header: Row = []): boolean {
  return /^(nnz|nz|non-?zeros?|entries|count)$/i.test(header[2] ?? "");
}

export function namesEdges(header: Row = []): boolean {
  const ends =
    /^((from|source|src)[ _]?(node)?[ _]?(id)?,(to|target|dst|dest)[ _]?(node)?[ _]?(id)?|(node|vertex|id)[ _]?1,(node|vertex|id)[ _]?2)$/i;
  return header.length === 2 && ends.test(header.join());
}

export function namesNodesAndFreedoms(header: Row = []): boolean {
  return header.length === 5 && /node.*,.*dof.*,.*node.*,.*dof/i.test(header.join());
}

/**
 * Whether a row that holds numbers is a heading in which pandas numbered the unnamed columns: above an index column,
 * whose own heading is empty, left out or a name, or with `hasClasses`, beside a named column.
 */
export function isNumberedHeading(top: Row, body: readonly Row[], width: number, hasClasses: boolean): boolean {
  const hasIndex = body.length > 1 && countsUp(body.map((row) => row[0]));
  if (top.length === width - 1) return hasIndex && countsUp(top) && top[0] === body[0][0];
  if (top.length !== width) return false;
  if (countsUp(top.slice(1)) && (top[0] === "" || (hasIndex && top[1] === body[0][0] && !looksLikeData(top[0]))))
    return true;
  const isName = (cell: string, k: number): boolean =>
    cell === ""
      ? k === 0
      : !looksLikeData(cell) && (isNumeric(body[0]?.[k] ?? "") || labelHeadings.some((name) => name.test(cell)));
  const numbers = top.filter((cell, k) => !isName(cell, k));
  return hasClasses && numbers.length < width && numbers[0] === "0" && countsUp(numbers);
}

/** A row of which only the first cell is quoted, as R writes it. */
const quotedLabel = /^"\w+"[^"]+$/;

/**
 * Whether the first column of `body` holds row labels: R and pandas leave the heading above them empty, or out, and
 * a square matrix repeats its headings. `top` is the text of the first row.
 */
export function hasRowLabels(heading: Row, body: readonly Row[], top: string, width: number): boolean {
  const names = heading.slice(1 - width);
  const repeatsHeadings = body.length > 1 && body.every((row, k) => row[0] === names[k]);
  const isNumbered = countsUp(body.map((row) => row[0]));
  if (heading.length === width) return heading[0] === "" || repeatsHeadings || (isNumbered && countsUp(names));
  if (heading.length !== width - 1) return false;
  if (repeatsHeadings || quotedLabel.test(top) || (isNumbered && heading.every((name) => /^V?\d+$/.test(name))))
    return true;
  // A title may have one word fewer than there are columns, and the first column of a matrix may count up.
  const mayBeMatrix = body.length === width || (width === 3 && body.every((row) => /^\d+$/.test(row[1] ?? "")));
  return isNumbered && (!mayBeMatrix || namedColumns(heading) !== undefined) && (width > 2 || body.length > 2);
}
