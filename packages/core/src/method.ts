import type { SymmetricMatrix } from "./matrix.js";
import type { FactorizationOptions, Preconditioner } from "./plugins.js";

/** One option of a method. Its check, its flag, its help and its control in the playground all come from this. */
export interface OptionDescription {
  /** A `"method"` is given as `preconditioner` is, by name or by value, and arrives as a `Method`. */
  readonly type: "number" | "integer" | "boolean" | "string" | "method";
  /** One line, which says what the option does and what it costs. */
  readonly help: string;
  /** What the method gets when the option is not set. */
  readonly default?: number | boolean | string;
  /** The values that a string may have, or the words that arrive as they are in the place of a method. */
  readonly choices?: readonly string[];
  readonly minimum?: number;
  /** Only a maximum of Infinity admits Infinity itself. */
  readonly maximum?: number;
  /** Whether setting it under `auto` selects this method, if that suits the matrix and takes the other options too. */
  readonly selects?: boolean;
}

/** What the diagonal suggests that a matrix is. Only solving can show that a definite-looking one is `"indefinite"`. */
export type MatrixKind = "positive-definite" | "negative-definite" | "saddle-point" | "indefinite";

/** What can be told of a matrix without factoring it. */
export interface Survey {
  readonly kind: MatrixKind;
  /** The constraint rows of a saddle-point matrix. */
  readonly constraints: number;
  /** The mean over the rows of |Σⱼ aᵢⱼ|/Σⱼ |aᵢⱼ|, which is near 0 where the constant is nearly a null vector. */
  readonly meanRowSum?: number;
  /** Whether some region is supported only by couplings six decades below the strongest, so that a small residual can hide its error. */
  readonly hasWeakRegion?: boolean;
  /** Another name for `meanRowSum`. `auto` gives both. */
  readonly meanHold: number;
  /** Another name for `hasWeakRegion`. `auto` gives both. */
  readonly hasWeakHold: boolean;
  /** If it is like a diffusion problem that is numbered in a sweep: the part of the mesh that one step crosses. */
  readonly meshWidth?: number;
  /** If it looks definite: bounds on the entries and the operations of its complete factor in natural order. */
  readonly band?: { readonly entries: number; readonly flops: number };
}

/** What a preconditioner is expected to cost and to gain. A product with A does a `work` of 1 for each stored entry. */
export interface Estimate {
  /** The most memory in use while it is made and applied. Where that is not yet known, the least. */
  readonly bytes: number;
  /** The work of making it. */
  readonly setup: number;
  /** The work of applying it once, beyond that of dividing by the diagonal. */
  readonly application: number;
  /** How many of Jacobi's iterations one of its own is typically worth. Infinity for a complete factor. */
  readonly strength: number;
  /** The typical iterations for each digit of the residual, if they do not grow with the difficulty of the matrix. */
  readonly iterationsPerDigit?: number;
  /** Whether M⁻¹·r is about as large as the error of x, even in a region that is only weakly supported. Default: false. */
  readonly revealsError?: boolean;
}

/** One way in which `auto` may use a method. */
export interface Proposal<Options> {
  /** All that the method is to be called with, the user's options included. */
  readonly options: Options;
  /** A sentence for the result, which says why it was tried. */
  readonly reason: string;
  readonly estimate: Estimate;
  /** Whether the user has set its size, so that it is an error if no such proposal fits `maxMemory`. */
  readonly hasGivenSize?: boolean;
  /** Other options to try in turn, while the factor needs so large a shift that it is useless. */
  alternatives?(): readonly Options[];
}

/** One way to go on after the part of a set-up that tells what the rest will cost. */
export interface Analysis {
  readonly estimate: Estimate;
  /** Does the rest. `kind` is what is known of the matrix by then. */
  factor(kind: MatrixKind): Preconditioner;
}

/** What is known before the dear part of an analysis. `auto` pays for that only if the method still looks best. */
export interface UnfinishedAnalysis {
  /** The least that the set-up is likely to cost. */
  readonly estimate: Estimate;
  finish(): readonly Analysis[];
}

/**
 * What `solve` can pass to any method: six of its own options, the bytes of `maxMemory` that are left for the method, and
 * `flexible`, which is true if the solver allows for a `variable` preconditioner.
 */
export type SharedOption =
  "ordering" | "scaling" | "constraints" | "blockSize" | "coordinates" | "nearNullSpace" | "maxMemory" | "flexible";

/**
 * What sort of preconditioner a method makes. A `"multilevel"` one needs about as many iterations on a fine mesh as on a
 * coarse one, and a `"complete"` one solves in a step or a few.
 */
export type MethodRole = "diagonal" | "incomplete" | "multilevel" | "complete";

/** A factorization that describes itself. Only `name` and `factor` are needed; each other member adds one ability. */
export interface Method<Options extends object = FactorizationOptions> {
  readonly name: string;
  factor(A: SymmetricMatrix, options?: Options): Preconditioner;
  /** One line, which says what it is and what it suits. */
  readonly help?: string;
  /** Default: `"complete"` for a `strength` of Infinity, `"multilevel"` with `iterationsPerDigit`, and else by its `strength`. */
  readonly role?: MethodRole;
  /**
   * For a complete factor: whether it pivots. `auto` keeps one that does for singular and indefinite matrices, and one that
   * does not for the others. Default: it is offered for any matrix that it `suits`.
   */
  readonly pivots?: boolean;
  /** Its own options, which `solve` and the command then take. */
  readonly options?: Readonly<Record<string, OptionDescription>>;
  /** The shared options that it receives, where they are set. Default: `ordering` and `scaling`. */
  readonly receives?: readonly SharedOption[];
  /** Whether what it makes can serve MINRES. If not, GMRES solves what CG cannot. Default: false. */
  readonly definite?: boolean;
  /** Holds it to `maxMemory`. */
  estimate?(A: SymmetricMatrix, options: Options): Estimate;
  /** With `estimate`, offers it to `auto` for the matrices of which this is true. */
  suits?(survey: Survey, options: Options): boolean;
  /** The ways in which `auto` may use it, in `maxMemory` bytes. Default: one, with the user's options. */
  propose?(A: SymmetricMatrix, options: Options, survey: Survey, maxMemory: number): readonly Proposal<Options>[];
  /**
   * For a set-up whose first part tells the cost of the rest: does that part, and returns the ways to go on, of which
   * each can stand in if the one before it fails. It is then called in the place of `factor`.
   */
  analyze?(A: SymmetricMatrix, options: Options, survey: Survey): readonly Analysis[] | UnfinishedAnalysis;
  /** Makes M again for new values on the same pattern. Default: M's own `refactor`, or else `factor`. */
  refactor?(M: Preconditioner, A: SymmetricMatrix): Preconditioner;
  /** M as bytes, which `load` reads. */
  save?(M: Preconditioner): Uint8Array;
  load?(bytes: Uint8Array): Preconditioner;
  /** Frees M, which will not be used again. */
  release?(M: Preconditioner): void;
  /** A sentence that says which option would make it stronger, for a solve that has not converged. */
  advise?(options: Options, kind: MatrixKind): string | undefined;
}

/** Makes a preconditioner from a matrix: a function such as `icfm`, or a `Method`. */
export type Factorization = ((A: SymmetricMatrix, options?: FactorizationOptions) => Preconditioner) | Method;
