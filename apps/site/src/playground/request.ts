// What passes between the page and the worker.
import type { ErrorDetails, SolveOptions } from "ichol";
import type { ReadSymmetricOptions } from "ichol/io";

/** What a file can hold, with the words for it. All but the matrix are flags of the command too. */
export const roles = {
  matrix: "Matrix",
  rhs: "Right-hand side",
  fixed: "Fixed values",
  coordinates: "Coordinates",
  x0: "Starting guess",
} as const;

export type Role = keyof typeof roles;

export interface ChosenFile {
  readonly file: File;
  /** Tells apart files of one name. */
  readonly id: number;
  /** Only its name is left, since it was too large for the browser's history. */
  readonly isLost?: boolean;
}

export type ChosenFiles = Partial<Record<Role, ChosenFile>>;

/** Values of the form's controls, by their names. One that is left out has its default. */
export type Settings = Readonly<Record<string, string>>;

export interface ReadingOptions extends Omit<ReadSymmetricOptions, "name" | "onRead"> {
  readonly rhsVariable?: string;
  /** From 1. */
  readonly rhsColumn?: number;
}

/** The form's part "Problem", which is a name in the gallery or `"file"`, with the visitor's files. */
export interface Problem {
  readonly name: string;
  readonly size?: number;
  /** With `"auto"`, b comes from its own file, or else from that of the matrix, or else is all ones. */
  readonly rhs: "auto" | "ones" | "row-sums";
  readonly reading: ReadingOptions;
  readonly files: ChosenFiles;
}

/** Equal only for equal problems. */
export function keyOf(problem: Problem): string {
  return JSON.stringify(problem); // A file is written as {}, beside its id.
}

/** Equal only for problems that have the same matrix. */
export function matrixKeyOf({ name, size, reading, files }: Problem): string {
  const ofMatrix = { ...reading, rhsVariable: undefined, rhsColumn: undefined };
  return JSON.stringify(files.matrix ? [files.matrix.id, ofMatrix] : [name, size]);
}

/** Where a system's b came from. */
export interface RhsOrigin {
  readonly kind: "ones" | "row-sums" | "matrix-file" | "own-file";
  /** As a run names it. */
  readonly name: string;
  /** The variable or member of its file, where that had to be named. */
  readonly variable?: string;
}

/** A reader's error or warning, with the option that settles it. */
export interface ReaderMessage extends Pick<ErrorDetails, "option" | "choices"> {
  readonly message: string;
}

/** A file that cannot be read. Only its `fault` can cross from the worker to the page. */
export class ReaderError extends Error {
  readonly fault: ReaderMessage;

  constructor(fault: ReaderMessage) {
    super(fault.message);
    this.fault = fault;
  }
}

/** The options that are not left to `auto`. These are the ones that the page itself looks at. */
export interface Method extends Pick<
  SolveOptions,
  "fill" | "level" | "rtol" | "atol" | "threads" | "blockSize" | "coarsestOrder"
> {
  readonly preconditioner?: string;
  readonly ordering?: string;
  readonly scaling?: string;
  readonly solver?: string;
}
