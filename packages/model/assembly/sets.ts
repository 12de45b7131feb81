import { Ints } from "@ichol/wasm/assembly";

/** The root of i's set, in a forest of disjoint sets. It halves the path on its way. @inline */
export function rootOf(parent: Ints, i: i32): i32 {
  while (parent[i] !== i) {
    parent[i] = parent[parent[i]];
    i = parent[i];
  }
  return i;
}
