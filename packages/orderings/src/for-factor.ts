// The order of a complete factor, found on the graph of the matrix's nodes.
import type { WeightedGraph } from "@ichol/sparse/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { eliminate } from "./amd.js";
import { compress, type Compression, expand, localize, totalWeight } from "./compress.js";
import { rankByDissection } from "./dissection.js";
import { amdKernels } from "./generated/amd.js";
import { treeKernels } from "./generated/tree.js";
import { withInverse } from "./pivots.js";
import { type EliminationTree, eliminationTree, measureTree } from "./tree.js";

export interface FactorOrder {
  readonly name: "amd" | "dissection";
  readonly permutation: Address;
  readonly tree: EliminationTree;
}

/** An order of the nodes, and its tree. A node's count is that of the column of its first unknown. */
type NodeOrder = Pick<EliminationTree, "parent" | "postorder" | "counts"> & { readonly permutation: Address };

/** Orders a matrix for its complete factor, by either method. The two share the compression of the graph. */
export class FactorOrderings {
  /** The size of the compressed graph, nodes and list entries together, which the time of either method follows. */
  readonly size: number;
  readonly #workspace: Workspace;
  readonly #graph: WeightedGraph;
  readonly #unknowns: number;
  readonly #compression: Compression;

  /** `graph` is from `buildNodeGraph`. One that is `scattered` is numbered anew, which saves both time and fill. */
  constructor(workspace: Workspace, graph: WeightedGraph, scattered: boolean) {
    const merged = compress(workspace, graph);
    this.#workspace = workspace;
    this.#graph = graph;
    this.#unknowns = totalWeight(workspace, graph);
    this.#compression = scattered ? localize(workspace, graph.n, merged) : merged;
    this.size = merged.compressed.n + merged.compressed.entries;
  }

  /** The order of `amd({ score: "fill" })`, up to ties. The elimination finds the tree too, unless rows are dense. */
  byMinimumDegree(): FactorOrder {
    const { n } = this.#graph;
    const weight = n < this.#unknowns ? this.#graph.weight : 0;
    const { compressed, group } = this.#compression;
    return this.#ofUnknowns("amd", (scratch) => {
      const unknowns = totalWeight(scratch, compressed);
      const { rank, quotient } = eliminate(scratch, compressed, unknowns, "fill");
      if (unknowns < this.#unknowns) {
        scratch.free(quotient);
        return this.#withTree(scratch, rank);
      }
      const permutation = scratch.ints(3 * n);
      const [parent, counts] = [permutation + 4 * n, permutation + 8 * n];
      scratch.load(amdKernels).listPivots(quotient, n, weight, group, permutation, parent, counts);
      scratch.free(quotient, rank);
      return { permutation, parent, postorder: 0, counts };
    });
  }

  byDissection(): FactorOrder {
    const { compressed } = this.#compression;
    return this.#ofUnknowns("dissection", (scratch) => this.#withTree(scratch, rankByDissection(scratch, compressed)));
  }

  #withTree(workspace: Workspace, rank: Address): NodeOrder {
    const graph = this.#graph;
    const permutation = expand(workspace, graph.n, this.#compression, rank);
    return { ...eliminationTree(workspace, graph, withInverse(workspace, graph.n, permutation)), permutation };
  }

  /** Puts the unknowns of each node in its place. */
  #ofUnknowns(name: FactorOrder["name"], orderNodes: (scratch: Workspace) => NodeOrder): FactorOrder {
    const [workspace, n, { n: nodes, weight }] = [this.#workspace, this.#unknowns, this.#graph];
    if (nodes === n) {
      const { permutation, parent, postorder, counts } = orderNodes(workspace);
      return { name, permutation, tree: measureTree(workspace, n, parent, postorder, counts) };
    }
    const permutation = workspace.ints(3 * n);
    const [parent, counts] = [permutation + 4 * n, permutation + 8 * n];
    withWorkspace((scratch) => {
      const order = orderNodes(scratch);
      const tree = [order.permutation, order.postorder, order.parent, order.counts] as const;
      scratch
        .load(treeKernels)
        .expandTree(nodes, weight, ...tree, permutation, parent, counts, scratch.ints(2 * nodes));
    });
    return { name, permutation, tree: measureTree(workspace, n, parent, 0, counts) };
  }
}
