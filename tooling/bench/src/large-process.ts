// Times `solve` twice on the problem that it is sent. The first solve is the first thing that ichol does in the process.
import { ones, residual } from "@ichol/testing";
import { IcholError, solve, type SolveOptions, type SparseMatrix, type SymmetricMatrix } from "ichol";
import { freshCopy } from "./matrices.js";
import { timed } from "./timing.js";

export interface LargeRequest {
  readonly A: SymmetricMatrix | SparseMatrix;
  readonly options: SolveOptions;
}

export interface LargeSolve {
  readonly ms: number;
  readonly status: string;
  readonly residual: number;
  readonly preconditioner: string;
  readonly iterations: number;
}

/** "begun" comes before each solve. */
export type LargeMessage = "begun" | LargeSolve;

const send = (message: LargeMessage): Promise<unknown> => new Promise((sent) => process.send?.(message, sent));

async function solveTwice({ A, options }: LargeRequest): Promise<void> {
  const b = ones(A.columnStart.length - 1);
  for (let repeat = 0; repeat < 2; repeat++) {
    const fresh = freshCopy(A);
    await send("begun");
    const { ms, result } = timed(() => solve(fresh, b, options));
    const { status, x, preconditioner, iterations } = result;
    await send({ ms, status, residual: residual(A, x, b), preconditioner: preconditioner.name, iterations });
  }
}

process.once("message", async (request: LargeRequest) => {
  try {
    await solveTwice(request);
  } catch (error) {
    // A named method may not fit the memory. It then has no time, like one that does not converge.
    if (!(error instanceof IcholError && error.code === "limit-exceeded")) throw error;
  }
  process.disconnect();
});
