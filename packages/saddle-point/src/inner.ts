// The preconditioner of one definite block.
import type { Factorization, Preconditioner, SymmetricMatrix } from "@ichol/core";
import { factorWith } from "@ichol/core/internal";
import { bindPreconditioner, definiteForm } from "@ichol/krylov/internal";
import { type Model, withModel } from "@ichol/model/internal";
import { multigrid } from "@ichol/multigrid";
import { arrange, isScattered } from "@ichol/sparse/internal";
import { type Address, release, type Workspace } from "@ichol/wasm/internal";
import { blocksKernels } from "./generated/blocks.js";

export interface Inner {
  readonly name: string;
  readonly entries: number;
  readonly bytes: number;
  readonly notes: readonly string[];
  /** The map x ← M⁻¹·r, which may overwrite r. */
  bind(workspace: Workspace): (r: Address, x: Address) => unknown;
  release(): void;
}

/** Division by a diagonal, of which these are the reciprocals. */
export function diagonalInner(inverse: Float64Array): Inner {
  const n = inverse.length;
  return {
    name: "jacobi",
    entries: n,
    bytes: 8 * n,
    notes: [],
    bind(workspace) {
      const weights = workspace.put(inverse);
      return (r, x) => workspace.parallel(blocksKernels, "weigh", workspace.partsFor(n), n, weights, r, x);
    },
    release() {
      // The garbage collector owns the array.
    },
  };
}

function innerOf(M: Preconditioner, n: number): Inner {
  const { name = "custom", entries = 0, bytes = 0, notes = [] } = M as Partial<Omit<Inner, "bind">>;
  return {
    name,
    entries,
    bytes,
    notes,
    bind: (workspace) => bindPreconditioner(workspace, definiteForm(M), n),
    release: () => release(M),
  };
}

export function factoredInner(A: SymmetricMatrix, factorization: Factorization): Inner {
  return innerOf(factorWith(factorization, A), A.n);
}

/** Multigrid, on a copy in a better numbering if the model's is scattered. */
export function multigridInner(model: Model, maxMemory: number): Inner {
  const { matrix: A, nodes } = model;
  const cycleOf = (model: Model): Inner => innerOf(multigrid(model.matrix, withModel({ maxMemory }, model)), A.n);
  if (!isScattered(A, nodes.size)) return cycleOf(model);

  const arrangement = arrange(A, { blockSize: nodes.size, order: "local" });
  const { matrix, permutation = new Int32Array(0) } = arrangement;
  const inner = cycleOf(model.renumbered(matrix, permutation));
  return {
    ...inner,
    bytes: inner.bytes + (nodes.size > 1 ? 21 : 12) * A.values.length,
    bind(workspace) {
      const [cycle, rows, parts] = [inner.bind(workspace), workspace.put(permutation), workspace.partsFor(A.n)];
      return (r, x) => {
        workspace.parallel(blocksKernels, "gather", parts, A.n, rows, 1, r, x);
        cycle(x, r);
        workspace.parallel(blocksKernels, "scatter", parts, A.n, rows, 1, r, r, x);
      };
    },
    release() {
      inner.release();
      arrangement.release();
    },
  };
}
