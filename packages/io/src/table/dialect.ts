import { describe } from "@ichol/core/internal";
import { nonFinite, plain } from "../text/words.js";
import { type DecimalMark, isNumeric, unclearMark } from "./decimal-mark.js";

/** A space stands for any run of blanks. */
const separators = [",", ";", "\t", "|", " "];

export type Row = readonly string[];

export interface Line {
  readonly text: string;
  readonly line: number;
}

/** A separator between quotes belongs to its cell. */
function splitQuoted(text: string, separator: string): string[] {
  const cells = [""];
  text.split('"').forEach((part, k) => {
    const pieces = k % 2 === 1 ? [part] : part.split(separator === " " ? /\s+/ : separator);
    cells[cells.length - 1] += pieces[0];
    for (let p = 1; p < pieces.length; p++) {
      if (separator !== " " || cells.at(-1) !== "") cells.push("");
      cells[cells.length - 1] += pieces[p];
    }
  });
  return cells;
}

/** A line without a comment after its numbers, or the empty attributes that NetworkX writes after an edge. */
export function withoutRemark(line: string): string {
  const text = plain(line);
  return /[#%{]/.test(text) ? text.replace(/([#%] |\{\}$)(?<=\d[\s,;]{1,80}..).*/, "") : text;
}

/** A long line in pieces that each end with a number, so that the cells of only one piece are held at a time. */
export function* piecesOf(text: string, separator: string): Generator<string> {
  const boundary = new RegExp(separator === " " ? '\\d"?\\s' : `\\d"?[${separator}]`, "g");
  for (let start = 0; start < text.length;) {
    boundary.lastIndex = start + 2 ** 16;
    let end = boundary.test(text) ? boundary.lastIndex : text.length;
    const isWithinQuotes = text.slice(start, end).split('"').length % 2 === 0;
    if (isWithinQuotes) end = boundary.test(text) ? boundary.lastIndex : text.length;
    yield text.slice(start, end);
    start = end;
  }
}

/** The cells of a line, without their quotes and padding, and without empty ones at its end or a comment after them. */
export function splitCells(line: string, separator: string): string[] {
  const text = withoutRemark(line);
  const parts = text.includes('"')
    ? splitQuoted(text, separator)
    : separator === " "
      ? text.trim().split(/\s+/)
      : text.split(separator);
  const cells = parts.map((cell) => cell.trim());
  // Spreadsheets keep text as ="1" or '1.
  if (/[=']/.test(text)) cells.forEach((cell, k) => (cells[k] = cell.replace(/^[=']|'$/g, "")));
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

/** Whether a cell is meant as a number, even if it is a damaged or a missing one. */
export function looksLikeData(cell: string): boolean {
  const isDamaged = /^[-+(]{0,2}[.,]?\d/.test(cell) && !/[a-z]{2}|[\s;|]/i.test(cell);
  return isDamaged || isNumeric(cell) || nonFinite.test(cell) || /^(#?n\/?a|null|\?|#\w+[/\d]*[!?])$/i.test(cell);
}

/** The commonest value, and how often it occurs. A tie goes to the one that reaches that count last. */
export function commonest(values: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  let best = { value: 0, count: 0 };
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= best.count) best = { value, count };
  }
  return best;
}

/**
 * How well a separator explains the lines: by the rows of numbers of one width, and then by those of mostly numbers.
 */
function fitOf(sample: readonly Line[], separator: string): number {
  const rows = sample.map(({ text }) => splitCells(text.slice(0, 4000), separator).filter(Boolean).slice(0, 50));
  const widths = (test: (row: string[]) => boolean): number[] => rows.filter(test).map((row) => row.length);
  const whole = commonest(widths((row) => row.length > 0 && row.slice(row.length > 1 ? 1 : 0).every(isNumeric)));
  const partial = commonest(widths((row) => row.length > 1 && 2 * row.filter(looksLikeData).length >= row.length));
  const isUsed =
    separator === " " || sample.some(({ text }, k) => text.includes(separator) && rows[k].some(looksLikeData));
  // Under a wrong separator, "1 1 4,5" is a row label and one number.
  const hasBlanks = rows.some(([first = ""]) => /^[-+\d.,]+[\s;|]+[-+\d]/.test(first) && !isNumeric(first));
  return isUsed ? (whole.count + partial.count / (sample.length + 1)) / (hasBlanks ? 4 : 1) : 0;
}

/** A whole number, perhaps in groups of three digits, and perhaps with a fraction after a comma. */
const commaNumber = /^[-+]?(\d+|[1-9]\d{0,2}([.' ]\d{3})+)(,\d+(e[-+]?\d+)?)?$/i;

/** Lines such as "1,5" or "1.234,5" are two columns, or one with a decimal comma. Returns whether they are two. */
function commasPartColumns(sample: readonly Line[], decimal: DecimalMark | undefined, isMatrix: boolean): boolean {
  const first = sample.findIndex(({ text }) => isNumeric(plain(text).trim()));
  const body = sample.slice(first).map(({ text }) => plain(text).trim());
  if (first < 0 || !body.every((text) => commaNumber.test(text))) return true;
  if (decimal) return decimal === "point";
  if (body.some((text) => /^-0,|,0\d|^[^,]+$/.test(text))) return false;
  const heading = first > 0 ? splitCells(sample[first - 1].text, ",") : [];
  const isUnitOfTwo =
    first > 1 && /,\s*$/.test(sample[first - 1].text) && splitCells(sample[first - 2].text, ",").length === 2;
  if (isMatrix || heading.length > 0) return isMatrix || heading.length === 2 || isUnitOfTwo;
  const readings = `${describe(body[0])} may be two columns, or one number with a decimal comma`;
  throw unclearMark(readings, sample[first].line);
}

/** The separator of a table, from its first lines. */
export function findSeparator(sample: readonly Line[], decimal: DecimalMark | undefined, isMatrix: boolean): string {
  const few = sample.slice(0, 100);
  const fits = separators.map((separator) => fitOf(few, separator));
  const best = separators[fits.indexOf(Math.max(...fits))];
  // Among lines such as "1,2", the line ",3" has an empty cell sooner than it means 0.3.
  const hasEmptyCell = best === " " && few.some(({ text }) => /^,\d+$/.test(text.trim()));
  if (hasEmptyCell && decimal !== "comma") return ",";
  return best === "," && !commasPartColumns(sample, decimal, isMatrix) ? "\t" : best; // No tab is there to part them.
}

/** Whether cells are 0, 1, 2 and so on, or 1, 2, 3 and so on. */
export function countsUp(cells: Row): boolean {
  return (
    cells.length > 0 && ["0", "1"].includes(cells[0]) && cells.every((cell, k) => cell === `${k + Number(cells[0])}`)
  );
}
