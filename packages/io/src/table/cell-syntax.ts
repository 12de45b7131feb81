import { describe } from "@ichol/core/internal";
import { complexMatrix, invalid } from "../faults.js";
import type { RowSyntax } from "../text/lines.js";
import { NumberList } from "../text/number-list.js";
import { none, scanLine } from "../text/scanner.js";
import { complexParts, notANumber, readNumber } from "../text/words.js";
import { type DecimalMark, readCell, settleMark } from "./decimal-mark.js";
import { looksLikeData, piecesOf, splitCells, withoutRemark } from "./dialect.js";
import type { Frame } from "./frame.js";

/** Comments, Markdown's fences and rules, and rows of empty cells. "#N/A" is a missing value, as is a lone "". */
export const tableComment = /^\s*"?(%|\/\/|```|#(?!N\/A|[A-Z/0]+[!?]))|^(?!""$)[\s,;|"]*$|^[\s|+:]*[-=]{3}[-=\s|+:]*$/;

/** A line that closes a table. */
const endMark = /^[\s"*]*(end|eof|end of (file|data|matrix)|enddata)[\s".,;]*$/i;

/** How the cells of one table become numbers. The decimal mark stays open until a cell shows it. */
export class CellSyntax implements RowSyntax {
  readonly comment = tableComment;
  readonly separator: number;
  readonly hasLabels: boolean;
  readonly hasWords: boolean;
  /** The words of each column that holds them, which are read as their numbers in order of appearance. */
  readonly words: ReadonlyMap<number, Map<string, number>>;
  mark: DecimalMark | undefined;
  /** The line that closed the table. */
  endLine: number | undefined;
  readonly #separator: string;
  readonly #frame: Frame;
  readonly #allowsComplex: boolean;
  readonly #imaginary: [column: number, part: number][] = [];

  constructor(
    separator: string,
    frame: Frame,
    mark: DecimalMark | undefined,
    wordColumns: readonly number[],
    allowsComplex = false,
  ) {
    this.separator = separator === " " ? none : separator.charCodeAt(0);
    this.hasLabels = frame.hasLabels && frame.margin === 1;
    this.hasWords = wordColumns.length > 0;
    this.words = new Map(wordColumns.map((column) => [column, new Map()]));
    this.mark = mark;
    this.#separator = separator;
    this.#frame = frame;
    this.#allowsComplex = allowsComplex;
  }

  get decimalMark(): number {
    if (this.mark === undefined || (this.mark === "comma" && this.#separator === ",")) return none;
    return (this.mark === "point" ? "." : ",").charCodeAt(0);
  }

  /** Labels and remarks are read as 0. An end mark has no cells. */
  parse(text: string, line: number): ArrayLike<number> {
    if (text.length > 2 ** 20) return this.#parseInPieces(text, line);
    if (!endMark.test(text)) return splitCells(text, this.#separator).map((cell, k) => this.#valueOf(cell, k, line));
    this.endLine ??= line;
    return [];
  }

  /** The imaginary parts of the complex cells in the line that was parsed last. */
  takeImaginary(): [column: number, part: number][] {
    return this.#imaginary.splice(0);
  }

  #parseInPieces(text: string, line: number): Float64Array {
    const numbers = new NumberList();
    for (const piece of piecesOf(withoutRemark(text), this.#separator)) {
      const mayBePlain = numbers.length > 0 && !this.hasWords && piece.length < 2 ** 20;
      const scanned = mayBePlain && scanLine(piece, { separator: this.separator, decimalMark: this.decimalMark });
      numbers.pushAll(
        scanned || splitCells(piece, this.#separator).map((cell, k) => this.#valueOf(cell, numbers.length + k, line)),
      );
    }
    return numbers.view();
  }

  #valueOf(cell: string, k: number, line: number): number {
    const { margin, hasLabels, width, hasRemarks } = this.#frame;
    if (k < margin ? hasLabels || cell === "" : k === width && hasRemarks) return 0;
    if (k < margin) throw invalid(`${describe(cell)} stands to the left of the table.`, line);
    if (cell === "") throw invalid(`the value in column ${k + 1} is missing.`, line);
    const words = this.hasWords ? this.words.get(k - margin) : undefined;
    if (words) {
      if (!words.has(cell) && !/\d/.test(cell) && looksLikeData(cell)) throw notANumber(cell, line); // Such as "NA".
      const word = cell.normalize();
      return words.get(word) ?? words.set(word, words.size).size - 1;
    }
    const parts = /[ijm)]$/i.test(cell) ? complexParts(cell) : undefined;
    if (parts && !this.#allowsComplex) throw complexMatrix(line);
    if (parts) {
      this.#imaginary.push([k - margin, readNumber(parts[1], line)]);
      return readNumber(parts[0], line);
    }
    this.mark ??= settleMark(cell, this.#separator, line);
    return readCell(cell, this.mark ?? "point", line);
  }
}
