/** A quantity such as a strain, as its coefficient for each of an element's unknowns. */
export type Quantity = Float64Array;

/** The term weight·p·qᵀ of a matrix, made symmetric. Without q it is weight·p·pᵀ. */
export type Term = readonly [weight: number, p: Quantity, q?: Quantity];

/** An element's own x, y and z axes, as unit vectors. */
export type Axes = readonly (readonly number[])[];

/** The matrices, row after row, that all elements of one shape and direction share. */
export interface ElementKind {
  readonly stiffness: Float64Array;
  readonly mass: Float64Array;
  /** Each internal force, with the geometric stiffness that a unit of it gives. */
  readonly forces: readonly { readonly force: Quantity; readonly matrix: Float64Array }[];
}

/** The unknowns of a node: three displacements, and three rotations about the same axes. */
export const [u, v, w, aboutX, aboutY, aboutZ] = [0, 1, 2, 3, 4, 5];

/** Σ factor·unknown, for unknowns along the element's own axes. `factors` has a number for each node. */
export function quantity(axes: Axes, ...parts: (readonly [unknown: number, factors: readonly number[]])[]): Quantity {
  const coefficients = new Float64Array(6 * parts[0][1].length);
  for (const [unknown, factors] of parts) {
    const first = unknown < aboutX ? u : aboutX;
    factors.forEach((factor, node) => {
      axes[unknown - first].forEach((cosine, axis) => (coefficients[6 * node + first + axis] += factor * cosine));
    });
  }
  return coefficients;
}

export function times(factor: number, values: readonly number[]): number[] {
  return values.map((value) => factor * value);
}

export function sumOf(terms: readonly Term[]): Float64Array {
  const order = terms[0][1].length;
  const matrix = new Float64Array(order * order);
  for (const [weight, p, q = p] of terms) {
    for (let i = 0; i < order; i++) {
      for (let j = 0; j < order; j++) matrix[order * i + j] += (weight * (p[i] * q[j] + q[i] * p[j])) / 2;
    }
  }
  return matrix;
}
