// The options of a complex solve, and what they become for its real form.
import { choleskyMethod } from "@ichol/cholesky";
import { IcholError } from "@ichol/core";
import { finite, invalidArgument, isArrayLike, readArray, readGiven } from "@ichol/core/internal";
import { complexLdlMethod } from "@ichol/ldl/internal";
import type { ComplexArray, RealForm } from "@ichol/sparse";
import { isScattered, readComplexArray } from "@ichol/sparse/internal";
import { leastEntries } from "../arranged.js";
import { readIndices } from "../fixed.js";
import type { FixedValues, RunOptions, SolveOptions } from "../options/types.js";
import { type Form, orderOf } from "./form.js";

/** The options of `solve` that speak of single real unknowns. */
const realOnly = [
  "blockSize",
  "components",
  "constraints",
  "coordinates",
  "nearNullSpace",
  "nullSpace",
  "out",
  "ties",
] as const;

type RealOnly = (typeof realOnly)[number];

/** The option `fixed` of a complex system: x[indices[k]] is values[k]. */
export interface ComplexFixedValues {
  readonly indices: ArrayLike<number>;
  /** One for each index, real or complex, or one number for all. Default: 0. */
  readonly values?: ComplexArray | number | { readonly real: number; readonly imaginary: number } | undefined;
}

/** The options of one solve with a prepared complex solver. */
export interface ComplexRunOptions extends Omit<RunOptions, "x0" | "fixed" | RealOnly> {
  /** The starting guess. Default: zero. */
  readonly x0?: ComplexArray;
  /** New `values` for the `indices` that the solver was prepared with. */
  readonly fixed?: Partial<ComplexFixedValues> | ArrayLike<number>;
}

/** An ordering, a scaling or a preconditioner that is given as a value applies to the real form, of twice the order. */
export interface ComplexSolveOptions extends Omit<SolveOptions, "x0" | "fixed" | RealOnly> {
  /** The starting guess. Default: zero. */
  readonly x0?: ComplexArray;
  /** Unknowns whose values are given. A plain list of indices fixes them at 0. */
  readonly fixed?: ComplexFixedValues | ArrayLike<number>;
}

/** The option `fixed` as an object. A plain list is the indices of unknowns that are 0. */
export function readComplexFixed(fixed: unknown): Partial<ComplexFixedValues> {
  if (fixed === undefined) return {};
  if (isArrayLike(fixed)) return { indices: fixed as ArrayLike<number> };
  if (typeof fixed !== "object" || fixed === null)
    throw invalidArgument("fixed", "a list of indices, or an object with indices and values", fixed);
  return readGiven('"fixed"', fixed, {
    indices: (list) => readArray(list, "fixed.indices"),
    values: (values) => values,
  });
}

/** One value for each of so many indices. */
function spread(values: NonNullable<ComplexFixedValues["values"]>, count: number): ComplexArray {
  const all = (value: unknown, name: string): Float64Array => new Float64Array(count).fill(finite(value, name));
  if (typeof values === "number") return all(values, "fixed.values");
  const { real, imaginary } = (values ?? {}) as { real?: unknown; imaginary?: unknown };
  if (typeof real !== "number") return readComplexArray(values, "fixed.values", count);
  return { real: all(real, "fixed.values.real"), imaginary: all(imaginary, "fixed.values.imaginary") };
}

function realFixed(form: Form, { indices, values = 0 }: Partial<ComplexFixedValues>): FixedValues {
  const own = readIndices(indices, "fixed.indices", orderOf(form));
  return {
    indices: Int32Array.from({ length: 2 * own.length }, (_, k) => 2 * own[k >> 1] + (k & 1)),
    values: form.unknowns(spread(values, own.length)),
  };
}

/** The options for the real form, with its vectors in the place of the complex ones. */
export function realOptions(caller: string, form: Form, options: ComplexRunOptions | undefined): SolveOptions {
  if (options !== undefined && (typeof options !== "object" || options === null || isArrayLike(options)))
    throw invalidArgument("options", "an object", options);
  const argument = realOnly.find((name) => (options as Record<string, unknown> | undefined)?.[name] !== undefined);
  if (argument) {
    const message = `${caller} has no option "${argument}". Give it to solve, with the matrix of realForm(A).`;
    throw new IcholError("unknown-option", message, { argument });
  }
  const { x0, fixed, ...rest } = options ?? {};
  return {
    ...rest,
    ...(x0 !== undefined && { x0: form.unknowns(readComplexArray(x0, "x0", orderOf(form))) }),
    ...(fixed !== undefined && { fixed: realFixed(form, readComplexFixed(fixed)) }),
  };
}

/** The real factor can still be named, but `auto` leaves it for the complex one. */
const namedCholesky = /* @__PURE__ */ (() => ({ ...choleskyMethod, suits: () => false }))();

/** Adds the complete factor in complex arithmetic, unless an ordering or a scaling is a value, and so of the real form. */
export function withComplexFactor({ symmetry, matrix }: RealForm, options: SolveOptions): SolveOptions {
  const { ordering, scaling, preconditioner = "auto", plugins = [] } = options;
  const isValue = (option: unknown): boolean => option !== undefined && typeof option !== "string";
  const mayUse = preconditioner === "auto" || preconditioner === "ldl";
  if (!mayUse || isValue(ordering) || isValue(scaling) || !Array.isArray(plugins)) return options;
  // Multigrid is much faster on such a matrix once it is renumbered, which would part the two halves of an unknown.
  const needsRenumbering = symmetry === "hermitian" && matrix.values.length >= leastEntries && isScattered(matrix, 2);
  if (needsRenumbering && preconditioner === "auto") return options;
  return { ...options, plugins: [namedCholesky, complexLdlMethod(symmetry), ...plugins] };
}
