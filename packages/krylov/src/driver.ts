// What all the solvers share. A method only proposes corrections; whether they are any good is decided here, from
// b − A·x itself. When a recurrence has drifted from that, the method starts again, which is iterative refinement.
import type { LinearOperator, Status, SymmetricMatrix } from "@ichol/core";
import { readVector } from "@ichol/core/internal";
import { entriesOf } from "@ichol/sparse/internal";
import {
  type Address,
  type BoundMap,
  requireMemory,
  type Vectors,
  vectorsOf,
  withWorkspace,
} from "@ichol/wasm/internal";
import type { AcceptanceTest } from "./acceptance.js";
import { bindOperator, bindPreconditioner, definiteForm, isOperator, orderOf } from "./binding.js";
import { Checkpoints, nextTarget } from "./checkpoints.js";
import type { Ending, Method, Pass } from "./method.js";
import { defaultMaxIterations, type KrylovResult, type Settings } from "./options.js";
import { distanceRatio, type Measured, Solution } from "./solution.js";
import { estimateSpectrum, Tridiagonal } from "./spectrum.js";

/** A solve has stagnated after so many passes in a row that gained next to nothing. */
const patience = 3;

/** Restarts that gain less than this an iteration would need millions of them. */
const leastRate = 1e-5;

/** Even at a condition number of 1e20, a residual grows by no more than this on the way to a solution. */
const runaway = 1e10;

/** The residual of an iterate may be this many times the least one seen, and still be the better x by its error. */
const allowances: Partial<Record<Ending, number>> = { "max-iterations": 100, aborted: Infinity };

class Solve {
  readonly history: number[];
  /** That of the longest pass. */
  tridiagonal = new Tridiagonal();
  private readonly maxIterations: number;

  constructor(
    private readonly method: Method,
    private readonly system: { vectors: Vectors; A: BoundMap; M?: BoundMap; variable: boolean },
    private readonly solution: Solution,
    private readonly settings: Settings,
  ) {
    this.history = [solution.best.relativeResidual];
    this.maxIterations = settings.maxIterations ?? defaultMaxIterations(system.vectors.n);
  }

  run(): Status {
    const { solution } = this;
    let aim = solution.tolerance;
    let reach = Number.EPSILON; // No pass can lower the residual by more.
    let ending: Ending = "restart";
    for (let fruitless = 0; ;) {
      const before = solution.best;
      if (before.miss <= 1) return "converged";
      if (ending !== "reached" && ending !== "singular" && ending !== "restart") return ending;
      if (fruitless >= patience || before.norm === 0) return "stagnated";
      if (this.history.length > this.maxIterations) return "max-iterations";

      const done = this.history.length;
      ending = this.pass(before.miss < Infinity ? this.aimAtTest() : Math.max(aim, reach * before.relativeResidual));
      const gain = 1 - distanceRatio(solution.best, before);
      fruitless = gain > (ending === "restart" ? leastRate * (this.history.length - done) : 0.1) ? 0 : fruitless + 1;
      // Rounding has added to the residual and will again, so the next pass aims lower and is checked sooner.
      if (ending === "reached") [aim, reach] = [aim * (aim === solution.tolerance ? 0.9 : 0.5), 1e-4];
      else if (gain === 0) fruitless = patience; // The same pass would only be repeated.
    }
  }

  /** The target of a pass from an x that meets the residual rule, but not the test. */
  private aimAtTest(): number {
    const { best, rightHandNorm, test } = this.solution;
    const target = nextTarget(best.norm / rightHandNorm, best.miss);
    test?.onTarget?.(best.norm / rightHandNorm, target);
    return target;
  }

