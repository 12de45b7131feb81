import type { SymmetricMatrix } from "@ichol/core";
import { allocateMatrix, arraysOf, loadMatrix, unloadMatrix } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { componentsKernels } from "./generated/components.js";

/** A matrix that is the same scalar one for each component of a vector, and couples none to another. */
export interface Components {
  readonly matrix: SymmetricMatrix;
  /** The unknowns of each component. */
  readonly rows: readonly Int32Array[];
}

/** Two or three equal components, numbered node by node or one after the other, if A has them. */
export function equalComponents(A: SymmetricMatrix): Components | undefined {
  return withWorkspace((workspace) => {
    const { writeFirstComponent, matchesComponent } = workspace.load(componentsKernels);
    const whole = loadMatrix(workspace, A);
    const own = allocateMatrix(workspace, A.n, whole.entries);
    const arrays = [...arraysOf(whole), ...arraysOf(own)] as const;
    for (const count of [3, 2].filter((count) => A.n % count === 0)) {
      const n = A.n / count;
      for (const [step, gap] of [
        [count, 1],
        [1, n],
      ]) {
        const firsts = Array.from({ length: count }, (_, component) => gap * component);
        const entries = writeFirstComponent(n, step, ...arrays);
        if (entries < 0 || !firsts.slice(1).every((first) => matchesComponent(n, step, first, ...arrays))) continue;
        const rows = firsts.map((first) => new Int32Array(n).map((_, j) => step * j + first));
        return { matrix: unloadMatrix(workspace, { ...own, n, entries }), rows };
      }
    }
    return undefined;
  });
}
