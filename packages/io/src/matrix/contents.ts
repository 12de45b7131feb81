import type { ComplexVector, SparseMatrix } from "@ichol/core";
import { complexMatrix } from "../faults.js";
import type { Layout, OpenReading } from "../reading.js";
import type { Grid } from "../table/grid.js";
import type { EntryList } from "./entry-list.js";

/** The formats that are read and written. `csv` is a table with commas or semicolons, and `text` one with blanks. */
export type Format = "matrix-market" | "rutherford-boeing" | "matlab" | "npz" | "npy" | "csv" | "text" | "petsc";

export type Symmetry = "general" | "symmetric" | "skew-symmetric";

/** What a file says besides the entries of its matrix. */
export interface FileFacts {
  /** For an archive, the format of the member that was read. Harwell-Boeing counts as `rutherford-boeing`. */
  readonly format: Format;
  /** As the file declares it. A `general` matrix may still be symmetric. */
  readonly symmetry: Symmetry;
  /** The comments and titles above the data, one a line. */
  readonly comments: readonly string[];
  /** The right-hand sides that came with the matrix, if any. */
  readonly rightHandSides: readonly Float64Array[];
  /** The variable, or the member of an archive, that was read. */
  readonly variable?: string;
}

/** The same, of a file that may be complex. */
export interface ComplexFileFacts extends Omit<FileFacts, "symmetry" | "rightHandSides"> {
  readonly symmetry: Symmetry | "hermitian";
  readonly rightHandSides: readonly ComplexVector[];
}

export type AnyVector = Float64Array | ComplexVector;

/** The real parts of a matrix's entries, and the imaginary parts if it is complex. */
export interface Parts {
  readonly entries: EntryList;
  readonly imaginary?: EntryList;
}

/** The numbers of an array, which may be complex. */
export interface Values {
  readonly real: ArrayLike<number>;
  readonly imaginary?: ArrayLike<number>;
}

export function partsOf({ real, imaginary }: Values, place: (values: ArrayLike<number>) => EntryList): Parts {
  return { entries: place(real), imaginary: imaginary && place(imaginary) };
}

/** Complex numbers that are stored as pairs. */
export function fromPairs(pairs: ArrayLike<number>): Values {
  const part = (offset: number): Float64Array =>
    new Float64Array(pairs.length / 2).map((_, k) => pairs[2 * k + offset]);
  return { real: part(0), imaginary: part(1) };
}

/** What the reader of a format returns. The entries of a matrix that declares a symmetry are not mirrored yet. */
export interface Contents extends Parts, Partial<Pick<ComplexFileFacts, "symmetry" | "comments" | "variable">> {
  readonly format: Format;
  readonly rightHandSides?: readonly AnyVector[];
  /** Of a dense table, its numbers with their headings and lines. */
  readonly table?: Grid;
}

/** The entries that some numbers stand for. */
export type Placed = Pick<Contents, "entries" | "imaginary" | "symmetry" | "table">;

/** What the reader of a format is asked for. */
export interface Request {
  readonly wanted: "matrix" | "symmetric" | "vectors";
  readonly allowsComplex?: boolean;
  /** Where a symmetric matrix is wanted: whether one that is not would be taken as it stands. */
  readonly takesAsItStands?: (A: SparseMatrix) => boolean;
  /** Whether vectors are expected to be several, so that "1,5" is two cells. */
  readonly expectsColumns?: boolean;
  /** A table of no more columns than this has none of row labels. */
  readonly leastColumns?: number;
  readonly variable?: string;
  readonly indexBase?: 0 | 1;
  readonly layout?: Layout;
  readonly decimal?: "point" | "comma";
  readonly firstRow?: "data" | "heading";
  /** Where the reader notes what it chooses. */
  readonly reading: OpenReading;
}

/** Called as soon as a file shows that it is complex. */
export function admitComplex({ allowsComplex }: Request, line?: number): void {
  if (!allowsComplex) throw complexMatrix(line);
}
