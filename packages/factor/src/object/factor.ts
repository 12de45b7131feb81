import {
  type Factor,
  type FactorParts,
  IcholError,
  type Inertia,
  type SparseFactor,
  type SparseMatrix,
  type SymmetricMatrix,
} from "@ichol/core";
import { flag, limit, readArray, readOptions, readOutput, readVector, withDefault } from "@ichol/core/internal";
import { readMatrix } from "@ichol/sparse/internal";
import { bind, type Bindable, type BoundMap, freeMemory, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { saveFactor } from "../saving/save.js";
import { solveHalf, solveMany, solveOne } from "./array-solves.js";
import type { FactorContents, FactorDescription, Operations } from "./description.js";
import { findZeroPivots, nullVectorsOf, type SparseVector } from "./null-vectors.js";
import { type BoundBlockMap, Solves } from "./solves.js";
import { copyParts, logDeterminant, openFactor, type OpenFactor, type StoredFactor } from "./stored.js";

/** The one implementation of `Factor`, for every format of L. */
export class FactorObject implements SparseFactor, Bindable {
  readonly name: string;
  readonly ordering: string;
  readonly scaling: string;
  readonly shifts: readonly number[];
  readonly entries: number;
  readonly n: number;
  readonly bytes: number;
  readonly notes: readonly string[];
  readonly exact: boolean;
  readonly inertia?: Inertia;
  readonly #stored: StoredFactor;
  readonly #description: FactorDescription;

  constructor(stored: StoredFactor, description: FactorDescription) {
    this.name = description.name;
    this.ordering = description.ordering;
    this.scaling = description.scaling;
    this.shifts = description.shifts.map((shift) => shift + 0); // −0 becomes 0.
    this.entries = stored.entries;
    this.n = stored.n;
    this.bytes = stored.store.bytes + (stored.base?.bytes ?? 0);
    this.notes = description.notes ?? [];
    this.exact = description.exact ?? false;
    this.inertia = description.inertia ?? (this.exact ? { ...stored.inertia } : undefined);
    this.#stored = stored;
    this.#description = description;
    Object.assign(this, description.report);
  }

  static bindMany(workspace: Workspace, factor: object): BoundBlockMap | undefined {
    return #stored in factor ? (factor as FactorObject).#solves(workspace, false).inverseOfMany() : undefined;
  }

  static sparseNullVectors(factor: object, most: number): SparseVector[] | undefined {
    return #stored in factor ? (factor as FactorObject).#nullVectors(most) : undefined;
  }

  static contentsOf(factor: object): FactorContents | undefined {
    return #stored in factor ? (factor as FactorObject).#contents : undefined;
  }

  static withNote(factor: Factor, note: string): Factor {
    if (!(#stored in factor)) return factor;
    const description = (factor as FactorObject).#description;
    const refactor = (A: SymmetricMatrix): Factor => withNote(description.refactor(A), note);
    return new FactorObject((factor as FactorObject).#stored, {
      ...description,
      notes: [...factor.notes, note],
      refactor,
    });
  }

  [freeMemory](): void {
    if (#stored in this) this.#stored.store.release();
  }

  [bind](workspace: Workspace): BoundMap {
    return this.#solves(workspace, false).inverse();
  }

  apply(r: ArrayLike<number>, z?: Float64Array): Float64Array {
    return this.#apply(r, z, false);
  }

  applyMany(columns: readonly ArrayLike<number>[]): Float64Array[] {
    const { n } = this;
    const given = Array.from(readArray(columns, "columns"), (r, index) => readVector(r, `columns[${index}]`, n));
    return this.#inWorkspace((workspace) => solveMany(workspace, this.#solves(workspace, false), n, given));
  }

  definite(): ReturnType<Factor["definite"]> {
    if (this.#stored.inertia.negative === 0) return this;
    const counterpart = { n: this.n, apply: (r: ArrayLike<number>, z?: Float64Array) => this.#apply(r, z, true) };
    // Not enumerable, so that a copy with another `apply` does not take it along.
    return Object.defineProperty(counterpart, bind, {
      value: (workspace: Workspace) => this.#solves(workspace, true).inverse(),
    });
  }

  solveLower(r: ArrayLike<number>, options?: { readonly definite?: boolean }): Float64Array {
    const { definite } = readOptions("solveLower", options, { definite: withDefault(false, flag) });
    return this.#halfSolve("lower", readVector(r, "r", this.n), definite);
  }

  solveUpper(y: ArrayLike<number>): Float64Array {
    return this.#halfSolve("upper", readVector(y, "y", this.n), false);
  }

  logDeterminant(): number {
    return this.#inWorkspace((workspace) => logDeterminant(workspace, openFactor(workspace, this.#stored)));
  }

  nullVectors(options?: { readonly count?: number }): Float64Array[] {
    const { count } = readOptions("nullVectors", options, { count: withDefault(Infinity, limit) });
    return this.#nullVectors(count).map(({ indices, values }) => {
      const vector = new Float64Array(this.n);
      indices.forEach((i, k) => (vector[i] = values[k]));
      return vector;
    });
  }

  inverseDiagonal(options?: object): Float64Array {
    return this.#operationsFor("inverseDiagonal").inverseDiagonal(this.#contents, options);
  }

  selectedInverse(): SymmetricMatrix {
    return this.#operationsFor("selectedInverse").selectedInverse(this.#contents);
  }

  sample(z: ArrayLike<number>): Float64Array {
    return this.#operationsFor("sample").sample(this.#contents, z);
  }

  update(W: SparseMatrix, options?: object): this {
    return this.#operationsFor("update").update(this.#contents, W, options) as this;
  }

  parts(): FactorParts {
    return this.#withZeros(copyParts);
  }

  refactor(A: SymmetricMatrix): SparseFactor {
    if (readMatrix(A).n === this.n) return this.#description.refactor(A) as SparseFactor;
    const message = `"A" must have the order of the factor, ${this.n}, but it has order ${A.n}.`;
    throw new IcholError("dimension-mismatch", message, { argument: "A" });
  }

  save(): Uint8Array {
    const { name, ordering, scaling, shifts, notes, exact, inertia } = this;
    const { zeroPivots, report = {}, pattern } = this.#description;
    const summary = { name, ordering, scaling, shifts, notes, exact, inertia, zeroPivots, report };
    return this.#withZeros((workspace, factor, zeros) => saveFactor(workspace, factor, summary, zeros, pattern));
  }

  get #contents(): FactorContents {
    return { factor: this, stored: this.#stored, description: this.#description };
  }

  #operationsFor(method: keyof Operations): Operations {
    const { operations } = this.#description;
    if (operations && this.exact) return operations;
    const fault = `this factor from ${this.name} is incomplete, or has pivots that were replaced`;
    throw new IcholError(
      "unsupported",
      `${method} needs an exact factor, but ${fault}. Use cholesky without "repair", or ldl.`,
    );
  }

  #inWorkspace<Result>(task: (workspace: Workspace) => Result): Result {
    return withWorkspace(task, this.#description.threads);
  }

  #withZeros<Result>(task: (workspace: Workspace, factor: OpenFactor, zeros?: Int32Array) => Result): Result {
    const { pattern, zeros } = this.#description;
    return this.#inWorkspace((workspace) => {
      const open = openFactor(workspace, this.#stored);
      const factor = { ...open, triangle: open.triangle.format.flatten?.(workspace, open.triangle) ?? open.triangle };
      const { triangle, permutation } = factor;
      const found = pattern && triangle.format.zerosOn?.(workspace, triangle, pattern, permutation);
      return task(workspace, factor, zeros ?? found);
    });
  }

  #solves(workspace: Workspace, absolute: boolean): Solves {
    return new Solves(workspace, openFactor(workspace, this.#stored), absolute);
  }

  #nullVectors(most: number): SparseVector[] {
    if (!this.inertia?.zero) return [];
    return this.#inWorkspace((workspace) => {
      const factor = openFactor(workspace, this.#stored);
      const pivots = this.#description.zeroPivots ?? findZeroPivots(workspace, factor);
      return nullVectorsOf(workspace, factor, this.scaling, pivots.slice(0, most));
    });
  }

  #apply(r: ArrayLike<number>, z: Float64Array | undefined, absolute: boolean): Float64Array {
    const [input, result] = [readVector(r, "r", this.n), readOutput(z, "z", this.n)];
    return this.#inWorkspace((workspace) => solveOne(workspace, this.#solves(workspace, absolute), input, result));
  }

  #halfSolve(half: "lower" | "upper", input: Float64Array, absolute: boolean): Float64Array {
    return this.#inWorkspace((workspace) => solveHalf(workspace, this.#solves(workspace, absolute), half, input));
  }
}

/** A factor's M⁻¹ for blocks of vectors, valid while `workspace` is. Other preconditioners have none. */
export function bindMany(workspace: Workspace, preconditioner: object): BoundBlockMap | undefined {
  return FactorObject.bindMany(workspace, preconditioner);
}

/** The first `most` of a factor's `nullVectors`, in sparse form. Other preconditioners have none. */
export function sparseNullVectors(preconditioner: object, most = Infinity): SparseVector[] | undefined {
  return FactorObject.sparseNullVectors(preconditioner, most);
}

/** The same factor with one more note, which the factors that `refactor` makes of it have too. */
export function withNote<Noted extends Factor>(factor: Noted, note: string): Noted {
  return FactorObject.withNote(factor, note) as Noted;
}
