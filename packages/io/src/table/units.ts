// A row of units between the headings and the numbers.
import type { OpenReading } from "../reading.js";
import { isNumeric } from "./decimal-mark.js";
import { looksLikeData, type Row } from "./dialect.js";
import { headingsIn, isTelling } from "./headings.js";
import type { Sample } from "./sample.js";

const symbol = "[GMkcmµμun]?(m|g|s|N|Nm|Pa|K|W|J|V|A|Hz|rad)|°[CF]?|deg ?[CF]?|lbf?|kips?|[kp]si|in|ft|bar";
const power = `(${symbol})(\\^?-?\\d|[²³])?`;
const unit = new RegExp(`^(|-+|\\[.*\\]|\\(\\D.*\\)|(1/)?${power}([·*/. ]${power})*)$`);

const isUnit = (cell: string): boolean => cell.length < 40 && unit.test(cell);
const isWord = (cell: string): boolean => !looksLikeData(cell) || cell.startsWith("1/");
const holdsNumbers = (row: Row): boolean => row.length > 0 && 2 * row.filter(isNumeric).length >= row.length;

/** Leaves out the row of units, whose empty cells would otherwise pass for the corner above row labels. */
export function withoutUnits(sample: Sample, reading: OpenReading): Sample {
  const { lines, rows, separator, isCut } = sample;
  const at = rows.findIndex(holdsNumbers) - 1;
  if (at < 1 || isCut) return sample;
  const [units, width] = [rows[at], rows[at + 1].length];
  const headings = headingsIn(lines[at - 1].text, separator, width);
  if (!headings?.every(isWord) || units.length === 0 || units.length > width || !units.every(isWord)) return sample;
  if (isTelling(units) || !(isTelling(headings) || units.every(isUnit))) return sample;
  reading.skippedLines.push({ line: lines[at].line, role: "heading" });
  return { ...sample, lines: lines.filter((_, k) => k !== at), rows: rows.filter((_, k) => k !== at) };
}
