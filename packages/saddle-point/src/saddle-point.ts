// Block preconditioners for [A Bᵀ; B −C]: Benzi, Golub and Liesen, "Numerical solution of saddle point problems", 2005;
// Elman, Silvester and Wathen, "Finite elements and fast iterative solvers", 2014.
import { cholesky } from "@ichol/cholesky";
import { IcholError, type Preconditioner, type SymmetricMatrix } from "@ichol/core";
import { beyondMaxMemory, readOptions } from "@ichol/core/internal";
import { type BoundPreconditioner, fromBoundMap } from "@ichol/krylov/internal";
import { Model } from "@ichol/model/internal";
import { diagonalOf } from "@ichol/sparse";
import { freeMemory, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { type Analysis, analyze } from "./analysis.js";
import { bindBlocks, type Parts, type Shape } from "./apply.js";
import { diagonalInner, factoredInner, type Inner, multigridInner, sumOf } from "./inner.js";
import { saddlePointChecks, type SaddlePointOptions, type Settings } from "./options.js";
import { borderSchur, darcySchur, extraWeights, isDominatedByC, stokesSchur, withConstantPressure } from "./schur.js";

/** A block preconditioner M ≈ K. It is not symmetric, so it serves GMRES. */
export interface SaddlePointPreconditioner extends Preconditioner {
  readonly name: "saddle-point";
  readonly n: number;
  /** The number of constraint rows. */
  readonly constraints: number;
  /** The names of what preconditions the definite block and the Schur complement. */
  readonly primal: string;
  readonly schur: string;
  /** The entries of B and of both inner preconditioners. */
  readonly entries: number;
  /** The memory that it holds. */
  readonly bytes: number;
  /** Anything unusual about the set-up, in words. */
  readonly notes: readonly string[];
  /** Returns M⁻¹·r, in `z` if that is given. */
  apply(r: ArrayLike<number>, z?: Float64Array): Float64Array;
  /** The block diagonal counterpart, which MINRES takes. It needs no basis, and about twice the iterations. */
  definite(): Preconditioner;
}

/** The memory of the blocks, and of what is kept of them. */
export function bytesOfBlocks({ blocks: { A, B, C } }: Analysis): number {
  return 12 * (A.values.length + 2 * B.values.length + C.values.length) + 48 * (A.n + C.n);
}

/** About the entries of the Laplacian B·D⁻¹·Bᵀ + C, if it is formed. Pairs in long columns of B mostly coincide. */
export function laplacianEntries({ form, mass, pairs, blocks: { B, C } }: Analysis): number {
  if (form !== "darcy" && mass === 0) return 0;
  return C.values.length + Math.min((pairs - B.values.length) / 2, 2 * B.values.length);
}

function makePrimal({ form, blocks, primal }: Analysis, settings: Settings, maxMemory: number): Inner {
  if (settings.primal) return factoredInner(blocks.A, settings.primal);
  return form === "darcy" || blocks.A.n === 0
    ? diagonalInner(blocks.inverseDiagonal)
    : multigridInner(primal, maxMemory);
}

function makeSchur(S: SymmetricMatrix, { form, mass, blocks }: Analysis, settings: Settings, maxMemory: number): Inner {
  if (S.n === 0) return diagonalInner(new Float64Array(0));
  if (settings.schur) return factoredInner(S, settings.schur);
  if (form === "border") return factoredInner(S, (S) => cholesky(S, { repair: true }));
  if (form === "darcy" || isDominatedByC(blocks)) return multigridInner(new Model(S), maxMemory);
  const diagonal = diagonalInner(diagonalOf(S).map((entry) => 1 / entry));
  if (mass === 0) return diagonal;
  // The viscosity resists rough pressures, and the mass smooth ones (Cahouet and Chabard 1988).
  return sumOf(S.n, diagonal, mass, multigridInner(new Model(darcySchur(blocks, mass)), maxMemory));
}

function makeParts(workspace: Workspace, K: SymmetricMatrix, analysis: Analysis, settings: Settings): Parts {
  const { form, blocks } = analysis;
  const { sign, rows, B, inverseDiagonal } = blocks;
  const bytes = bytesOfBlocks(analysis) + 12 * laplacianEntries(analysis);
  if (bytes > settings.maxMemory) {
    const message = `The block preconditioner needs at least ${beyondMaxMemory(bytes, settings.maxMemory)}.`;
    throw new IcholError("limit-exceeded", message, { argument: "maxMemory", bytes });
  }
  const primal = makePrimal(analysis, settings, settings.maxMemory - bytes);
  try {
    const S = form === "border" ? borderSchur(blocks, primal) : (form === "darcy" ? darcySchur : stokesSchur)(blocks);
    const schur = makeSchur(S, analysis, settings, Math.max(settings.maxMemory - bytes - primal.bytes, 0));
    const constraint = form === "stokes" ? withConstantPressure(schur, S, blocks, primal) : schur;
    const store = workspace.keep({
      primal: workspace.put(rows.primal),
      constraint: workspace.put(rows.constraint),
      extra: workspace.put(rows.extra),
      columnStart: workspace.put(B.columnStart),
      rowIndex: workspace.put(B.rowIndex),
      values: workspace.put(B.values),
      inverseDiagonal: workspace.put(inverseDiagonal),
    });
    const sizes = { primal: B.columns, constraint: B.rows, extra: rows.extra.length };
    return { sign, sizes, store, inner: { primal, constraint, extra: diagonalInner(extraWeights(K, blocks, S)) } };
  } catch (error) {
    primal.release();
    throw error;
  }
}

function inShape(n: number, parts: Parts, shape: Shape, threads?: number): BoundPreconditioner {
  return fromBoundMap("The block preconditioner", n, (workspace) => bindBlocks(workspace, parts, shape), threads);
}

/** The preconditioner of a matrix that has been analysed. */
export function build(K: SymmetricMatrix, analysis: Analysis, settings: Settings): SaddlePointPreconditioner {
  const { n } = K;
  const { threads } = settings;
  const parts = withWorkspace((workspace) => makeParts(workspace, K, analysis, settings), threads);
  const { primal, constraint } = parts.inner;
  const M = Object.assign(inShape(n, parts, analysis.form === "darcy" ? "factored" : "triangular", threads), {
    name: "saddle-point" as const,
    constraints: parts.sizes.constraint,
    primal: primal.name,
    schur: constraint.name,
    entries: analysis.blocks.B.values.length + primal.entries + constraint.entries,
    bytes: parts.store.bytes + primal.bytes + constraint.bytes,
    notes: [...analysis.notes, ...primal.notes, ...constraint.notes],
    definite: () => inShape(n, parts, "diagonal", threads),
  });
  const free = (): void => [parts.store, primal, constraint].forEach((part) => part.release());
  return Object.defineProperty(M, freeMemory, { value: free });
}

/**
 * A block preconditioner for [A Bᵀ; B −C], whose rows may come in any order. It puts multigrid on A for Stokes flow and
 * mixed elasticity, and on C + B·diag(A)⁻¹·Bᵀ for Darcy flow.
 */
export function saddlePoint(K: SymmetricMatrix, options?: SaddlePointOptions): SaddlePointPreconditioner {
  const settings = readOptions("saddlePoint", options, saddlePointChecks);
  return build(K, analyze(K, settings), settings);
}
