// What passes between ichol and the program in src/python.
import { driverPython } from "./generated/driver-python.js";
import { methodsPython } from "./generated/methods-python.js";
import { solverPython } from "./generated/solver-python.js";
import { systemPython } from "./generated/system-python.js";

/** What opens each line that the driver writes for us, among those that PETSc prints. JSON follows it. */
export const marker = "@ichol ";

/** The contents of system.json. */
export interface SystemDescription {
  readonly n: number;
  readonly ranks: number;
  readonly blockSize: number;
  /** If not, the files have the rows of Aᵀ. */
  readonly isSymmetric: boolean;
  readonly hasCoordinates: boolean;
  /** The number of near-null vectors. */
  readonly modes: number;
  /** The variables that each rank sets for itself. */
  readonly environment: Readonly<Record<string, string>>;
}

/** The contents of request-K.json: solve A·d = rhs-K, from zero. */
export interface Request {
  readonly rtol: number;
  readonly maxIterations: number;
  /** Whether to change to the method of last resort first. */
  readonly fallBack: boolean;
}

export interface Solved {
  readonly kind: "solved";
  /** The name of PETSc's KSPConvergedReason. */
  readonly reason: string;
  /** The name of its PCFailedReason. */
  readonly preconditionerFailure: string | null;
  readonly solver: string;
  readonly preconditioner: string;
  /** Why this method was used. */
  readonly why: string;
  /** The names of the options that the user gave to PETSc. */
  readonly given: readonly string[];
  /** After a change of sign, if it was negative. */
  readonly isDiagonalPositive: boolean;
  readonly isSymmetric?: boolean;
  readonly canFallBack: boolean;
  readonly setupMs: number;
}

export type Message =
  | { readonly kind: "ready" }
  | { readonly kind: "iteration"; readonly reduction: number | null }
  | { readonly kind: "error"; readonly text: string }
  | Solved;

export const hasConverged = ({ reason }: Solved): boolean => reason.startsWith("CONVERGED");

/** The program that each rank runs, by the names of its files. The first starts it. */
export const driverFiles = {
  "driver.py": driverPython,
  "methods.py": methodsPython,
  "solver.py": solverPython,
  "system.py": systemPython,
};
