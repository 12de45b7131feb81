// The worker of `solveAsync` and `prepareAsync`. The build embeds it, with all that it imports, as one text.
import type { FixedValues } from "../options/types.js";
import { prepare } from "../prepare.js";
import type { PreparedSolver } from "../prepared.js";
import { solve } from "../solve.js";
import type { Call, Called, Prepared, System, Work } from "./protocol.js";
import { type Reporting, serve } from "./serve.js";
import type { Snapshot } from "./snapshot.js";

let held: (Omit<System, "A" | "options"> & { readonly id: number; readonly solver: PreparedSolver }) | undefined;

/** All the solvers that one worker is asked for have the same pattern, and the same options but for `fixed`. */
function solverFor({ A, options, valuesFrom, fixedFrom }: System): PreparedSolver {
  if (held && held.fixedFrom === fixedFrom) return held.solver.refactor(A);
  if (held && held.valuesFrom === valuesFrom && options.fixed)
    return held.solver.withFixed(options.fixed as FixedValues);
  return prepare(A, options);
}

function replaceSolver(id: number, system: System): void {
  held = { id, solver: solverFor(system), valuesFrom: system.valuesFrom, fixedFrom: system.fixedFrom };
}

function callSolver(solver: PreparedSolver, { method, b, options }: Call, run: Reporting): Called {
  const called = solver[method] as (b: unknown, options: object) => unknown;
  return { result: called(b, { ...options, ...run }), preconditioner: solver.preconditioner, inertia: solver.inertia };
}

function perform(work: Work, reporting: Reporting, snapshot: Snapshot): unknown {
  if (work.kind === "solve") return solve(work.system.A, work.b, { ...work.system.options, ...reporting });
  if (work.prepare) replaceSolver(work.id, work.prepare);
  const { solver } = held as NonNullable<typeof held>;
  if (work.call) return callSolver(solver, work.call, reporting);
  const system = snapshot.ofFields(work.prepare as System);
  return {
    system,
    preconditioner: solver.preconditioner,
    inertia: solver.inertia,
    setupMs: solver.setupMs,
  } satisfies Prepared;
}

serve<Work>({
  threadsFor: (work) => (work.kind === "solve" ? work.system : work.prepare)?.options.threads,
  perform,
  held: () => held?.id,
});
