import type { CholeskyOptions } from "@ichol/cholesky";
import type { Factorization, Method, Ordering, Preconditioner, Scaling, SolverOptions, Solver } from "@ichol/core";
import type { IcfmOptions } from "@ichol/icfm";
import type { LevelFillOptions } from "@ichol/level-fill";
import type { ilu, lu } from "@ichol/lu";
import type { MultigridOptions } from "@ichol/multigrid";
import type { SignedOptions } from "@ichol/signed";
import type { Destination } from "@ichol/sparse";
import type { PreconditionerName } from "../methods.js";
import type { SolverName } from "../solvers.js";
import type { Named, OrderingName, ScalingName } from "./names.js";

/** The option `fixed`: x[indices[k]] is values[k]. */
export interface FixedValues {
  readonly indices: ArrayLike<number>;
  /** One for each index, or one number for all. Default: 0. */
  readonly values?: ArrayLike<number> | number | undefined;
}

/** One of the option `ties`: Σ coefficients[k]·x[indices[k]] = value. */
export interface Tie {
  readonly indices: ArrayLike<number>;
  readonly coefficients: ArrayLike<number>;
  /** Default: 0. */
  readonly value?: number | undefined;
}

/** The options of one run. */
export interface RunOptions extends Omit<SolverOptions, "preconditioner"> {
  /**
   * `"equations"` asks that each equation hold to `rtol` on its own scale, as well as the residual rule. `"residual"` is
   * that rule alone, as in papers and in the solvers of `@ichol/krylov`. Default: `"equations"`.
   */
  readonly stopping?: "equations" | "residual";
  /** Always estimates the error of x, and finds the mechanisms that the load does not push. It may take a second solve. */
  readonly verify?: boolean;
  /** Unknowns whose values are given. A prepared solver takes new `values` for the `indices` that it was prepared with. */
  readonly fixed?: Partial<FixedValues> | ArrayLike<number>;
  /** The right-hand sides that b interleaves, such as 3 for x, y and z. x, `x0` and fixed values do likewise. Default: 1. */
  readonly components?: number;
  /** The array or the three.js attribute to write x into. It may be b or `x0`. */
  readonly out?: Destination;
}

/** The built-in methods' own options. One that a method does not take rules it out, or is an error if it was named. */
export type MethodOptions = Omit<
  IcfmOptions & SignedOptions & LevelFillOptions & CholeskyOptions & MultigridOptions,
  "ordering" | "scaling" | "constraints" | "threads" | "maxMemory" | "smoother" | "coarsest"
> & {
  /** For multigrid: what smooths each level. Default: `"gauss-seidel"`. */
  readonly smoother?: Named<PreconditionerName | "gauss-seidel"> | Factorization;
  /** For multigrid: what solves the coarsest level. Default: the complete factor. */
  readonly coarsest?: Named<PreconditionerName> | Factorization;
  /** For a saddle-point matrix: what preconditions its definite block. Default: multigrid or the diagonal, whichever suits it. */
  readonly primal?: Named<PreconditionerName> | Factorization;
  /** For a saddle-point matrix: what preconditions its approximate Schur complement. Default: likewise. */
  readonly schur?: Named<PreconditionerName> | Factorization;
};

/** Whatever is set here is obeyed, and the rest is chosen to suit the matrix. */
export interface SolveOptions extends RunOptions, MethodOptions {
  /** A name, a factorization such as `icfm`, or a preconditioner that is already made. Default: `"auto"`. */
  readonly preconditioner?:
    Named<PreconditionerName | "lu" | "ilu"> | typeof lu | typeof ilu | Factorization | Method<object> | Preconditioner;
  /** A name, an ordering or a permutation. Default: `"auto"`, the one that suits the factorization. */
  readonly ordering?: Named<OrderingName> | Ordering | ArrayLike<number>;
  /** A name, a scaling or a vector of positive factors. Default: `"auto"`, the one that suits the factorization. */
  readonly scaling?: Named<ScalingName> | Scaling | ArrayLike<number>;
  /** Default: `"auto"`, which is CG for a positive definite matrix, MINRES or GMRES for other symmetric ones, and BiCGSTAB or GMRES for the rest. */
  readonly solver?: Named<SolverName> | Solver;
  /**
   * Orderings, scalings, factorizations and solvers that can then be chosen by their `name`. A method that says which
   * matrices it `suits` is offered to `auto`. Other values are ignored.
   */
  readonly plugins?: readonly unknown[];
  /** The most bytes that a preconditioner may take, while it is made and with GMRES's basis. Default: 2 GiB. */
  readonly maxMemory?: number;
  /** The threads that share the work. They pay from some 50,000 unknowns on. Default: 1. */
  readonly threads?: number;
  /** The iterations between restarts of GMRES. More take memory, and stall less; Infinity is as many as fit. Default: 100, or as many as fit. */
  readonly restart?: number;
  /** Says that the last so many rows are the constraints of a saddle-point matrix. Default: they are found. */
  readonly constraints?: number;
  /** Unknowns whose values are given: x[indices[k]] is values[k]. A plain list of indices fixes them at 0. */
  readonly fixed?: FixedValues | ArrayLike<number>;
  /** Linear equations among the unknowns, such as rigid links. They are met exactly, by the result's `tieForces`. */
  readonly ties?: readonly Tie[];
  /** Null vectors of a singular A, in which x then has no part. Default: the usual ones are found. */
  readonly nullSpace?: "constant" | readonly ArrayLike<number>[];
}

/** The options of a call that has a plugin, which may have options of its own. */
export type PluginOptions = SolveOptions &
  ({ readonly plugins: readonly unknown[] } | { readonly preconditioner: Method<object> }) &
  Readonly<Record<string, unknown>>;
