import type { MatrixKind, SymmetricMatrix } from "@ichol/core";
import { type BlockMatrix, loadMatrix, openBlocks, readMatrix, storeBlocks } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { type Band, measureBand } from "./band.js";
import { type Blocks, definiteBlock, findBlocks } from "./constraints.js";
import { type Description, type ModelOptions, permuteGroups, readNearNullSpace } from "./description.js";
import { freeMotions, mayBeLoose } from "./floating.js";
import { hasHubs } from "./hubs.js";
import { placeModes, rotatingDimension, vectorsIn } from "./modes.js";
import { findNodes, fromSlots, inSlots, loadByNodes, type Nodes, permuteNodes } from "./nodes.js";
import { connectedPieces, findSupports, type Supports } from "./pieces.js";
import { estimatePositions } from "./positions.js";
import { measureRows, type Rows } from "./rows.js";
import { measureStencil, type Stencil } from "./stencil.js";
import { translationForce } from "./translation.js";
import { type FactorPrediction, predictFactor } from "./width.js";

/** What is known of a model beforehand. */
export interface Given extends ModelOptions {
  /** The last so many rows are constraints. */
  readonly constraints?: number;
  /** Those of another model of the same unknowns. They take the place of `blockSize` and `coordinates`. */
  readonly nodes?: Nodes;
}

/**
 * What is known of a matrix as the model of something. Each part is computed when it is first asked for, and then kept.
 * So a model describes one set of values, and a matrix that has changed in place needs a new one.
 */
export class Model {
  readonly matrix: SymmetricMatrix;
  readonly #given: Given;
  readonly #parts = new Map<keyof Model, unknown>();

  constructor(A: SymmetricMatrix, { blockSize, coordinates, nearNullSpace, constraints, nodes }: Given = {}) {
    this.matrix = readMatrix(A);
    this.#given = { blockSize, coordinates, nearNullSpace, constraints, nodes };
  }

  get nodes(): Nodes {
    return this.#once("nodes", () => this.#given.nodes ?? findNodes(this.matrix, this.#given));
  }

  /** The options that describe the matrix as it is numbered, checked. Nodes that are not blocks of it are left out. */
  get description(): Description {
    return this.#once("description", () => {
      const { size, slots, coordinates } = this.nodes;
      const nearNullSpace = readNearNullSpace(this.matrix.n, this.#given.nearNullSpace);
      return slots ? { blockSize: 1, nearNullSpace } : { blockSize: size, coordinates, nearNullSpace };
    });
  }

  /** The description of the matrix once `loadByNodes` has put each unknown in its slot. */
  get byNodes(): Description {
    const { nodes, description } = this;
    return this.#once("byNodes", () => ({
      blockSize: nodes.size,
      coordinates: nodes.coordinates,
      nearNullSpace: description.nearNullSpace?.map((vector) => inSlots(nodes, vector)),
    }));
  }

  /** What a sample of the couplings tells of the equation and of the cells. */
  get stencil(): Stencil {
    return this.#once("stencil", () => measureStencil(this.matrix, this.description.blockSize));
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

  /** The mean relative row sum, or for nodes that may have angles, its counterpart for a translation. */
  get supportShare(): number {
    return this.#once("supportShare", () => {
      const { meanRowSum } = this.rows;
      // Looking for the nodes only for this would not pay.
      const size = this.#parts.has("nodes") ? this.description.blockSize : 1;
      return size > 2 && meanRowSum > 0.01 ? Math.min(meanRowSum, translationForce(this.matrix, size)) : meanRowSum;
    });
  }

  /** The pieces that float, and whether a region is only weakly supported. */
  get pieces(): Supports {
    return this.#once("pieces", () => findSupports(this.matrix, this.rows));
  }

  /** The size of the complete factor in the matrix's own numbering. */
  get band(): Band {
    return this.#once("band", () => measureBand(this.matrix, this.blocks.sign, this.rows));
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
    const { blockSize, coordinates, nearNullSpace } = this.byNodes;
    return (blockSize === 2 || blockSize === 3) && !coordinates && !nearNullSpace;
  }

  /**
   * The coordinates that were given, or else an estimate if the matrix is that of a solid. A caller that has the matrix in
   * `blocks`, with a positive diagonal, saves their making.
   */
  positions(blocks?: BlockMatrix): Float64Array | undefined {
    if (!this.mayEstimatePositions) return this.nodes.coordinates;
    return this.#once("positions", () =>
      withWorkspace((workspace) => {
        if (blocks) return estimatePositions(blocks);
        const loaded = loadByNodes(workspace, loadMatrix(workspace, this.matrix), this.nodes);
        const stored =
          loaded.blocks?.size === this.nodes.size ? loaded.blocks : storeBlocks(workspace, loaded, this.nodes.size);
        if (stored !== loaded.blocks) workspace.defer(() => stored.store.release());
        return estimatePositions(openBlocks(workspace, stored));
      }),
    );
  }

  /** The vectors that were given as such, or else the rigid motions, of which the rotations need positions. */
  get nearNullVectors(): readonly Float64Array[] {
    return this.#once("nearNullVectors", () => this.#modes({ ...this.byNodes, coordinates: this.positions() }));
  }

  /**
   * The rigid motions that the supports leave each piece, or none if they are more than `most`. The caller must test which
   * are null vectors. Estimated positions are too rough for that, so only given ones add rotations.
   */
  floatingMotions(most: number): Float64Array[] {
    const { coordinates, nodes } = this.#given;
    if (!(coordinates ?? nodes?.coordinates) && !this.pieces.floating) return [];
    const { count, size } = this.nodes;
    const rigid = { ...this.byNodes, nearNullSpace: undefined };
    const dimension = rotatingDimension(count * size, rigid);
    // The row sums of a frame or a shell do not show its supports, since the constant turns its angles too.
    const searchesAll = dimension > 0 && (size > dimension || mayBeLoose(this.rows, this.nodes));
    const pieces = searchesAll ? connectedPieces(this.matrix) : this.pieces.floating;
    return pieces && size > 1 ? freeMotions(this.matrix, this.rows, this.#modes(rigid), pieces, most) : [];
  }

  /** The model of another matrix on the same nodes, such as this one with new values. */
  withValues(A: SymmetricMatrix): Model {
    return new Model(A, { ...this.#given, ...(this.#parts.has("nodes") && { nodes: this.nodes }) });
  }

  /** The model of B, whose unknown k is this one's unknown `permutation[k]`. Blocks must stay whole. */
  renumbered(B: SymmetricMatrix, permutation?: Int32Array): Model {
    const vectors = this.description.nearNullSpace;
    const model = new Model(B, {
      constraints: this.#given.constraints,
      nodes: permutation ? permuteNodes(this.nodes, permutation) : this.nodes,
      nearNullSpace: permutation ? vectors?.map((vector) => permuteGroups(vector, permutation, 1)) : vectors,
    });
    model.#parts.set("stencil", this.stencil); // Sampling B would copy it out of WebAssembly's memory.
    if (this.#parts.has("hasHubs")) model.#parts.set("hasHubs", this.hasHubs);
    return model;
  }

  #modes(description: Description): Float64Array[] {
    const n = this.nodes.count * this.nodes.size;
    const vectors = withWorkspace((workspace) => vectorsIn(workspace, n, placeModes(workspace, n, description)));
    return vectors.map((vector) => fromSlots(this.nodes, vector));
  }

  #once<Part>(name: keyof Model, compute: () => Part): Part {
    if (!this.#parts.has(name)) this.#parts.set(name, compute());
    return this.#parts.get(name) as Part;
  }
}
