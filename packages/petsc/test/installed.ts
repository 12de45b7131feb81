import { findPetsc } from "../src/installation.js";

/** .ci/run installs PETSc and sets ICHOL_PETSC, so that there a PETSc that is not found fails the tests. */
export const hasPetsc =
  Boolean(process.env.ICHOL_PETSC) ||
  (await findPetsc(undefined, new AbortController().signal).then(Boolean, () => false));

if (!hasPetsc) console.warn("The tests that run PETSc are skipped, since petsc4py is not installed.");

/** The PETSc that is found, and that of the Python in ICHOL_PETSC_PYTHON, where .ci/run names conda-forge's. */
export const installations = [
  { name: "the system's PETSc", python: undefined as string | undefined },
  ...(process.env.ICHOL_PETSC_PYTHON ? [{ name: "a second PETSc", python: process.env.ICHOL_PETSC_PYTHON }] : []),
];
