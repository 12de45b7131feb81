// The parts that a dissection cuts a graph into. They form a binary tree, in which domain k has the children 2k and
// 2k + 1. A node's label is the domain that it is in the separator of, or the leaf that it is in.

import { Ints } from "@ichol/wasm/assembly";

@unmanaged
export class Domain {
  id: i32;
  /** Its places in the list of nodes. Once it is cut, those are its first child's, its second's, and its separator's. */
  from: i32;
  to: i32;
  secondFrom: i32;
  separatorFrom: i32;

  /** The domain that is `count` further on in a table. */
  @inline at(count: i32): Domain {
    return changetype<Domain>(changetype<usize>(this) + (count as usize) * offsetof<Domain>());
  }
  @inline get size(): i32 {
    return this.to - this.from;
  }
  @inline get isLeaf(): bool {
    return this.separatorFrom === this.from;
  }
  @inline get depth(): i32 {
    return 31 - clz(this.id);
  }
  /** The child, 0 or 1, that a label lies in or below, or else −1. */
  @inline childWith(label: i32): i32 {
    const below = clz(this.id) - clz(label) - 1;
    const child = (label >> below) - 2 * this.id;
    return select<i32>(child, -1, i32(below >= 0) & i32((child as u32) < 2));
  }
  @inline start(id: i32, from: i32, to: i32): void {
    this.id = id;
    this.from = this.secondFrom = this.separatorFrom = from;
    this.to = to;
  }
}

/** Starts a table with the domain that has all n nodes. */
export function listRoot(table: Domain, n: i32, nodes: Ints): void {
  table.start(1, 0, n);
  for (let i = 0; i < n; i++) nodes[i] = i;
}

/** Appends the children of domains `first` … `end` − 1, which end the table. Returns its new length. */
export function listChildren(table: Domain, first: i32, end: i32): i32 {
  let length = end;
  for (let k = first; k < end; k++) {
    const domain = table.at(k);
    if (domain.isLeaf) continue;
    table.at(length++).start(2 * domain.id, domain.from, domain.secondFrom);
    table.at(length++).start(2 * domain.id + 1, domain.secondFrom, domain.separatorFrom);
  }
  return length;
}

/** The sum of the cubes of the separators' weights and the squares of the leaves', which the work of a factor follows. */
export function sumCubes(table: Domain, count: i32, nodes: Ints, weight: Ints): f64 {
  let sum = 0.0;
  for (let k = 0; k < count; k++) {
    const domain = table.at(k);
    let size = 0.0;
    for (let place = domain.separatorFrom; place < domain.to; place++) size += weight[nodes[place]];
    sum += domain.isLeaf ? size * size : size * size * size;
  }
  return sum;
}
