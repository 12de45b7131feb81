import type { Inertia, Scaling, SparseFactor, SymmetricMatrix } from "@ichol/core";
import { nameOf } from "@ichol/core/internal";
import {
  type Blocks,
  carryBlocks,
  columnFormat,
  completeOperations,
  createFactor,
  definiteBlock,
  onPattern,
  type Pattern,
  scaleMatrix,
  singleSupernodalFormat,
  singularNote,
  sparseFactor,
  supernodalFormat,
} from "@ichol/factor/internal";
import { diagonal, none } from "@ichol/scalings";
import { type LoadedMatrix, loadMatrix } from "@ichol/sparse/internal";
import { requireMemory, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { NumericOptions } from "./options.js";
import { pivotRule } from "./pivots.js";
import { countRepaired, findInertia } from "./rank.js";
import { factorByRows, simplicialBytes, type SimplicialShape } from "./simplicial.js";
import { factorBySupernodes, supernodalBytes } from "./supernodal.js";
import type { Partition } from "./supernodes.js";

export interface CholeskyFactor extends SparseFactor {
  /** The pivots that `repair` replaced. With none, and in double precision, `apply` solves with A itself. */
  readonly repairedPivots: number;
  readonly exact: boolean;
  /** A pivot that was replaced counts as zero if it was that to rounding, and else with the sign that it was given. */
  readonly inertia: Inertia;
  nullVectors(options?: { readonly count?: number }): Float64Array[];
  refactor(A: SymmetricMatrix): CholeskyFactor;
}

/** All that is known of a pattern. It holds no WebAssembly memory, and every factor of the pattern shares it. */
export interface Symbolic {
  readonly pattern: Pattern;
  readonly blocks: Blocks;
  readonly ordering: string;
  /** Absent if none was asked for. */
  readonly scaling?: Scaling;
  readonly shape: Partition | SimplicialShape;
  /** The entries of L, without the zeros that pad its supernodes. */
  readonly entries: number;
  /** The analysis of another pattern, under the same options. */
  reanalyze(A: SymmetricMatrix): Symbolic;
}

/** A bound on the memory that `factorize` has in use at once: L's, and that of A, its scaled values and the vectors. */
export function peakBytes(workspace: Workspace, A: LoadedMatrix, { shape }: Symbolic, options: NumericOptions): number {
  const single = options.precision === "single";
  const own = shape.kind === "simplicial" ? simplicialBytes(A, shape) : supernodalBytes(workspace, A, shape, single);
  return own + 20 * A.entries + 100 * A.n + 4;
}

/** Factors a matrix that has the analysed pattern. */
export function factorize(
  workspace: Workspace,
  A: SymmetricMatrix,
  symbolic: Symbolic,
  blocks: Blocks,
  options: NumericOptions,
): CholeskyFactor {
  const { shape, entries } = symbolic;
  const { precision, threads } = options;
  const { n } = A;
  requireMemory(peakBytes(workspace, loadMatrix(workspace, A), symbolic, options), "The complete factorization");
  // Without supernodes, narrower arithmetic would be no faster, so such a factor is only stored in single precision.
  const single = precision === "single" && shape.kind === "supernodal";
  const scaling = symbolic.scaling ?? (single ? diagonal() : none());
  const { B, scale, notes } = scaleMatrix(workspace, A, scaling);
  const permutation = workspace.put(shape.permutation);
  const rule = pivotRule(workspace, B, permutation, blocks, options, single);
  const L =
    shape.kind === "simplicial"
      ? factorByRows(workspace, B, shape, rule)
      : factorBySupernodes(workspace, B, shape, rule);

  const repairedPivots = countRepaired(workspace, rule);
  if (repairedPivots > 0)
    notes.push(`Pivots that were negligible or had the wrong sign were replaced: ${repairedPivots}.`);
  const format = "table" in L ? (single ? singleSupernodalFormat : supernodalFormat) : columnFormat;
  const triangle = { format, n, entries, blocks: L };
  const { inertia, zeroPivots } = findInertia(workspace, rule, triangle);
  if (inertia.zero > 0) notes.push(singularNote(n, inertia.zero));
  const description = {
    name: "cholesky",
    ordering: symbolic.ordering,
    scaling: nameOf(scaling),
    shifts: blocks.constraints > 0 ? [0, 0] : [0],
    notes,
    exact: repairedPivots === 0,
    inertia,
    zeroPivots,
    pattern: symbolic.pattern,
    threads,
    report: { repairedPivots },
    refactor: refactoring(symbolic, options),
    factorAnew: factoringAnew(symbolic, options),
    takesAnyInertia: options.indefinite,
    operations: completeOperations,
  };
  const { d } = rule;
  const factor =
    "table" in L
      ? createFactor(workspace, { n, d, permutation, scale, triangle }, description)
      : sparseFactor(workspace, { n, d, permutation, scale, L, precision }, description);
  return factor as CholeskyFactor;
}

/** The analysed blocks, with the signs that new values give them. */
function blocksFor(workspace: Workspace, A: SymmetricMatrix, blocks: Blocks): Blocks {
  return (blocks.isConstraint ? undefined : definiteBlock(workspace, A)) ?? carryBlocks(A, blocks);
}

/** Factors any values on the analysed pattern, after checking that they are on it. */
export function refactoring(symbolic: Symbolic, options: NumericOptions): (A: SymmetricMatrix) => CholeskyFactor {
  return (A) =>
    withWorkspace((workspace) => {
      const padded = onPattern(workspace, A, symbolic.pattern);
      const blocks = options.indefinite ? symbolic.blocks : blocksFor(workspace, padded, symbolic.blocks);
      return factorize(workspace, padded, symbolic, blocks, options);
    }, options.threads);
}

function factoringAnew(symbolic: Symbolic, options: NumericOptions): (A: SymmetricMatrix) => CholeskyFactor {
  return (A) => refactoring(symbolic.reanalyze(A), options)(A);
}
