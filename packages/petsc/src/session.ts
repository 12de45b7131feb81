import { rmSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import type { Description } from "@ichol/model/internal";
import { cores } from "@ichol/wasm/internal";
import { driverFiles, type Request, type Solved, type SystemDescription } from "./driver.js";
import { readDoubles, writeColumns, writeDoubles, writeRows } from "./files.js";
import { defaultLauncher, environmentOf, findPetsc } from "./installation.js";
import { withInterrupts } from "./interrupts.js";
import { Job } from "./job.js";
import type { Settings } from "./options.js";

/** Ranks that have A, and keep their preconditioner from one solve to the next. */
export interface Session {
  readonly ranks: number;
  /** Overwrites r with an approximation of A⁻¹·r. `onIteration` gets the share of ‖r‖ that is left. */
  solve(r: Float64Array, request: Request, onIteration: (reduction: number) => void): Promise<Solved>;
}

/** Each rank gets one thread, unless the user's environment says otherwise. */
function threadsOfRank(): Record<string, string> {
  const names = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"];
  return Object.fromEntries(names.map((name) => [name, process.env[name] ?? process.env.OMP_NUM_THREADS ?? "1"]));
}

async function writeSystem(
  folder: string,
  model: Description,
  run: Pick<SystemDescription, "n" | "isSymmetric" | "ranks" | "environment">,
): Promise<void> {
  const { blockSize, coordinates, nearNullSpace: modes = [] } = model;
  // PETSc makes rigid-body modes only where the unknowns of a node are its displacements.
  const hasCoordinates = coordinates?.length === run.n && modes.length === 0;
  const description: SystemDescription = { ...run, blockSize, hasCoordinates, modes: modes.length };
  await writeFile(join(folder, "system.json"), JSON.stringify(description));
  for (const [name, text] of Object.entries(driverFiles)) await writeFile(join(folder, name), text);
  if (hasCoordinates) await writeDoubles(join(folder, "coordinates"), coordinates);
  for (const [k, mode] of modes.entries()) await writeDoubles(join(folder, `mode-${k}`), mode);
}

async function connect(job: Job, folder: string, ranks: number): Promise<Session> {
  await job.receive(); // The ranks have read A.
  let requests = 0;
  return {
    ranks,
    async solve(r, request, onIteration) {
      // Each request has files of its own, since a network file system may serve an old copy of one that is rewritten.
      const k = requests++;
      const rhs = join(folder, `rhs-${k}`);
      const parts = Array.from({ length: ranks }, (_, rank) => join(folder, `solution-${k}-${rank}`));
      await writeDoubles(rhs, r);
      await writeFile(join(folder, `request-${k}.json`), JSON.stringify(request));
      job.send("solve");
      let message;
      while ((message = await job.receive()).kind !== "solved") {
        if (message.kind === "iteration") onIteration(message.reduction ?? 1);
      }
      await readDoubles(parts, r);
      for (const path of [rhs, ...parts]) await rm(path);
      return message;
    },
  };
}

/** A failure of the system's own, such as a full disk, as an error that names the folder. */
function inScratch(error: unknown, scratch: string): unknown {
  const { syscall, path = scratch, message } = (error ?? {}) as NodeJS.ErrnoException;
  if (!syscall || !path.startsWith(scratch)) return error;
  const text = `The files for PETSc could not be kept in ${scratch} (${message}). Name another folder with "scratch".`;
  return new IcholError("io-failure", text, { argument: "scratch", file: scratch }, { cause: error });
}

/** Writes the system, starts the ranks and runs `work`. However that ends, no process and no file is left. */
export function withSession<Result>(
  A: SymmetricMatrix | SparseMatrix,
  model: Description,
  settings: Settings,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const { ranks = cores(), petscOptions, onOutput } = settings;
  const scratch = resolve(settings.scratch ?? tmpdir());
  const run = async (signal: AbortSignal): Promise<Result> => {
    const installation = await findPetsc(settings.python, signal);
    const launcher = settings.launcher ?? (ranks > 1 ? [defaultLauncher(installation)] : undefined);
    const folder = await mkdtemp(join(scratch, "ichol-petsc-"));
    let job: Job | undefined;
    const onAbort = (): void => job?.terminate();
    const onExit = (): void => {
      job?.terminate();
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    };
    signal.addEventListener("abort", onAbort);
    process.on("exit", onExit);
    try {
      const environment = { ...threadsOfRank(), ...environmentOf(installation) };
      await writeSystem(folder, model, { n: A.columnStart.length - 1, isSymmetric: "n" in A, ranks, environment });
      await ("n" in A ? writeRows(folder, A, signal) : writeColumns(folder, A, signal));
      signal.throwIfAborted();
      const prefix = launcher ? [...launcher, "-n", String(ranks)] : [];
      job = new Job([...prefix, installation.python, join(folder, "driver.py"), ...petscOptions], onOutput);
      const result = await work(await connect(job, folder, ranks));
      await job.finish();
      return result;
    } finally {
      await job?.close();
      onExit();
      process.off("exit", onExit);
    }
  };
  return withInterrupts(settings.signal, (signal) =>
    run(signal).catch((error) => Promise.reject(inScratch(error, scratch))),
  );
}
