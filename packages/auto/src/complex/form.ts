import type { ComplexMatrix } from "@ichol/core";
import {
  anyRealForm,
  fullRealForm,
  type FullRealForm,
  type GeneralRealForm,
  generalRealForm,
} from "@ichol/sparse/internal";
import { namedFactor } from "../general/settings.js";

/** A real system of twice the order that stands for a complex one. */
export type Form = FullRealForm | GeneralRealForm;

/** The symmetric form if A has one, unless the options ask for `lu` or `ilu`. */
export function formOf(A: ComplexMatrix, options?: { readonly preconditioner?: unknown }): Form {
  return namedFactor(options) ? generalRealForm(A) : anyRealForm(A, fullRealForm);
}

/** The order of the complex matrix. */
export function orderOf({ matrix }: Form): number {
  return (matrix.columnStart.length - 1) / 2;
}
