// The factor of a complex matrix, in complex arithmetic. It stands for the factor of the real form: its vectors are
// those of the real form, so every solver and the test of an answer can use it as they are.
import type { Inertia, Preconditioner, PreconditionerSummary, SymmetricMatrix } from "@ichol/core";
import { readOutput, readVector } from "@ichol/core/internal";
import { singularNote } from "@ichol/factor/internal";
import { loadMatrix } from "@ichol/sparse/internal";
import {
  type Address,
  bind,
  type Bindable,
  type BoundMap,
  freeMemory,
  type Store,
  vectorsOf,
  withWorkspace,
  type Workspace,
} from "@ichol/wasm/internal";
import type { Symbolic } from "../analysis.js";
import { complexKernels } from "../generated/complex.js";
import { factorLoaded } from "../numeric.js";
import type { LdlFactorOptions } from "../options.js";
import { readRealForm, spreadOver } from "./matrix.js";
import { complexSweeps } from "./sweeps.js";

/** What every factor of one analysis shares. */
export interface ComplexPlan extends LdlFactorOptions {
  readonly symbolic: Symbolic;
  readonly hermitian: boolean;
}

/** `weights` is D⁻¹: its diagonal, and then its subdiagonal. */
type Blocks = "table" | "rows" | "values" | "weights" | "permutation" | "scale";

/** The zero pivots of D, and its negative eigenvalues if it is Hermitian. */
function readPivots(n: number, D: Float64Array): { zeros: number[]; negative: number } {
  const isZero = (k: number): boolean => D[2 * k] === 0 && D[2 * k + 1] === 0;
  const zeros: number[] = [];
  let negative = 0;
  for (let k = 0; k < n; k++) {
    const isBlock = !isZero(n + k);
    if (isBlock || D[2 * k] < 0) negative++;
    if (isBlock) k++;
    else if (isZero(k)) zeros.push(k);
  }
  return { zeros, negative };
}

export class ComplexFactor implements Preconditioner, PreconditionerSummary, Bindable {
  readonly name = "ldl";
  readonly ordering: string;
  readonly scaling: string;
  readonly shifts = [0];
  /** The complex entries of L. */
  readonly entries: number;
  /** The order and the inertia of the real form. */
  readonly n: number;
  readonly inertia: Inertia;
  readonly bytes: number;
  readonly exact = true;
  readonly notes: readonly string[];
  readonly #plan: ComplexPlan;
  readonly #store: Store<Blocks>;
  readonly #zeroPivots: readonly number[];

  private constructor(workspace: Workspace, realForm: SymmetricMatrix, plan: ComplexPlan) {
    const { symbolic, hermitian } = plan;
    const { sizes, values } = spreadOver(workspace, readRealForm(workspace, realForm), symbolic.pattern);
    const { n } = sizes;
    const A = { ...loadMatrix(workspace, sizes), values, complex: true, hermitian };
    const { packed, scaled } = factorLoaded(workspace, A, sizes, symbolic, plan);
    const { blocks, pivots: weights, permutation } = packed;
    const { zeros, negative } = readPivots(n, workspace.f64(weights, 4 * n));
    workspace.load(complexKernels).invertPivots(n, weights, hermitian, workspace.doubles(6));

    const rank = n - zeros.length;
    // The real form has each eigenvalue of a Hermitian matrix twice, and each singular value of a symmetric one with both signs.
    const below = hermitian ? 2 * negative : rank;
    this.inertia = { positive: 2 * rank - below, negative: below, zero: 2 * zeros.length };
    this.ordering = symbolic.ordering;
    this.scaling = scaled.name;
    this.entries = packed.entries;
    this.n = 2 * n;
    this.notes = rank < n ? [...scaled.notes, singularNote(n, zeros.length)] : scaled.notes;
    this.#plan = plan;
    this.#zeroPivots = zeros;
    this.#store = workspace.keep({ ...blocks, weights, permutation, scale: scaled.scale });
    this.bytes = this.#store.bytes;
  }

  static of(realForm: SymmetricMatrix, plan: ComplexPlan): ComplexFactor {
    return withWorkspace((workspace) => new ComplexFactor(workspace, realForm, plan), plan.threads);
  }

  refactor(realForm: SymmetricMatrix): ComplexFactor {
    return ComplexFactor.of(realForm, this.#plan);
  }

  [freeMemory](): void {
    this.#store.release();
  }

  [bind](workspace: Workspace): BoundMap {
    return this.#inverse(workspace, false);
  }

  apply(r: ArrayLike<number>, z?: Float64Array): Float64Array {
    return this.#apply(r, z, false);
  }

  /** The Hermitian positive definite matrix L·|D|·Lᴴ. */
  definite(): Preconditioner {
    return { apply: (r, z) => this.#apply(r, z, true) };
  }

  /** Each complex null vector v gives two of the real form: v and i·v. */
  nullVectors({ count = Infinity } = {}): Float64Array[] {
    const { n } = this;
    return withWorkspace((workspace) => {
      const blocks = workspace.open(this.#store);
      const { backward } = complexSweeps(workspace, n / 2, blocks);
      const [y, v, vectors] = [workspace.doubles(n), workspace.doubles(n), vectorsOf(workspace, n)];
      const units = this.#zeroPivots.flatMap((pivot) => [2 * pivot, 2 * pivot + 1]).slice(0, count);
      return units.map((unit) => {
        workspace.f64(y, n).fill(0)[unit] = 1;
        backward(y);
        workspace.load(complexKernels).scatter(n / 2, blocks.permutation, blocks.scale, y, y, v);
        vectors.scale(1 / vectors.norm(v), v, v);
        return workspace.f64(v, n).slice();
      });
    }, this.#plan.threads);
  }

  /** x = L⁻ᴴ·D⁻¹·L⁻¹·b is the conjugate of a solve with Lᵀ. A symmetric matrix's real form has conjugate unknowns anyway. */
  #inverse(workspace: Workspace, absolute: boolean): BoundMap {
    const n = this.n / 2;
    const { absolutePivots, gather, scatter, weigh } = workspace.load(complexKernels);
    const blocks = workspace.open(this.#store);
    const { forward, backward } = complexSweeps(workspace, n, blocks);
    const [y, weights] = [workspace.doubles(2 * n), absolute ? workspace.doubles(4 * n) : blocks.weights];
    if (absolute) absolutePivots(n, blocks.weights, this.#plan.hermitian, weights);
    return (r: Address, z: Address) => {
      gather(n, blocks.permutation, blocks.scale, r, y);
      forward(y);
      weigh(n, weights, absolute || this.#plan.hermitian, y);
      backward(y);
      return scatter(n, blocks.permutation, blocks.scale, y, r, z);
    };
  }

  #apply(r: ArrayLike<number>, z: Float64Array | undefined, absolute: boolean): Float64Array {
    const [input, result] = [readVector(r, "r", this.n), readOutput(z, "z", this.n)];
    return withWorkspace((workspace) => {
      const x = workspace.put(input);
      this.#inverse(workspace, absolute)(x, x);
      result.set(workspace.f64(x, this.n));
      return result;
    }, this.#plan.threads);
  }
}
