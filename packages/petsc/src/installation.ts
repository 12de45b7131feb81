import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { IcholError } from "@ichol/core";
import { probePython } from "./generated/probe-python.js";

/** A Python that can load PETSc. */
export interface Installation {
  readonly python: string;
  /** Debian keeps petsc4py inside this PETSC_DIR, where Python does not look. */
  readonly petscDir?: string;
}

export const howToInstall =
  'On Debian or Ubuntu, install the packages python3-petsc4py-real and openmpi-bin. With conda, run "conda install -c conda-forge petsc4py"';

/** The variables with which Python finds the petsc4py inside a PETSC_DIR. */
export function environmentOf({ petscDir }: Installation): Record<string, string> {
  if (!petscDir) return {};
  const folders = [process.env.PYTHONPATH, join(petscDir, "lib/python3/dist-packages")];
  return { PETSC_DIR: petscDir, PYTHONPATH: folders.filter(Boolean).join(delimiter) };
}

/** Debian's builds for real numbers, the newest first. */
function debianFolders(root = "/usr/lib/petscdir"): string[] {
  const within = (folder: string): string[] =>
    existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
  const builds = within(root)
    .flatMap(within)
    .filter((folder) => folder.endsWith("-real"));
  return builds.sort((p, q) => q.localeCompare(p, "en", { numeric: true }));
}

/** The first Python that loads petsc4py as it stands, as conda's and pip's do, or else with a PETSC_DIR. */
export async function findPetsc(given: string | undefined, signal: AbortSignal): Promise<Installation> {
  const folders = [process.env.PETSC_DIR ?? [], debianFolders()].flat();
  const candidates: Installation[] = [
    ...(given ? [given] : ["python3", "python", "/usr/bin/python3"]).map((python) => ({ python })),
    ...folders.map((petscDir) => ({ python: given ?? "/usr/bin/python3", petscDir })),
  ];
  let reason = given ? "there is no such program" : "there is no Python";
  for (const { python, petscDir } of candidates) {
    try {
      const env = { ...process.env, ...environmentOf({ python, petscDir }) };
      const { stdout } = await promisify(execFile)(python, ["-c", probePython], { signal, env });
      return { python: lastLine(stdout) || python, petscDir };
    } catch (error) {
      signal.throwIfAborted();
      reason = lastLine((error as { stderr?: string }).stderr ?? "") || reason;
    }
  }
  const message = `${given ?? "Python"} cannot load PETSc: ${reason}. ${howToInstall}. If another Python has petsc4py, name it with "python".`;
  throw new IcholError("unsupported", message, { argument: "python" });
}

function lastLine(text: string): string {
  return text.trim().split("\n").at(-1) ?? "";
}

/** The launcher must belong to the MPI that PETSc was built with, and conda and pip put that one beside Python. */
export function defaultLauncher({ python }: Installation): string {
  const beside = join(dirname(python), "mpiexec");
  return existsSync(beside) ? beside : "mpiexec";
}
