// The system of a problem, read by the readers that the command has too.
import {
  type AnyVector,
  readAnySquare,
  readCoordinates,
  readFixedValues,
  readRightHandSides,
} from "@ichol/io/internal";
import {
  type FixedValues,
  IcholError,
  multiply,
  type SolveOptions,
  type SparseMatrix,
  type SymmetricMatrix,
} from "ichol";
import { galleryMatrix } from "ichol/gallery";
import { type FileFacts, type Reading, type ReadOptions } from "ichol/io";
import { keyOf, type Problem, ReaderError, type ReaderMessage, type RhsOrigin, type Role, roles } from "../request.js";

type Matrix = (SymmetricMatrix | SparseMatrix) & Partial<FileFacts> & { readonly coordinates?: Float64Array };

export const orderOf = (A: Matrix): number => A.columnStart.length - 1;

export interface System {
  readonly A: Matrix;
  readonly b: Float64Array;
  readonly rhs: RhsOrigin;
  readonly options: Pick<SolveOptions, "coordinates" | "x0"> & { readonly fixed?: FixedValues };
  /** What the reader chose, if the matrix is from a file. */
  readonly reading?: Reading;
  readonly warnings: readonly ReaderMessage[];
}

/** A member or a variable that holds the b of the matrix beside it, such as `K/K_b.mtx` or `Problem.b`. */
const nameOfB = /(^|[/._])b(\.\w+){0,2}$/;

const averaged =
  'A was replaced by (A + Aᵀ)/2. If the file holds only one triangle, that halves the entries off the diagonal: undo "symmetrize" (--symmetrize), and set "stored" (--stored lower|upper).';

/** A reader's words, with the options that the form has for the file's role. */
function inTermsOf(role: Role, { message, option, choices }: ReaderMessage): ReaderMessage {
  if (role === "matrix") return { message, option, choices };
  // Only b can be chosen by its name. For anything else that no option settles, the remedy is another file.
  const variable = role === "rhs" ? "rhsVariable" : role;
  const remedy = option === "variable" ? variable : (option ?? role);
  return { message: `${roles[role]}: ${message.replace('"variable" (', `"${variable}" (`)}`, option: remedy, choices };
}

function complexFile(name = "The file"): IcholError {
  return new IcholError(
    "unsupported",
    `${name} is complex, and the playground solves only real systems. "ichol solve" takes it.`,
  );
}

function realColumns(vectors: readonly AnyVector[], file: File): Float64Array[] {
  const columns = vectors.filter((vector) => vector instanceof Float64Array);
  if (columns.length === vectors.length) return columns;
  throw complexFile(file.name);
}

/** Reads the files of one problem, and gathers what the readers say. */
class SystemReader {
  private readonly problem: Problem;
  private readonly warnings: ReaderMessage[] = [];
  private matrixReading?: Reading;

  constructor(problem: Problem) {
    this.problem = problem;
  }

  async system(): Promise<System> {
    const A = await this.matrix();
    const n = orderOf(A);
    const { b, rhs } = await this.rightHandSide(A);
    const matrixCountsFromZero = this.matrixReading?.indexBase === 0;
    const options = {
      fixed: await this.read("fixed", (file, given) => readFixedValues(file, { ...given, n, matrixCountsFromZero })),
      coordinates:
        (await this.read("coordinates", (file, given) => readCoordinates(file, { ...given, n }))) ?? A.coordinates,
      x0: (await this.columns("x0", n))?.[0],
    };
    return { A, b, rhs, options, reading: this.matrixReading, warnings: this.warnings };
  }

  private async matrix(): Promise<Matrix> {
    const { name, size = 0, reading } = this.problem;
    const { variable, layout, firstRow, stored, symmetrize } = reading;
    const options = { variable, layout, firstRow, stored, symmetrize };
    const A = await this.read("matrix", (file, given) => readAnySquare(file, { ...given, ...options }));
    if (A && "real" in A) throw complexFile(this.matrixReading?.file);
    if (this.matrixReading?.symmetrize) this.warnings.push({ message: averaged });
    return A ?? galleryMatrix(name, size);
  }

  private async rightHandSide(A: Matrix): Promise<Pick<System, "b" | "rhs">> {
    const { rhs, files, reading } = this.problem;
    const ones = new Float64Array(orderOf(A)).fill(1);
    if (rhs === "row-sums") return { b: multiply(A, ones), rhs: { kind: rhs, name: "row sums" } };
    if (rhs === "auto") {
      const own = files.rhs ? [] : (A.rightHandSides ?? []);
      if (own.length > 0 && !reading.rhsVariable)
        return this.column(own, { kind: "matrix-file", name: "the file's own" });
      // The reader of a matrix passes over a b beside it that is damaged. Asking for that b by name brings out the fault.
      const beside = files.rhs ? undefined : this.matrixReading?.alternatives?.find((name) => nameOfB.test(name));
      const variable = reading.rhsVariable ?? beside;
      const file = (files.rhs ?? (variable ? files.matrix : undefined))?.file;
      const columns = await this.columns("rhs", ones.length, variable, file);
      if (file && columns) return this.column(columns, { kind: "own-file", name: variable ?? file.name, variable });
    }
    return { b: ones, rhs: { kind: "ones", name: "all ones" } };
  }

  /** The one of a file's right-hand sides that the form names. */
  private column(columns: readonly Float64Array[], origin: RhsOrigin): Pick<System, "b" | "rhs"> {
    const { rhsColumn = 1 } = this.problem.reading;
    const choice = { option: "rhsColumn", choices: columns.slice(0, 100).map((_, k) => k + 1) };
    if (rhsColumn > columns.length) throw new ReaderError({ message: `b has no column ${rhsColumn}.`, ...choice });
    if (columns.length === 1) return { b: columns[0], rhs: origin };
    this.warnings.push({ message: `There are ${columns.length} right-hand sides. A run solves for one.`, ...choice });
    return { b: columns[rhsColumn - 1], rhs: { ...origin, name: `${origin.name}, column ${rhsColumn}` } };
  }

  private columns(role: Role, n: number, variable?: string, file?: File): Promise<Float64Array[] | undefined> {
    const read = async (file: File, given: ReadOptions): Promise<Float64Array[]> =>
      realColumns(await readRightHandSides(file, { ...given, n, variable }), file);
    return this.read(role, read, file);
  }

  /** Reads the file of a role, if there is one, with the options that hold for all files. */
  private async read<Result>(
    role: Role,
    reader: (file: File, options: ReadOptions) => Promise<Result>,
    file = this.problem.files[role]?.file,
  ): Promise<Result | undefined> {
    const onRead = (reading: Reading): void => {
      if (role === "matrix") this.matrixReading = reading;
      for (const message of reading.warnings) {
        const naming = message.includes('"variable"') && { option: "variable", choices: reading.alternatives };
        this.warnings.push(inTermsOf(role, { message, ...naming }));
      }
    };
    const { indexBase, decimal } = this.problem.reading;
    try {
      return file && (await reader(file, { indexBase, decimal, onRead }));
    } catch (error) {
      throw error instanceof IcholError
        ? new ReaderError(inTermsOf(role, { ...error.details, message: error.message }))
        : error;
    }
  }
}

let kept: { readonly key: string; readonly system: Promise<System> } | undefined;

/** The system of a problem. The last one is kept. */
export function systemOf(problem: Problem): Promise<System> {
  const key = keyOf(problem);
  if (kept?.key !== key) kept = { key, system: new SystemReader(problem).system() };
  return kept.system;
}
