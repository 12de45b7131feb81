// The preconditioner of one definite block.
import type { Factorization, Preconditioner, SymmetricMatrix } from "@ichol/core";
import { factorWith } from "@ichol/core/internal";
import { bindPreconditioner, definiteForm } from "@ichol/krylov/internal";
import { Model, withModel } from "@ichol/model/internal";
import { multigrid } from "@ichol/multigrid";
import { arrange, isScattered } from "@ichol/sparse/internal";
import { type Address, release, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { equalComponents } from "./components.js";
import { blocksKernels } from "./generated/blocks.js";

export interface Inner {
  readonly name: string;
  readonly entries: number;
  readonly bytes: number;
  readonly notes: readonly string[];
  /** The map x ← M⁻¹·r. */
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

/** The preconditioner whose inverse is M₁⁻¹ + weight·M₂⁻¹, for a matrix of order n. */
export function sumOf(n: number, first: Inner, weight: number, second: Inner): Inner {
  return {
    name: `${first.name} + ${second.name}`,
    entries: first.entries + second.entries,
    bytes: first.bytes + second.bytes,
    notes: [...first.notes, ...second.notes],
    bind(workspace) {
      const [solveFirst, solveSecond, vectors] = [
        first.bind(workspace),
        second.bind(workspace),
        vectorsOf(workspace, n),
      ];
      const y = vectors.create();
      return (r, x) => {
        solveFirst(r, x);
        solveSecond(r, y);
        vectors.combine(1, x, weight, y, x);
      };
    },
    release: () => [first, second].forEach((inner) => inner.release()),
  };
}

/** The preconditioner that applies `inner` to each of some lists of rows, which together are all. */
function onRows(inner: Inner, lists: readonly Int32Array[]): Inner {
  const n = lists[0].length;
  return {
    ...inner,
    bind(workspace) {
      const [solve, parts] = [inner.bind(workspace), workspace.partsFor(n)];
      const [placed, input, output] = [
        lists.map((rows) => workspace.put(rows)),
        workspace.doubles(n),
        workspace.doubles(n),
      ];
      return (r, x) => {
        for (const rows of placed) {
          workspace.parallel(blocksKernels, "gather", parts, n, rows, r, input);
          solve(input, output);
          workspace.parallel(blocksKernels, "scatter", parts, n, rows, 1, output, r, x);
        }
      };
    },
  };
}

/** Multigrid. Equal components share one hierarchy, and a scattered numbering is replaced by a local one. */
export function multigridInner(given: Model, maxMemory: number): Inner {
  const components = given.description.nearNullSpace ? undefined : equalComponents(given.matrix);
  const model = components ? new Model(components.matrix, { blockSize: 1 }) : given;
  const [A, { blockSize }] = [model.matrix, model.description];
  const cycleOf = (model: Model): Inner => innerOf(multigrid(model.matrix, withModel({ maxMemory }, model)), A.n);
  if (!isScattered(A, blockSize)) return components ? onRows(cycleOf(model), components.rows) : cycleOf(model);

  const arrangement = arrange(A, { blockSize, order: "local" });
  const { matrix, permutation = new Int32Array(0) } = arrangement;
  const inner = cycleOf(model.renumbered(matrix, permutation));
  return {
    ...onRows(inner, components?.rows.map((rows) => permutation.map((k) => rows[k])) ?? [permutation]),
    bytes: inner.bytes + (blockSize > 1 ? 21 : 12) * A.values.length,
    release() {
      inner.release();
      arrangement.release();
    },
  };
}