  /** Runs the method until it estimates the relative residual at `target`, and gives the solution what it found. */
  private pass(target: number): Ending {
    const { solution } = this;
    const { vectors, ...maps } = this.system;
    const { norm } = solution.best;
    // A power of two changes no digit, and keeps the method's dot products in range whatever the size of b.
    const scale = 2 ** -Math.min(Math.max(Math.floor(Math.log2(norm)), -1022), 1022);
    const residualNorm = scale * norm;
    const toRelative = norm / solution.rightHandNorm / residualNorm;
    const r = solution.takeResidual(scale);
    const x = vectors.clear(vectors.create());
    const tridiagonal = new Tridiagonal();
    const checkpoints = new Checkpoints(solution, target);
    let fallback: Address | undefined;

    const remember = (iterate: Address): void => vectors.copy(iterate, (fallback ??= vectors.create()));
    const report: Pass["report"] = (estimate, write = (iterate) => vectors.copy(x, iterate)) => {
      if (!(estimate < runaway * residualNorm)) return "breakdown";
      const relative = estimate * toRelative;
      const iteration = this.history.push(relative) - 1;
      if (this.settings.onIteration?.({ iteration, relativeResidual: relative }) === false) return "aborted";
      if (relative <= checkpoints.target) {
        if (!solution.test) return "reached";
        const iterate = vectors.create();
        write(iterate);
        if (!checkpoints.check(solution.corrected(iterate, scale), relative)) return "reached";
      }
      return iteration >= this.maxIterations ? "max-iterations" : undefined;
    };
    const isAtTarget = (estimate: number): boolean => estimate * toRelative <= checkpoints.target;
    const given = { ...maps, r, residualNorm, x, tridiagonal, report, isAtTarget, remember };
    const ending = withWorkspace((inner) => this.method.run({ vectors: vectorsOf(inner, vectors.n), ...given }));

    vectors.workspace.free(r);
    if (tridiagonal.order > this.tridiagonal.order) this.tridiagonal = tridiagonal;
    this.keepBest(ending, { x, fallback, tested: checkpoints.best, scale, target });
    return ending;
  }

  /** Gives the solution the last iterate of a pass, and the earlier ones that may be better. */
  private keepBest(
    ending: Ending,
    {
      x,
      fallback,
      tested,
      scale,
      target,
    }: { x: Address; fallback?: Address; tested?: Measured; scale: number; target: number },
  ): void {
    const { solution } = this;
    const { workspace } = this.system.vectors;
    const endedAtTest = tested !== undefined && ending === "reached";
    const last = endedAtTest ? tested : solution.corrected(x, scale);
    const isUseful = ending !== "aborted" && last.relativeResidual > target && last.miss === Infinity;
    const earlier = fallback && isUseful ? solution.corrected(fallback, scale) : undefined;
    if (endedAtTest) workspace.free(x);
    if (fallback && !earlier) workspace.free(fallback);

    const allowance = allowances[ending] ?? 1;
    solution.consider(last, allowance);
    if (earlier) solution.consider(earlier, 1 / allowance);
    if (tested && !endedAtTest) solution.consider(tested, last.miss > 1 ? 1 / allowance : 0);
  }
}

/** Solves A·x = b with a method, and verifies the result. */
export function solveWith(
  method: Method,
  A: SymmetricMatrix | LinearOperator,
  b: ArrayLike<number>,
  settings: Settings,
  test?: AcceptanceTest,
): KrylovResult {
  const n = orderOf(A);
  const rightHand = readVector(b, "b", n);
  const x0 = settings.x0 && readVector(settings.x0, "x0", n);
  const given = settings.preconditioner;
  const matrixBytes = isOperator(A) ? 0 : 12 * entriesOf(A) + 4 * n;
  const factorBytes = given && "bytes" in given ? Number(given.bytes) || 0 : 0;
  requireMemory(matrixBytes + factorBytes + 8 * n * (method.vectors + 3), method.title);

  return withWorkspace((workspace) => {
    const vectors = vectorsOf(workspace, n);
    const M = given && bindPreconditioner(workspace, method.definite ? definiteForm(given) : given, n);
    const system = { vectors, A: bindOperator(workspace, A), M, variable: Boolean(given?.variable) };
    const solution = new Solution(system, rightHand, { x0, rtol: settings.rtol, atol: settings.atol }, test);
    const solve = new Solve(method, system, solution, settings);
    const status = solve.run();
    return {
      x: solution.toArray(),
      status,
      iterations: solve.history.length - 1,
      relativeResidual: solution.best.relativeResidual,
      history: new Float64Array(solve.history),
      threads: workspace.threadsUsed,
      ...estimateSpectrum(solve.tridiagonal),
    };
  }, settings.threads);
}
