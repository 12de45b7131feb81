import { fork } from "node:child_process";
import { once } from "node:events";
import type { SolveOptions } from "ichol";
import type { LargeMessage, LargeRequest, LargeSolve } from "./large-process.js";
import { condaPeer, givenPath, runPeer } from "./peers.js";

const rtol = 1e-6;

/** Peers stop on an estimate, so every solver is allowed twice the tolerance. */
const mostResidual = 2 * rtol;

export interface PeerTime {
  readonly peer: string;
  /** NaN if no peer solved the problem. */
  readonly ms: number;
}

/** The best of two runs of the fastest peer. ICHOL_PEERS may name a build of peers/large.cpp. */
export function fastestPeer(path: string, peers: readonly string[]): PeerTime {
  const program = givenPath("ICHOL_PEERS") ?? condaPeer("large");
  const runs = runPeer(program, [`${path}.petsc`, rtol, 2, ...peers])
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line) as { peer: string; setupMs: number; solveMs: number; residual: number })
    .filter(({ residual }) => residual <= mostResidual)
    .map(({ peer, setupMs, solveMs }) => ({ peer, ms: setupMs + solveMs }));
  return runs.sort((a, b) => a.ms - b.ms)[0] ?? { peer: "none", ms: NaN };
}

export interface OurProblem {
  readonly A: LargeRequest["A"];
  /** Whether rounding alone leaves a residual of about the tolerance, so that any status counts. */
  readonly anyStatus: boolean;
}

/** The times are Infinity where the solve failed or was stopped. */
export interface OurTimes {
  readonly first: number;
  readonly second: number;
  readonly best: number;
  readonly preconditioner: string;
  readonly iterations: number;
}

/** Solves twice in a new process, which is stopped if a solve takes longer than `limitMs`. */
export async function timeOurs(
  { A, anyStatus }: OurProblem,
  options: SolveOptions,
  limitMs = 120_000,
): Promise<OurTimes> {
  const child = fork(new URL("large-process.ts", import.meta.url), { serialization: "advanced" });
  const solves: LargeSolve[] = [];
  let timer: NodeJS.Timeout | undefined;
  child.on("message", (message: LargeMessage) => {
    clearTimeout(timer);
    if (message === "begun") timer = setTimeout(() => child.kill("SIGKILL"), limitMs);
    else solves.push(message);
  });
  child.send({ A, options: { rtol, ...options } } satisfies LargeRequest);
  await once(child, "close");
  clearTimeout(timer);
  const [first = Infinity, second = Infinity] = solves.map(({ ms, status, residual }) =>
    (anyStatus || status === "converged") && residual <= mostResidual ? ms : Infinity,
  );
  const { preconditioner, iterations } = solves[0] ?? { preconditioner: "", iterations: 0 };
  return { first, second, best: Math.min(first, second), preconditioner, iterations };
}
