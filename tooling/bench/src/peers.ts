import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const cache = fileURLToPath(new URL("../../../.cache/bench/", import.meta.url));
const debianPackages = "g++ pkg-config libeigen3-dev libpetsc-real-dev libsuitesparse-dev libopenblas0-serial";
const condaPackages = '"petsc=*=real*" mkl-devel "libblas=*=*mkl" suitesparse mpich';

/** A path in the benchmark's cache folder. */
export function cachePath(name: string): string {
  mkdirSync(cache, { recursive: true });
  return cache + name;
}

/** The path of a file in peers/. */
export function peerSource(name: string): string {
  return fileURLToPath(new URL(`../peers/${name}`, import.meta.url));
}

/**
 * One thread for every peer, and OpenBLAS free to pick its best kernels for this processor. CHOLMOD would otherwise
 * start four threads, and be up to three times slower on two cores.
 */
export const peerEnvironment: NodeJS.ProcessEnv = {
  ...process.env,
  MKL_THREADING_LAYER: "SEQUENTIAL",
  OMP_THREAD_LIMIT: "1",
  OMP_NUM_THREADS: "1",
  OPENBLAS_NUM_THREADS: "1",
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  OMPI_MCA_btl: "self",
  OMPI_MCA_ess_singleton_isolated: "1",
};

/** The path that an environment variable names, from the folder where npm was called. */
export function givenPath(variable: string): string | undefined {
  const given = process.env[variable];
  return given ? resolve(process.env.INIT_CWD ?? ".", given) : undefined;
}

/** Compiles peers/NAME.cpp if it is stale, and returns the program. */
function compile(name: string, flags: string, advice: string): string {
  const [source, program] = [peerSource(`${name}.cpp`), cachePath(name)];
  if (existsSync(program) && statSync(program).mtimeMs > statSync(source).mtimeMs) return program;
  console.error(`Compiling the peer "${name}"`);
  try {
    execSync(`g++ -std=c++17 -O3 -march=native -DNDEBUG "$SOURCE" ${flags} -o "$PROGRAM"`, {
      env: { ...process.env, SOURCE: source, PROGRAM: program, PREFIX: givenPath("ICHOL_PEER_ENV") },
      stdio: ["ignore", 2, 2],
    });
  } catch (cause) {
    throw new Error(`The peer did not compile. ${advice}`, { cause });
  }
  return program;
}

/** A peer that uses Debian's libraries. */
export function buildPeer(name: string, libraries = ""): string {
  const flags = `-I/usr/include/eigen3 -I/usr/include/suitesparse ${libraries}`;
  return compile(name, flags, `On Debian: apt-get install ${debianPackages}`);
}

/** A peer that uses the current PETSc, MKL and SuiteSparse, from the conda-forge environment in ICHOL_PEER_ENV. */
export function condaPeer(name: string, libraries = "-lpetsc -lmpi -lcholmod -lumfpack -lklu -lmkl_rt"): string {
  const folders = '-I"$PREFIX/include" -I"$PREFIX/include/suitesparse" -L"$PREFIX/lib" -Wl,-rpath,"$PREFIX/lib"';
  const advice = `Set ICHOL_PEER_ENV to the FOLDER of: micromamba create -p FOLDER -c conda-forge ${condaPackages}`;
  return compile(name, `${folders} ${libraries}`, advice);
}

/** Runs a peer on one thread, and returns what it printed. */
export function runPeer(program: string, args: readonly (string | number)[]): string {
  return execFileSync(program, args.map(String), { env: peerEnvironment, encoding: "utf8", maxBuffer: 2 ** 28 });
}

/** The Python that the variable PYTHON names, or else Debian's. */
export const python = process.env.PYTHON || "/usr/bin/python3";

/** Runs peers/NAME.py, and parses the JSON that it prints. */
export function runPython(name: string, args: readonly (string | number)[], program = python): unknown {
  return JSON.parse(runPeer(program, ["-B", peerSource(`${name}.py`), ...args]));
}

export interface PeerRun {
  readonly peer: "cholmod" | "petsc-icc1" | "petsc-icc0" | "eigen-natural" | "eigen-amd" | "refactor";
  readonly setupMs: number;
  readonly solveMs: number;
  readonly iterations: number;
  readonly residual: number;
}

/** Times the native solvers whose names start with `only` on a plain Matrix Market file, with b = 1. */
export function runSolvers(file: string, { rtol = 1e-6, repeats = 5, only = "" } = {}): PeerRun[] {
  const program = buildPeer("solvers", "$(pkg-config --cflags --libs PETSc ompi-c) -lcholmod");
  const lines = runPeer(program, [file, rtol, repeats, only]).split("\n");
  return lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line) as PeerRun);
}
