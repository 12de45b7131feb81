import type { SymmetricMatrix } from "@ichol/core";
import { readVector } from "@ichol/core/internal";
import { type ElementMatrix, fromElements, unknownsOf } from "@ichol/sparse";
import type { ElementKind } from "./element.js";

/**
 * A steel structure in SI units, with z upwards. Each node has six unknowns: its displacements along x, y and z, and its
 * rotations about them. No matrix has a support applied, so without `supports` the structure is free.
 */
export interface Structure {
  /** The number of unknowns. */
  readonly n: number;
  /** x, y and z of each node. */
  readonly coordinates: Float64Array;
  /** The stiffness of each element, for `fromElements`. */
  readonly elements: Iterable<ElementMatrix>;
  /** The supported unknowns, for `fixed`. */
  readonly supports: Int32Array;
  /** Forces that compress the structure, and smaller ones that bend it. */
  readonly load: Float64Array;
  stiffness(): SymmetricMatrix;
  /** The consistent mass matrix. */
  mass(): SymmetricMatrix;
  /** The stiffness that the internal forces of these displacements add, for `buckling`. Compression makes it negative. */
  geometricStiffness(displacements: ArrayLike<number>): SymmetricMatrix;
}

export interface Element {
  readonly nodes: readonly number[];
  readonly kind: ElementKind;
}

function geometricMatrix({ nodes, kind }: Element, displacements: Float64Array): Float64Array {
  const sum = new Float64Array(kind.stiffness.length);
  for (const { force, matrix } of kind.forces) {
    const size = force.reduce((total, c, k) => total + c * displacements[6 * nodes[Math.floor(k / 6)] + (k % 6)], 0);
    for (let k = 0; k < sum.length; k++) sum[k] += size * matrix[k];
  }
  return sum;
}

export function structureOf(coordinates: Float64Array, elements: Element[]): Omit<Structure, "supports" | "load"> {
  const n = 2 * coordinates.length;
  const matrices = (matrixOf: (element: Element) => Float64Array): Iterable<ElementMatrix> => ({
    *[Symbol.iterator]() {
      for (const element of elements) yield { indices: unknownsOf(element.nodes, 6), matrix: matrixOf(element) };
    },
  });
  return {
    n,
    coordinates,
    elements: matrices(({ kind }) => kind.stiffness.slice()),
    stiffness: () => fromElements({ n, elements: matrices(({ kind }) => kind.stiffness) }),
    mass: () => fromElements({ n, elements: matrices(({ kind }) => kind.mass) }),
    geometricStiffness(displacements) {
      const given = readVector(displacements, "displacements", n);
      return fromElements({ n, elements: matrices((element) => geometricMatrix(element, given)) });
    },
  };
}
