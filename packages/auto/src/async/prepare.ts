import type { Inertia, PreconditionerSummary, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { invalidArgument } from "@ichol/core/internal";
import { deliveryTo, type RightHandSide, withComponents } from "../delivery.js";
import { readFixed } from "../fixed.js";
import { solverWorker } from "../generated/solver-worker.js";
import type { FixedValues, RunOptions, SolveOptions } from "../options/types.js";
import type { SolveResult } from "../result.js";
import { type AsyncOptions, type Control, splitOptions } from "./control.js";
import type { Call, Called, Prepared, System } from "./protocol.js";
import { Snapshot } from "./snapshot.js";
import { type Task, Workers } from "./workers.js";

/** A `PreparedSolver` in a worker of its own, with its own copy of A. Calls run in the order in which they are made. */
export interface AsyncSolver {
  readonly preconditioner: PreconditionerSummary;
  /** As that of a `PreparedSolver`. */
  readonly inertia: Inertia | undefined;
  /** The time that preparing took in the worker. */
  readonly setupMs: number;
  /** Solves for one right-hand side. After an abort the solver still works, and its next call prepares it again. */
  solve(b: RightHandSide, options?: RunOptions & AsyncOptions): Promise<SolveResult>;
  solveMany(columns: readonly ArrayLike<number>[], options?: RunOptions & AsyncOptions): Promise<SolveResult[]>;
  /** A solver for new values on the same pattern. The two share the worker, which holds the factor that was used last. */
  refactor(A: SymmetricMatrix | SparseMatrix, options?: AsyncOptions): Promise<AsyncSolver>;
  /** As that of a `PreparedSolver`. The two share the worker. */
  withFixed(fixed: FixedValues | ArrayLike<number>, options?: AsyncOptions): Promise<AsyncSolver>;
  savePreconditioner(): Promise<Uint8Array>;
  /** Ends the worker now if it is idle, as the garbage collector otherwise does. A later call starts another. */
  release(): void;
}

/** What a solver shares with those that it is refactored into. */
interface Family {
  readonly workers: Workers;
  /** Those options of `prepareAsync` that stay on this thread and hold for every solve. */
  readonly defaults: Control;
  solvers: number;
}

let finalizer: FinalizationRegistry<Workers> | undefined;

function makeSolver(family: Family, id: number, prepared: Prepared): AsyncSolver {
  const { workers, defaults } = family;
  const { system, setupMs } = prepared;
  const n = system.A.columnStart.length - 1;
  let { preconditioner, inertia } = prepared;

  async function call<Result>(
    method: Call["method"],
    b?: unknown,
    options?: object,
    control: Control = {},
  ): Promise<Result> {
    const snapshot = new Snapshot();
    const call = { method, b: snapshot.of(b, "b"), options: snapshot.ofFields(options ?? {}) };
    const task: Task = (held) => {
      const prepare = held === id ? undefined : snapshot.ofFields(system);
      return { work: { kind: "prepared", id, prepare, call }, buffers: snapshot.buffers };
    };
    const answer = await workers.run(task, { ...control, onIteration: control.onIteration ?? defaults.onIteration });
    ({ preconditioner, inertia } = answer as Called);
    return (answer as Called).result as Result;
  }

  return {
    get preconditioner() {
      return preconditioner;
    },
    get inertia() {
      return inertia;
    },
    setupMs,
    async solve(b, options) {
      const [control, sent] = splitOptions(options);
      const run = withComponents(b, n, sent);
      const deliver = deliveryTo(control.out ?? defaults.out, n, run.components ?? system.options.components);
      return deliver(await call("solve", b, run, control));
    },
    async solveMany(columns, options) {
      const [control, sent] = splitOptions(options);
      if (control.out) throw invalidArgument("out", "left out, since solveMany has several results", control.out);
      return call("solveMany", columns, sent, control);
    },
    refactor: async (A, options) =>
      addSolver(family, { ...system, A, valuesFrom: family.solvers }, splitOptions(options)[0]),
    async withFixed(fixed, options) {
      const changed = { ...system.options, fixed: readFixed(fixed, "fixed") as FixedValues };
      return addSolver(family, { ...system, options: changed, fixedFrom: family.solvers }, splitOptions(options)[0]);
    },
    savePreconditioner: () => call("savePreconditioner"),
    release: () => workers.endIdle(),
  };
}

async function addSolver(
  family: Family,
  { A, options, ...origins }: System,
  { signal }: Control,
): Promise<AsyncSolver> {
  const [id, snapshot] = [family.solvers++, new Snapshot()];
  const work = {
    kind: "prepared",
    id,
    prepare: { ...origins, A: snapshot.ofMatrix(A), options: snapshot.ofFields(options) },
  } as const;
  const prepared = await family.workers.run(() => ({ work, buffers: snapshot.buffers }), { signal });
  return makeSolver(family, id, prepared as Prepared);
}

/** `prepare` in a worker. The input is copied before this returns, and `signal` holds for the preparing alone. */
export async function prepareAsync(
  A: SymmetricMatrix | SparseMatrix,
  options?: SolveOptions & AsyncOptions,
): Promise<AsyncSolver> {
  const [defaults, sent] = splitOptions(options);
  const family = { workers: new Workers(solverWorker, 1), defaults, solvers: 0 };
  finalizer ??= new FinalizationRegistry((workers) => workers.endIdle());
  finalizer.register(family, family.workers);
  return addSolver(family, { A, options: sent }, defaults);
}
