import { type Factor, IcholError, type LinearOperator, type SymmetricMatrix } from "@ichol/core";
import { beyondMaxMemory } from "@ichol/core/internal";
import { isOperator, orderOf } from "@ichol/krylov/internal";
import { memoryLimit, requireMemory } from "@ichol/wasm/internal";

/** The vectors that a solver of short recurrences holds at most. */
const solverVectors = 10;

const defaultRestart = 100;

/** How `maxMemory` is shared between the preconditioner and GMRES's basis, within what WebAssembly can address. */
export class Budget {
  /** The most that a preconditioner may take. */
  readonly bytes: number;
  private readonly n: number;
  /** What `maxMemory` does not count: the matrix and the solver's vectors. */
  private readonly base: number;
  /** What is set aside for a basis whose length the user has fixed. */
  private readonly basis: number;

  constructor(
    A: SymmetricMatrix | LinearOperator,
    private readonly maxMemory: number,
    readonly restart?: number,
  ) {
    const n = (this.n = orderOf(A));
    this.base = (isOperator(A) ? 0 : 12 * A.values.length) + (4 + 8 * solverVectors) * n;
    this.basis = restart === undefined || restart === Infinity ? 0 : 8 * n * Math.min(restart, n);
    requireMemory(this.base);
    this.bytes = Math.min(maxMemory, memoryLimit - this.base) - this.basis;
    if (this.bytes < 0) this.refuse(`GMRES with a "restart" of ${restart}`, 0, 'lower "restart"');
  }

  /** The `maxMemory` that a preconditioner of so many bytes calls for, unless no value would be enough. */
  enoughFor(bytes: number): number | undefined {
    return this.base + this.basis + bytes <= memoryLimit ? this.basis + bytes : undefined;
  }

  /** Throws unless a preconditioner of so many bytes fits. `isGuess` is for a size that was projected from a part. */
  require(name: string, bytes: number, isGuess = false): void {
    if (bytes <= this.bytes) return;
    this.refuse(
      `The preconditioner "${name}"${this.basis ? " with GMRES's basis" : ""}`,
      bytes,
      "ask for a smaller one",
      isGuess,
    );
  }

  /** The user's `restart`, or else the longest basis, up to the default, for which there is room beside M. */
  restartWith(M: unknown): number {
    if (this.basis > 0 && this.restart) return this.restart;
    const room = this.bytes - (Number((M as Partial<Factor> | undefined)?.bytes) || 0);
    return Math.max(Math.min(Math.floor(room / (8 * Math.max(this.n, 1))), this.restart ?? defaultRestart), 1);
  }

  private refuse(what: string, own: number, remedy: string, isGuess = false): never {
    const bytes = this.basis + own;
    requireMemory(this.base + bytes, what);
    const doubt = isGuess ? " The need is projected from the part that was made." : "";
    const message = `${what} needs at least ${beyondMaxMemory(bytes, this.maxMemory)}. Raise that, or ${remedy}.${doubt}`;
    throw new IcholError("limit-exceeded", message, { argument: "maxMemory", bytes });
  }
}
