// What a saved factor, preconditioner or model does, as plain data that can be recorded and compared.
import type { Factor, Preconditioner } from "@ichol/core";
import type * as KernelMachines from "@ichol/kernel-machines";

export const points = Array.from({ length: 12 }, (_, i) => [(1 + (i % 3)) * Math.cos(i), 5 + 3 * Math.sin(i)]);

/** The kernel of the model that is not of a built-in kind. */
export const laplacian: KernelMachines.KernelFunction = (u, v) => Math.exp(-Math.hypot(u[0] - v[0], u[1] - v[1]));

function plain(value: object): unknown {
  const arrays = (_: string, field: unknown): unknown =>
    ArrayBuffer.isView(field) ? [...(field as Int32Array)] : field;
  return JSON.parse(JSON.stringify(value, arrays));
}

export function behaviourOfFactor(factor: Factor): unknown {
  const { n, name, ordering, scaling, shifts, entries, notes } = factor;
  const r = Array.from({ length: n }, (_, i) => Math.sin(i + 1));
  return plain({
    ...{ n, name, ordering, scaling, shifts, entries, notes },
    report: "report" in factor ? factor.report : undefined,
    parts: factor.parts(),
    applied: factor.apply(r),
    definite: factor.definite().apply(r),
    lower: factor.solveLower(r),
    upper: factor.solveUpper(r),
    logDeterminant: factor.logDeterminant(),
  });
}

export function behaviourOfPreconditioner(M: Preconditioner): unknown {
  const { n, name } = M as Factor;
  const r = Float64Array.from({ length: n }, (_, i) => Math.sin(i + 1));
  return plain({ n, name, applied: M.apply(r), definite: M.definite?.().apply(r) });
}

export function behaviourOfModel(library: typeof KernelMachines, model: KernelMachines.KernelModel): unknown {
  const queries = points.map(([x, y]) => [x + 0.1, y - 0.2]);
  return plain({
    model,
    decisions: library.decisionValues(model, queries),
    predicted: library.predict(model, queries),
  });
}
