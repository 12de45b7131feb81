import type { SymmetricMatrix } from "@ichol/core";
import { Model, permuteDescription } from "@ichol/model/internal";
import { arrange, isScattered } from "@ichol/sparse/internal";
import type { Workspace } from "@ichol/wasm/internal";
import type { MatrixSearch } from "../search.js";
import { PencilSpace } from "../blocks/pencil-space.js";

/**
 * The same search with neighbouring nodes numbered close together, and K stored in blocks, which makes every product
 * faster. `restore` copies a vector into the user's numbering.
 */
export function inLocalOrder(
  workspace: Workspace,
  given: MatrixSearch,
): { search: MatrixSearch; restore(v: Float64Array): Float64Array } {
  const { pencil, model, settings } = given;
  const { n, fixed } = pencil;
  const { nodes, description } = new Model(pencil.K, model);
  const { blockSize } = description;
  // A preconditioner that is already made is in the user's numbering, and nodes that are not blocks are known only by it.
  const mayRenumber = !nodes.slots && typeof settings.preconditioner !== "object" && isScattered(pencil.K, blockSize);
  const arranged = (A: SymmetricMatrix, options: Parameters<typeof arrange>[1]): ReturnType<typeof arrange> => {
    const arrangement = arrange(A, options);
    workspace.defer(() => arrangement.release());
    return arrangement;
  };
  const { matrix: K, permutation = new Int32Array(n).map((_, i) => i) } = arranged(pencil.K, {
    blockSize,
    order: mayRenumber ? "local" : undefined,
  });
  const position = new Int32Array(n);
  permutation.forEach((i, k) => (position[i] = k));
  const gather = (values: Float64Array, from: Int32Array): Float64Array => values.map((_, k) => values[from[k]]);
  const local = {
    ...pencil,
    K,
    M: mayRenumber ? arranged(pencil.M, { order: permutation }).matrix : pencil.M,
    mass: gather(pencil.mass, permutation),
    rowSums: gather(pencil.rowSums, permutation),
    fixed: fixed.map((i) => position[i]),
  };
  return {
    search: {
      ...given,
      pencil: local,
      motions: given.motions.map((motion) => gather(motion, permutation)),
      guesses: given.guesses.map((guess) => gather(guess, permutation)),
      model: nodes.slots ? model : permuteDescription(description, permutation),
      space: new PencilSpace(workspace, local),
    },
    restore: (v) => gather(v, position),
  };
}
