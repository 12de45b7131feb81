/** What `MatView` and `VecView` print, by default and in the formats ASCII_MATLAB, ASCII_DENSE and ASCII_INDEX. */
import { complexMatrix, cutShort, invalid } from "../faults.js";
import type { Contents, Placed, Request } from "../matrix/contents.js";
import { EntryList } from "../matrix/entry-list.js";
import { arrayParts } from "../table/array.js";
import { LineMap } from "../text/line-map.js";
import type { Lines } from "../text/lines.js";
import { NumberList } from "../text/number-list.js";
import { readNumber, words } from "../text/words.js";
import { PetscObjects } from "./objects.js";

export const petscView = /^\s*%?\s*(Mat|Vec) Object:.*MPI process/;

/** Lines that hold no values: types, the ranks of a parallel vector, and MATLAB's statements. */
const remark = /^(%|type:|(Mat|Vec) Object:|Process \[\d+\]\s*$|\S+ = (zeros|spconvert)\()/;

/** One matrix or vector, as its lines come. */
class View {
  readonly isMatrix: boolean;
  readonly #numbers = new NumberList();
  readonly #lines = new LineMap();
  /** The lines of values so far, and the numbers on each where those are equally many. */
  #rows = 0;
  #width: number | undefined;
  #size: readonly number[] | undefined;
  #form: "dense" | "by-rows" | "triplets" = "dense";
  #isUpperTriangle = false;
  #isOpen = false;

  constructor(isMatrix: boolean) {
    this.isMatrix = isMatrix;
  }

  /** `text` has no indent, which PETSc adds on several ranks. */
  add(text: string, line: number): void {
    if (/^%?\s*type: \w*sbaij/.test(text)) this.#isUpperTriangle = true;
    if (text.startsWith("% Size ="))
      this.#size = words(text.slice("% Size =".length)).map((word) => readNumber(word, line));
    if (text.startsWith("zzz =")) this.#form = "triplets";
    if (remark.test(text)) return;
    if (/ = \[\s*$|^\];/.test(text)) this.#isOpen = !text.startsWith("]");
    else if (/[\d.] ?i\b/.test(text)) throw complexMatrix(line);
    else if (text.startsWith("row ")) this.#addSparseRow(text, line);
    else this.#addNumbers(words(text.replace(/^\d+: /, "")), line);
  }

  /** Such as "row 1: (0, -1.)  (1, 5.)". They are kept as triplets that count from 1. */
  #addSparseRow(text: string, line: number): void {
    if (!text.startsWith(`row ${this.#rows}:`)) throw invalid(`row ${this.#rows} is due here.`, line);
    const pairs = words(text.slice(text.indexOf(":") + 1).replace(/[(),]/g, " ")).map((word) => readNumber(word, line));
    if (pairs.length % 2 === 1 || !/[:)]\s*$/.test(text)) throw cutShort("within a row", line);
    this.#form = "by-rows";
    this.#rows++;
    for (let k = 0; k < pairs.length; k += 2) {
      this.#lines.note(this.#numbers.length / 3, line);
      this.#numbers.pushAll([this.#rows, pairs[k] + 1, pairs[k + 1]]);
    }
  }

  #addNumbers(cells: readonly string[], line: number): void {
    const numbers = cells.map((word) => readNumber(word, line));
    this.#width ??= this.#form === "triplets" ? 3 : this.isMatrix ? numbers.length : 1;
    if (numbers.length !== this.#width || this.#form === "by-rows")
      throw invalid("this line does not fit the view above it.", line);
    this.#lines.note(this.#rows++, line);
    this.#numbers.pushAll(numbers);
  }

  /** The numbers, once the view has ended. */
  finish(line: number): Float64Array {
    if (this.#isOpen) throw cutShort('before its closing "];"', line);
    if (this.#rows === 0) throw invalid("the view has no values. Write the object with a binary viewer.", line);
    return this.#numbers.view();
  }

  /** The default view does not state the columns, so a matrix is square unless its entries show more. */
  toMatrix(request: Request): Placed {
    const numbers = this.#numbers.view();
    if (this.#form === "dense")
      return arrayParts({ rows: this.#rows, columns: this.#width ?? 0 }, { real: numbers }, "by-rows", request);
    const widest = numbers.reduce((most, number, k) => (k % 3 === 1 ? Math.max(most, number) : most), this.#rows);
    const [rows, columns = rows] = this.#size ?? [this.#rows, widest];
    const entries = new EntryList({ rows, columns }, numbers.length / 3, { lineOf: (k) => this.#lines.lineOf(k) });
    for (let k = 0; k < numbers.length; k += 3) entries.add(numbers[k] - 1, numbers[k + 1] - 1, numbers[k + 2]);
    return { entries, symmetry: this.#isUpperTriangle && rows === columns ? "symmetric" : "general" };
  }
}

export async function readPetscView(lines: Lines, request: Request): Promise<Contents> {
  const objects = new PetscObjects(request);
  const close = (view: View): void => {
    const numbers = view.finish(lines.line);
    if (view.isMatrix) objects.addMatrix(() => view.toMatrix(request));
    else objects.addVector(numbers);
  };
  let view: View | undefined;
  for (let text; (text = await lines.next()) !== undefined;) {
    const kind = petscView.exec(text)?.[1];
    if (kind && view) close(view);
    if (kind) view = new View(kind === "Mat");
    else view?.add(text.trimStart(), lines.line);
  }
  if (view) close(view);
  return objects.choose();
}
