import {
  type ComplexMatrix,
  type ComplexVector,
  IcholError,
  type SparseMatrix,
  type SymmetricMatrix,
} from "@ichol/core";
import { suggest } from "@ichol/core/internal";
import type { ComplexFileFacts } from "@ichol/io";
import type { AnyVector } from "@ichol/io/internal";
import { toGeneral } from "@ichol/sparse";
import { type FlagValues, usageError } from "../flag.js";
import { isSameFile } from "../outputs/clashes.js";
import type { systemFlags } from "../shared-flags.js";
import type { FileValues } from "./files.js";
import { type FileFacts, readSquareOrComplex, readSymmetricOrComplex } from "./matrix.js";
import { withReplacedRows } from "./replaced-rows.js";
import { lastReadingOf, warnOfFile } from "./readings.js";
import { nameOf } from "./source.js";
import { checkLength, isFile, readVectorFile, realPart } from "./vectors.js";

interface ProblemOf<Matrix, Vector> {
  readonly A: Matrix;
  readonly systems: readonly { readonly b: Vector; readonly x0?: Vector }[];
  readonly readMs: number;
}

/** A matrix, and the systems to solve with it. */
export type Problem = ProblemOf<(SymmetricMatrix | SparseMatrix) & FileFacts, Float64Array>;

/** A problem whose matrix, right-hand sides or starting guesses are complex. All of them are given as such. */
export type ComplexProblem = ProblemOf<ComplexMatrix & Partial<ComplexFileFacts>, ComplexVector>;

type Matrix = (Problem | ComplexProblem)["A"];
type SystemValues = FlagValues<typeof systemFlags> & FileValues;

const names = ["ones", "row-sums"];

const orderOf = (A: Matrix): number => ("real" in A ? A.real : A).columnStart.length - 1;

/** Not by `multiply`, since a matrix for `--engine petsc` may not fit WebAssembly. */
function symmetricRowSums({ n, columnStart, rowIndex, values }: SymmetricMatrix): Float64Array {
  const sums = new Float64Array(n);
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      sums[j] += values[k];
      if (rowIndex[k] !== j) sums[rowIndex[k]] += values[k];
    }
  }
  return sums;
}

function generalRowSums({ rows, rowIndex, values }: SparseMatrix): Float64Array {
  const sums = new Float64Array(rows);
  values.forEach((value, k) => (sums[rowIndex[k]] += value));
  return sums;
}

function rowSums(A: Matrix): AnyVector {
  if ("real" in A) return { real: generalRowSums(A.real), imaginary: generalRowSums(A.imaginary) };
  return "rows" in A ? generalRowSums(A) : symmetricRowSums(A);
}

async function rightHandSides(A: Matrix, operand: string, flags: SystemValues): Promise<readonly AnyVector[]> {
  const { rhs = "ones", rhsVariable, variable, indexBase, decimal } = flags;
  if (names.includes(rhs)) {
    if (rhsVariable) throw usageError(`--rhs-variable needs the file that holds it, as in --rhs ${operand}`);
    return [rhs === "ones" ? new Float64Array(orderOf(A)).fill(1) : rowSums(A)];
  }
  if (!isFile(rhs, names)) throw usageError(`--rhs: there is no file "${rhs}". ${suggest(rhs, names)}`);
  // --variable serves for b too when the matrix has no use for it.
  const name = rhsVariable ?? (A.variable ? undefined : variable);
  const file = { flag: "--rhs", use: "loads" as const, path: rhs, n: orderOf(A), variable: name, indexBase, decimal };
  if (!isSameFile(rhs, operand)) return checkLength(file, await readVectorFile(file));

  const hasOthers = lastReadingOf(nameOf(operand))?.alternatives !== undefined;
  const sides = A.rightHandSides ?? [];
  if (sides.length > 0 && !(rhsVariable && hasOthers)) {
    noteSides(operand, sides.length);
    return checkLength(file, sides);
  }
  // Beside a named matrix there may be vectors of any name. The columns of a square matrix are not what is meant.
  const columns = hasOthers ? await readVectorFile(file) : [];
  if (rhsVariable ? hasOthers : columns.length === 1 || (columns.length > 1 && columns.length !== file.n))
    return checkLength(file, columns);
  throw usageError(`--rhs: ${nameOf(rhs)} holds the matrix, but no right-hand side for it.`);
}

/** The vectors that follow a matrix in a PETSc file are all taken as right-hand sides, though one may be a guess. */
function noteSides(operand: string, count: number): void {
  const { alternatives = [] } = lastReadingOf(nameOf(operand)) ?? {};
  const vectors = alternatives.filter((name) => /^vector\d+$/.test(name));
  if (count < 2 || vectors.length < 2) return;
  const warning = `Its ${count} vectors were all solved for. Choose one with --rhs-variable, as in --rhs-variable ${vectors[0]}.`;
  warnOfFile(nameOf(operand), warning);
}

async function startingGuesses(n: number, columns: number, flags: SystemValues): Promise<readonly AnyVector[]> {
  const { x0: path, x0Variable: variable, indexBase, decimal } = flags;
  if (path === undefined) return [];
  const file = { flag: "--x0", path, n, variable, indexBase, decimal };
  const guesses = await checkLength(file, await readVectorFile(file, ["x0", "x"]));
  if (guesses.length === 1 || guesses.length === columns) return guesses;
  const advice = lastReadingOf(nameOf(path))?.alternatives ? " Choose one with --x0-variable NAME." : "";
  throw usageError(
    `--x0 has ${guesses.length} columns, but it must have one, or as many as --rhs, which has ${columns}.${advice}`,
  );
}

/** The problem that a matrix operand, `--rhs` and `--x0` describe. Each file is read once, be it real or complex. */
export async function readAnyProblem(
  operand: string,
  flags: SystemValues,
  readMatrix = readSquareOrComplex,
): Promise<Problem | ComplexProblem> {
  const start = performance.now();
  const A = await readMatrix(operand, flags);
  const given = await rightHandSides(A, operand, flags);
  const columns = "real" in A || "rows" in A ? given : await withReplacedRows(A, given, operand, flags);
  const guesses = await startingGuesses(orderOf(A), columns.length, flags);
  const posed = <M, V>(matrix: M, convert: (vector: AnyVector) => V): ProblemOf<M, V> => {
    const x0 = guesses.map(convert);
    const systems = columns.map((b, k) => ({ b: convert(b), x0: x0[k] ?? x0[0] }));
    return { A: matrix, systems, readMs: performance.now() - start };
  };
  if (!("real" in A) && ![...columns, ...guesses].some((vector) => "real" in vector)) return posed(A, realPart);
  const { toComplexMatrix, toComplexVector } = await import("@ichol/io/internal");
  return posed("real" in A ? A : toComplexMatrix("rows" in A ? A : toGeneral(A)), toComplexVector);
}

export function isComplexProblem(problem: Problem | ComplexProblem): problem is ComplexProblem {
  return "real" in problem.A;
}

/** As `readAnyProblem`, for a command that takes only real symmetric systems. */
export async function readProblem(
  operand: string,
  flags: SystemValues,
): Promise<Problem & { readonly A: SymmetricMatrix }> {
  const problem = await readAnyProblem(operand, flags, readSymmetricOrComplex);
  if (!isComplexProblem(problem) && "n" in problem.A) return { ...problem, A: problem.A };
  throw new IcholError(
    "unsupported",
    `${nameOf(operand)}: the matrix is complex, or a vector for it. Only "ichol solve" takes complex systems.`,
  );
}
