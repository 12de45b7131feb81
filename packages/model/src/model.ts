import type { MatrixKind, SymmetricMatrix } from "@ichol/core";
import { type BlockMatrix, loadMatrix, openBlocks, readMatrix, storeBlocks } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { type Band, measureBand } from "./band.js";
import { type Blocks, definiteBlock, findBlocks } from "./constraints.js";
import { type Description, type ModelOptions, permuteDescription, readDescription } from "./description.js";
import { floatingFrames, motionsOfPieces } from "./floating.js";
import { hasHubs } from "./hubs.js";
import { countModes, placeModes, rotatingDimension, vectorsIn } from "./modes.js";
import { findSupports, type Supports } from "./pieces.js";
import { estimatePositions } from "./positions.js";
import { measureRows, type Rows } from "./rows.js";
import { type FactorPrediction, predictFactor } from "./width.js";

/** What the user has said of a model. With `constraints`, the last so many rows are constraints. */
export type Given = ModelOptions & { readonly constraints?: number };

export interface Nodes {
  readonly count: number;
  /** The unknowns of a node. */
  readonly size: number;
}

/**
 * What is known of a matrix as the model of something. Each part is computed when it is first asked for, and then kept.
 * So a model describes one set of values, and a matrix that has changed in place needs a new one.
 */
export class Model {
  readonly matrix: SymmetricMatrix;
  readonly #given: Given;
  readonly #parts = new Map<keyof Model, unknown>();

  constructor(A: SymmetricMatrix, { blockSize, coordinates, nearNullSpace, constraints }: Given = {}) {
    this.matrix = readMatrix(A);
    this.#given = { blockSize, coordinates, nearNullSpace, constraints };
  }

  /** What the user has said, checked against the matrix. The block size is found if nothing tells it. */
  get description(): Description {
    return this.#once("description", () => readDescription(this.matrix, this.#given));
  }

  get nodes(): Nodes {
    const size = this.description.blockSize;
    return { count: this.matrix.n / size, size };
  }

  /** The constraint rows, and the sign of the other rows' diagonal. */
  get blocks(): Blocks {
    const [A, { constraints }] = [this.matrix, this.#given];
    return this.#once("blocks", () => {
      const definite = constraints ? undefined : withWorkspace((workspace) => definiteBlock(workspace, A));
      return definite ?? findBlocks(A, constraints);
    });
  }

  /** What the diagonal suggests that the matrix is. */
  get kind(): MatrixKind {
    const { sign, constraints } = this.blocks;
    return constraints > 0 ? "saddle-point" : sign > 0 ? "positive-definite" : "negative-definite";
  }

  /** The row sums, the dominance of the diagonal, and the range of the couplings. */
  get rows(): Rows {
    return this.#once("rows", () => measureRows(this.matrix, this.blocks.sign));
  }

  /** The pieces that float, and whether a region is only weakly supported. */
  get pieces(): Supports {
    return this.#once("pieces", () => findSupports(this.matrix, this.rows));
  }

  /** The size of the complete factor in the matrix's own numbering. */
  get band(): Band {
    return this.#once("band", () => measureBand(this.matrix, this.blocks.sign));
  }

  /** The likely size of the complete factor in a good order. It takes the work of some ten products with the matrix. */
  get completeFactor(): FactorPrediction {
    return this.#once("completeFactor", () => predictFactor(this.matrix));
  }

  /** Whether many unknowns have far more neighbours than the rest. */
  get hasHubs(): boolean {
    return this.#once("hasHubs", () => hasHubs(this.matrix));
  }

  /** Whether the unknowns may be the displacements of a solid of which the user has not said enough to find the rotations. */
  get mayEstimatePositions(): boolean {
    const { blockSize, coordinates, nearNullSpace } = this.description;
    return (blockSize === 2 || blockSize === 3) && !coordinates && !nearNullSpace;
  }

  /**
   * The coordinates that were given, or else an estimate if the matrix is that of a solid. A caller that has the matrix in
   * `blocks`, with a positive diagonal, saves their making.
   */
  positions(blocks?: BlockMatrix): Float64Array | undefined {
    if (!this.mayEstimatePositions) return this.description.coordinates;
    return this.#once("positions", () =>
      withWorkspace((workspace) => {
        if (blocks) return estimatePositions(blocks);
        const loaded = loadMatrix(workspace, this.matrix);
        const stored =
          loaded.blocks?.size === this.nodes.size ? loaded.blocks : storeBlocks(workspace, loaded, this.nodes.size);
        if (stored !== loaded.blocks) workspace.defer(() => stored.store.release());
        return estimatePositions(openBlocks(workspace, stored));
      }),
    );
  }

  /** The vectors that were given as such, or else the rigid motions, of which the rotations need positions. */
  get nearNullVectors(): readonly Float64Array[] {
    return this.#once("nearNullVectors", () => this.#modes({ ...this.description, coordinates: this.positions() }));
  }

  /**
   * The rigid motions of each piece that has no support, or none if they would be more than `most`. The caller must test
   * which are null vectors. Estimated positions are too rough for that, so only given ones add rotations.
   */
  floatingMotions(most: number): Float64Array[] {
    const { matrix: A } = this;
    if (!this.#given.coordinates && !this.pieces.floating) return [];
    const rigid = { ...this.description, nearNullSpace: undefined };
    const [size, dimension] = [rigid.blockSize, rotatingDimension(A.n, rigid)];
    const floating = dimension > 0 && size > dimension ? floatingFrames(A, size, dimension) : this.pieces.floating;
    if (!floating?.count || size === 1 || floating.count * countModes(A.n, rigid) > most) return [];
    return motionsOfPieces(this.#modes(rigid), floating);
  }

  /** The model of another matrix on the same nodes, such as this one with new values. */
  withValues(A: SymmetricMatrix): Model {
    return new Model(A, { ...this.#given, ...(this.#parts.has("description") && this.description) });
  }

  /** The model of B, whose unknown k is this one's unknown `permutation[k]`. Nodes must stay whole. */
  renumbered(B: SymmetricMatrix, permutation?: Int32Array): Model {
    const description = permuteDescription(this.description, permutation);
    const model = new Model(B, { ...this.#given, ...description });
    model.#parts.set("description", description);
    if (this.#parts.has("hasHubs")) model.#parts.set("hasHubs", this.hasHubs);
    return model;
  }

  #modes(description: Description): Float64Array[] {
    const { n } = this.matrix;
    return withWorkspace((workspace) => vectorsIn(workspace, n, placeModes(workspace, n, description)));
  }

  #once<Part>(name: keyof Model, compute: () => Part): Part {
    if (!this.#parts.has(name)) this.#parts.set(name, compute());
    return this.#parts.get(name) as Part;
  }
}
