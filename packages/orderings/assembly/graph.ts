import { Ints } from "@ichol/wasm/assembly";

/** A graph whose node i stands for `weight[i]` unknowns. `placeGraph` writes these fields. */
@unmanaged
export class Graph {
  n: i32;
  start: Ints;
  neighbors: Ints;
  weight: Ints;

  @inline degree(i: i32): i32 {
    return this.start[i + 1] - this.start[i];
  }
  /** The length of the lists of some nodes together. */
  sumDegrees(count: i32, nodes: Ints): i32 {
    let total = 0;
    for (let k = 0; k < count; k++) total += this.degree(nodes[k]);
    return total;
  }
}
