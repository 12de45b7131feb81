import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { Model, modelOf, type ModelOptions } from "@ichol/model/internal";
import { loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { type Blocks, splitIntoBlocks } from "./blocks.js";
import { diagnose, type Diagnosis } from "./diagnosis.js";

/** What is known of a saddle-point matrix before anything is factored. */
export interface Analysis extends Diagnosis {
  readonly blocks: Blocks;
  /** The model of A. */
  readonly primal: Model;
  readonly notes: readonly string[];
}

function fits(model: Model): boolean {
  try {
    return model.description.blockSize > 0;
  } catch (error) {
    if (error instanceof IcholError && error.code === "dimension-mismatch") return false;
    throw error;
  }
}

/** The model of A, with as much of what was said of the nodes as fits it. */
function primalModel(K: SymmetricMatrix, { A, rows }: Blocks, given: ModelOptions): Pick<Analysis, "primal" | "notes"> {
  const { coordinates } = given;
  const nearNullSpace = given.nearNullSpace?.map((v) =>
    v.length > A.n && v.length > rows.primal[A.n - 1] ? Float64Array.from(rows.primal, (i) => v[i]) : v,
  );
  // If every node has a pressure, a block size that counts it is not that of the primal unknowns.
  const blockSize = K.n / (given.blockSize ?? 0) === rows.constraint.length ? undefined : given.blockSize;
  const models = [{ blockSize, coordinates }, { coordinates }].map(
    (nodes) => new Model(A, { ...nodes, nearNullSpace }),
  );
  const primal = models.find(fits);
  if (primal) return { primal, notes: [] };
  const note = `The block preconditioner did not use "coordinates", since they are not those of the ${A.n} primal unknowns.`;
  return { primal: new Model(A, { nearNullSpace }), notes: coordinates ? [note] : [] };
}

export function analyze(K: SymmetricMatrix, options: ModelOptions & { readonly constraints?: number }): Analysis {
  const blocks = splitIntoBlocks(modelOf(K, options));
  const { primal, notes } = primalModel(K, blocks, options);
  return withWorkspace((workspace) => {
    loadMatrix(workspace, blocks.A); // Once, for all that the diagnosis asks.
    return { ...diagnose(blocks, primal), blocks, primal, notes };
  });
}
