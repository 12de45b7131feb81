import { cutShort, invalid } from "../faults.js";
import type { OpenReading } from "../reading.js";
import { LineMap } from "../text/line-map.js";
import type { Lines } from "../text/lines.js";
import { NumberList } from "../text/number-list.js";
import type { Rows } from "../text/scanner.js";
import { readAbove } from "./above.js";
import { CellSyntax } from "./cell-syntax.js";
import { type DecimalMark, findMark } from "./decimal-mark.js";
import { looksLikeData, type Row } from "./dialect.js";
import { type Expected, findFrame, type Frame } from "./frame.js";
import type { Grid } from "./grid.js";
import { booleansAsNumbers, readSample, type Sample } from "./sample.js";
import { withoutUnits } from "./units.js";

export interface Table extends Grid {
  readonly separator: string;
  /** For each column of words, the word that each of its numbers stands for. */
  readonly words: ReadonlyMap<number, readonly string[]>;
}

export interface TableRequest extends Expected {
  readonly decimal?: DecimalMark;
  /** Whether "1,5" is two cells. */
  readonly expectsColumns: boolean;
  readonly allowsComplex?: boolean;
  readonly reading: OpenReading;
}

/** The columns whose first cells are mostly words. */
function wordColumnsOf(cells: readonly Row[]): number[] {
  const isWords = (k: number): boolean =>
    2 * cells.filter((row) => row[k] && !looksLikeData(row[k])).length > cells.length;
  return (cells[0] ?? []).flatMap((_, k) => (isWords(k) ? [k] : []));
}

/** Reads the rows of the sample and all that follow. Of rows that the sample cut short, the first gives the width. */
async function readBody(
  lines: Lines,
  sample: Sample,
  frame: Frame,
  syntax: CellSyntax,
): Promise<Pick<Grid, "rows" | "columns" | "values" | "imaginary" | "lineOf">> {
  const { first, margin, hasRemarks } = frame;
  const [values, imaginary, map] = [new NumberList(), new NumberList(), new LineMap()];
  let [rows, width] = [0, frame.width];
  const add = ({ numbers, width: found, line }: Rows): void => {
    if (line === syntax.endLine) return;
    if (syntax.endLine) throw invalid(`the table goes on after its end mark on line ${syntax.endLine}.`, line);
    if (rows === 0 && sample.isCut) width = found;
    if (found < width && lines.unterminated && line === lines.line) throw cutShort("within a row", line);
    if (found < width || found > width + Number(hasRemarks)) {
      const cause = found < width ? "a value is missing: " : "";
      throw invalid(`${cause}this row has ${found} column${found === 1 ? "" : "s"}, but the table has ${width}.`, line);
    }
    map.note(rows, line);
    for (const [column, part] of syntax.takeImaginary()) {
      while (imaginary.length < rows * (width - margin) + column) imaginary.push(0);
      imaginary.push(part);
    }
    rows += numbers.length / found;
    if (found === width - margin) return values.pushAll(numbers);
    let kept = 0;
    for (let k = 0; k < numbers.length; k += found)
      for (let j = margin; j < width; j++) numbers[kept++] = numbers[k + j];
    values.pushAll(numbers.subarray(0, kept));
  };
  for (const { text, line } of sample.lines.slice(first)) {
    const numbers = new Float64Array(syntax.parse(text, line));
    add({ numbers, width: numbers.length, line });
  }
  await lines.forEachRows(syntax, add);
  if (imaginary.length > 0) imaginary.pushAll(new Float64Array(values.length - imaginary.length));
  const parts = { values: values.view(), imaginary: imaginary.length > 0 ? imaginary.view() : undefined };
  return { rows, columns: width - margin, ...parts, lineOf: (row) => map.lineOf(row) };
}

/** Reads numbers in rows and columns, however they were saved. */
export async function readTable(lines: Lines, request: TableRequest): Promise<Table> {
  const { decimal, expectsColumns, hasClasses = false, reading } = request;
  const sample = withoutUnits(await readSample(lines, decimal, expectsColumns), reading);
  const { separator } = sample;
  const frame = findFrame(
    hasClasses ? sample.rows.map((row) => row.map(booleansAsNumbers)) : sample.rows,
    sample.lines,
    request,
  );
  const cells = sample.rows.slice(frame.first).map((row) => row.slice(frame.margin, frame.width));
  const mark = decimal ?? findMark(cells, separator, (row) => sample.lines[frame.first + row].line, reading.warnings);
  const syntax = new CellSyntax(separator, frame, mark, hasClasses ? wordColumnsOf(cells) : [], request.allowsComplex);

  const rows = await readBody(lines, sample, frame, syntax);
  const body = { ...rows, cells: cells.slice(0, rows.rows), comments: [] };
  const above = readAbove(sample, frame, body, reading);
  if (syntax.endLine) reading.skippedLines.push({ line: syntax.endLine, role: "end mark" });
  if (decimal || syntax.mark === "comma") reading.decimal = syntax.mark;
  if (frame.hasLabels) reading.rowLabels = true;
  const words = new Map([...syntax.words].map(([column, found]) => [column, [...found.keys()]]));
  return { ...body, ...above, separator, words };
}
