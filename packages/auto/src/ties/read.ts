import { IcholError, type SparseMatrix } from "@ichol/core";
import { finite, invalidArgument, isArrayLike, readArray, readVector, suggest } from "@ichol/core/internal";
import { compress } from "@ichol/sparse/internal";
import { readIndices } from "../fixed.js";
import type { Tie } from "../options/types.js";

/** The ties C·x = values. `terms` is Cᵀ, so each of its columns is a tie. */
export interface TieSet {
  readonly terms: SparseMatrix;
  readonly values: Float64Array;
}

const fields = ["indices", "coefficients", "value"];

/** The check of the option `ties`. The ties in it are checked by `readTies`, once the order is known. */
export function tiesCheck(value: unknown, name: string): readonly Tie[] {
  if (!isArrayLike(value)) throw invalidArgument(name, "an array of ties", value);
  return Array.from(value as ArrayLike<Tie>);
}

function readTie(tie: unknown, name: string, n: number): Required<Tie> {
  if (typeof tie !== "object" || tie === null || "length" in tie) {
    throw invalidArgument(name, "an object with indices and coefficients", tie);
  }
  const unknown = Object.keys(tie).find((key) => !fields.includes(key));
  if (unknown !== undefined) {
    const message = `"${name}" has no field "${unknown}". ${suggest(unknown, fields)}`;
    throw new IcholError("unknown-option", message, { argument: name });
  }
  const { indices, coefficients, value = 0 } = tie as Tie;
  const { length } = readArray(indices, `${name}.indices`);
  return {
    indices: readIndices(indices, `${name}.indices`, n),
    coefficients: readVector(coefficients, `${name}.coefficients`, length),
    value: finite(value, `${name}.value`),
  };
}

/** Checks the ties of n unknowns. The coefficients of an index that a tie repeats add up. */
export function readTies(ties: readonly Tie[], n: number): TieSet {
  const checked = ties.map((tie, t) => readTie(tie, `ties[${t}]`, n));
  const count = checked.reduce((sum, { indices }) => sum + indices.length, 0);
  const entries = { rows: new Int32Array(count), columns: new Int32Array(count), values: new Float64Array(count) };
  let at = 0;
  checked.forEach(({ indices, coefficients }, t) => {
    entries.rows.set(indices, at);
    entries.values.set(coefficients, at);
    entries.columns.fill(t, at, (at += indices.length));
  });
  return { terms: compress(n, ties.length, entries), values: Float64Array.from(checked, ({ value }) => value) };
}
