import { Ints } from "@ichol/wasm/assembly";

/** Edges, each a neighbour and a weight side by side, so that writing one touches a single cache line. */
@unmanaged
export class Edges {
  @inline neighbor(k: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((k as usize) << 3));
  }
  @inline weight(k: i32): f32 {
    return load<f32>(changetype<usize>(this) + ((k as usize) << 3), 4);
  }
  /** The number of the edge's block, in a graph that holds those in the place of weights. */
  @inline block(k: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((k as usize) << 3), 4);
  }
  @inline writeBlock(k: i32, neighbor: i32, block: i32): void {
    store<i32>(changetype<usize>(this) + ((k as usize) << 3), neighbor);
    store<i32>(changetype<usize>(this) + ((k as usize) << 3), block, 4);
  }
  @inline write(k: i32, neighbor: i32, weight: f32): void {
    store<i32>(changetype<usize>(this) + ((k as usize) << 3), neighbor);
    store<f32>(changetype<usize>(this) + ((k as usize) << 3), weight, 4);
  }
}

/** The couplings between nodes, each in both directions. With one unknown a node, a weight is −aᵢⱼ. */
@unmanaged
export class Graph {
  nodes: i32;
  start: Ints;
  edges: Edges;
}
