// What to do about a solve that failed. It names only methods that have not run, and blames only those that have.
import type { Status } from "@ichol/core";
import type { Solved } from "./driver.js";

/** Preconditioners to suggest, the cheapest first. */
const preconditioners = {
  gamg: "-pc_type gamg",
  hypre: "-pc_type hypre",
  cholesky: "-pc_type cholesky -pc_factor_mat_solver_type mumps",
  lu: "-pc_type lu -pc_factor_mat_solver_type mumps",
};

/** By the names of PETSc's PCFailedReason. */
const causes: Partial<Record<string, string>> = {
  FACTOR_OUTMEMORY: "ran out of memory",
  FACTOR_NUMERIC_ZEROPIVOT: "met a pivot that is zero",
  FACTOR_STRUCT_ZEROPIVOT: "met a zero on the diagonal",
  SUBPC_ERROR: "failed on one of its blocks",
};

const singular = "the matrix is singular and b has no solution, as when a loaded part has no support";

/** Such as "choose another method with …, such as -pc_type gamg". Multigrid suits only what CG or MINRES was chosen for. */
function anotherMethod(calls: readonly Solved[]): string {
  const hasRun = (name: string): boolean => calls.some(({ preconditioner }) => preconditioner === name);
  const mayBeDefinite = calls.every(({ isDiagonalPositive }) => isDiagonalPositive);
  const unsuited = calls.some(({ isSymmetric }) => isSymmetric === false) ? "cholesky" : "lu";
  const suits = (name: string): boolean => name !== unsuited && (mayBeDefinite || name === "cholesky" || name === "lu");
  const [, example] = Object.entries(preconditioners).find(([name]) => !hasRun(name) && suits(name)) ?? [];
  return `choose another method with "petscOptions"${example ? `, such as ${example}` : ""}`;
}

function aboutPreconditioner(
  { preconditioner, preconditionerFailure, given }: Solved,
  calls: readonly Solved[],
): string {
  const failure = `PETSc's preconditioner ${preconditioner} ${causes[preconditionerFailure ?? ""] ?? "could not be built"}.`;
  if (preconditionerFailure !== "FACTOR_OUTMEMORY")
    return `${failure} Check whether the matrix is singular, or ${anotherMethod(calls)}.`;
  const remedy = given.includes("mat_mumps_icntl_14")
    ? "Raise -mat_mumps_icntl_14 or leave it out"
    : "Use more machines";
  return `${failure} ${remedy}, or ${anotherMethod(calls)}.`;
}

function aboutIndefinite(status: Status, { solver, preconditioner }: Solved, calls: readonly Solved[]): string {
  const needed = status === "indefinite-matrix" ? "matrix" : `preconditioner, and ${preconditioner} is none here`;
  const hasTriedGmres = calls.some((call) => call.solver === "gmres");
  const remedy = hasTriedGmres ? `Instead, ${anotherMethod(calls)}` : 'Choose -ksp_type gmres with "petscOptions"';
  return `PETSc's ${solver} needs a definite ${needed}. ${remedy}.`;
}

/** `calls` are those of PETSc, and `isRounding` says whether the residual is no more than rounding explains. */
export function adviceOn(status: Status, calls: readonly Solved[], isRounding: boolean): string {
  const last = calls.at(-1);
  if (!last) return 'Raise "maxIterations".';
  if (last.preconditionerFailure) return aboutPreconditioner(last, calls);
  if (status === "max-iterations")
    return `Raise ${last.given.includes("ksp_max_it") ? "-ksp_max_it" : '"maxIterations"'}, or ${anotherMethod(calls)}.`;
  if (status.startsWith("indefinite")) return aboutIndefinite(status, last, calls);
  if (isRounding) return `Rounding errors are all that is left. Either "rtol" is too small, or ${singular}.`;
  return `Check whether ${singular}. If not, ${anotherMethod(calls)}.`;
}
