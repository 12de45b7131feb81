// The one list of methods. Nothing else in this package knows a preconditioner by name.
import { cholesky, choleskyMethod } from "@ichol/cholesky";
import {
  type Estimate,
  IcholError,
  type Method,
  type MethodRole,
  type Preconditioner,
  type SymmetricMatrix,
} from "@ichol/core";
import { jacobi, jacobiMethod } from "@ichol/factor";
import { icfm, icfmMethod, stabilized, stabilizedMethod } from "@ichol/icfm";
import { ldl, ldlMethod } from "@ichol/ldl";
import { levelFill, levelFillMethod } from "@ichol/level-fill";
import { multigrid, multigridMethod } from "@ichol/multigrid";
import { saddlePoint, saddlePointMethod } from "@ichol/saddle-point";
import { signed, signedMethod } from "@ichol/signed";

/** A method whose options have been checked against its own description, whatever their type. */
export type AnyMethod = Method<object>;

export type PreconditionerName =
  | "icfm"
  | "stabilized"
  | "signed"
  | "level-fill"
  | "cholesky"
  | "ldl"
  | "multigrid"
  | "saddle-point"
  | "jacobi"
  | "none";

/** The estimate of a method that gives none. */
export const unknownCost: Estimate = { bytes: 0, setup: 0, application: 0, strength: 1 };

/** The solvers run without a preconditioner when they are given this method. */
export const noPreconditioner: AnyMethod = {
  name: "none",
  role: "diagonal",
  help: "no preconditioner, for comparison",
  receives: [],
  definite: true,
  factor(): never {
    throw new IcholError("invalid-argument", 'The preconditioner "none" has no sparse factor.', {
      argument: "preconditioner",
    });
  },
};

/** Each method, with the function that stands for it as the value of `preconditioner`. */
const builtIn: readonly (readonly [AnyMethod, ((A: SymmetricMatrix) => Preconditioner)?])[] = [
  [icfmMethod, icfm],
  [stabilizedMethod, stabilized],
  [signedMethod, signed],
  [levelFillMethod, levelFill],
  [choleskyMethod, cholesky],
  [ldlMethod, ldl],
  [multigridMethod, multigrid],
  [saddlePointMethod, saddlePoint],
  [jacobiMethod, jacobi],
  [noPreconditioner],
];

/** The descriptions of the built-in preconditioners. */
export const methods: readonly AnyMethod[] = /* @__PURE__ */ builtIn.map(([method]) => method);

/** What is left when no other method fits or can be made: the first of these that fits. */
export const lastResorts: readonly AnyMethod[] = [jacobiMethod, noPreconditioner];

/** The method that solves any system which fits the memory. Advice says what kept it from being used. */
export const completeMethod: AnyMethod = choleskyMethod;

/** The methods that cannot take constraint rows, and the one that can put them to work on the rest of such a matrix. */
export const definiteOnly: readonly AnyMethod[] = [icfmMethod, stabilizedMethod, levelFillMethod, multigridMethod];
export const blockMethod: AnyMethod = saddlePointMethod;

/** The role that a method declares. That of a plugin which declares none follows from its estimate. */
export function roleOf({ role }: AnyMethod, { strength, iterationsPerDigit }: Estimate = unknownCost): MethodRole {
  if (role) return role;
  if (strength === Infinity) return "complete";
  return iterationsPerDigit !== undefined ? "multilevel" : strength > 1 ? "incomplete" : "diagonal";
}

export function methodOfFunction(value: unknown): AnyMethod | undefined {
  return builtIn.find(([, factor]) => factor === value)?.[0];
}
