import { IcholError } from "@ichol/core";
import { readOutput, readVector } from "@ichol/core/internal";
import { bind, type BoundMap, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";

export interface BoundPreconditioner {
  readonly n: number;
  apply(r: ArrayLike<number>, z?: Float64Array): Float64Array;
}

/** The preconditioner of order n that a map on addresses stands for. `title` begins its error message. */
export function fromBoundMap(
  title: string,
  n: number,
  bound: (workspace: Workspace) => BoundMap,
  threads?: number,
): BoundPreconditioner {
  const apply = (r: ArrayLike<number>, z?: Float64Array): Float64Array => {
    const [input, result] = [readVector(r, "r", n), readOutput(z, "z", n)];
    return withWorkspace((workspace) => {
      const x = workspace.doubles(n);
      bound(workspace)(workspace.put(input), x);
      if (!Number.isFinite(vectorsOf(workspace, n).largest(x))) {
        throw new IcholError("not-finite", `${title} overflowed. Scale the vector down.`);
      }
      result.set(workspace.f64(x, n));
      return result;
    }, threads);
  };
  // Not enumerable, so that a copy with another `apply` does not take it along.
  return Object.defineProperty({ n, apply }, bind, { value: bound });
}
