import { IcholError, type SparseMatrix } from "@ichol/core";
import { ilu, lu } from "@ichol/lu";
import { generalOperator } from "@ichol/sparse/internal";
import { noPreconditioner } from "../methods.js";
import { readSettings, type Settings } from "../options/settings.js";
import type { SolveOptions } from "../options/types.js";
import { symmetricForm } from "./symmetry.js";

export type GeneralFactorName = "lu" | "ilu";

export interface GeneralSettings extends Settings {
  /** The factor that the user has asked for, by its name or by one of its options. */
  readonly factor?: GeneralFactorName;
  /** Whether A is the real form of a complex matrix: 2 × 2 blocks [a −b; b a]. */
  readonly isRealForm: boolean;
}

/** The options that `ilu` takes beside the ordering. */
export const iluOptions = ["level", "dropTolerance", "maxEntries"];

export function namedFactor(options?: { readonly preconditioner?: unknown }): GeneralFactorName | undefined {
  const given = options?.preconditioner;
  return given === "lu" || given === lu ? "lu" : given === "ilu" || given === ilu ? "ilu" : undefined;
}

function needsSymmetry(argument: string, what: string, remedy: string): IcholError {
  return new IcholError("not-symmetric", `${what} only for symmetric matrices, and "A" is not symmetric. ${remedy}`, {
    argument,
  });
}

/** Checks the options for a matrix that is not symmetric. Those that only describe the model are hints, and are ignored. */
export function readGeneralSettings(
  caller: string,
  A: SparseMatrix,
  options: SolveOptions | undefined,
  isRealForm = false,
): GeneralSettings {
  const named = namedFactor(options);
  const settings = readSettings(
    caller,
    generalOperator(A),
    named ? { ...options, preconditioner: undefined } : options,
  );
  const { preconditioner, solver, tuning } = settings;
  if (preconditioner && !preconditioner.made && preconditioner.method !== noPreconditioner) {
    const what = `The preconditioner "${preconditioner.method.name}" is`;
    throw needsSymmetry("preconditioner", what, "Use lu or ilu, or leave it on auto.");
  }
  if (solver?.needs.length && !symmetricForm(A))
    throw needsSymmetry("solver", `The solver ${solver.name} is`, "Use bicgstab or gmres, or leave it on auto.");

  const symmetricOnly = (["ties", "constraints", "nullSpace"] as const).find((name) => options?.[name] !== undefined);
  const other = symmetricOnly ?? Object.keys(tuning).find((name) => name !== "ordering" && !iluOptions.includes(name));
  if (other) throw needsSymmetry(other, `"${other}" is`, "Leave it out.");

  const iluOption = iluOptions.find((name) => name in tuning);
  const untaken = preconditioner ? Object.keys(tuning)[0] : named === "lu" && iluOption;
  if (untaken) {
    const message = `The preconditioner "${preconditioner?.method.name ?? named}" has no option "${untaken}".`;
    throw new IcholError("unknown-option", message, { argument: untaken });
  }
  // Dropping by size leaves a factor that is not symmetric, even of a symmetric matrix, and dropping by level does not.
  const byLevel = named === "ilu" && !iluOption && (solver?.needs.length || solver?.isPlugin) && { level: 0 };
  return { ...settings, tuning: { ...tuning, ...byLevel }, factor: iluOption ? "ilu" : named, isRealForm };
}
