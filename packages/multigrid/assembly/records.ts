// The records that all of the set-up and the cycle share. src/graph.ts and src/aggregates.ts write them.
import { Ints } from "@ichol/wasm/assembly";

/**
 * How a level's nodes are shared among threads. Each part is an interior and then a border. Only a border is coupled to
 * later parts, and only to their interiors, so the sides of one kind can be swept at the same time.
 */
@unmanaged
export class Parts {
  /** Where a side of a part starts: 0 is its interior and 1 its border, and 2 gives its end. */
  @inline cut(part: i32, side: i32): i32 {
    return changetype<Ints>(this)[2 * part + side];
  }
  @inline first(part: i32): i32 {
    return this.cut(part, 0);
  }
  @inline end(part: i32): i32 {
    return this.cut(part, 2);
  }
}

/** The groups of nodes that become the nodes of the next level. Each lies within one part. */
@unmanaged
export class Aggregates {
  count: i32;
  /** The aggregate of each node, or −1 for a node that is left to the smoother. */
  aggregateOf: Ints;
  /** The first aggregate of each part, and then `count`. */
  firstOfPart: Ints;
  /** The nodes of each aggregate, which only the set-up has. Those of a part start at its first node's number. */
  memberEnd: Ints;
  members: Ints;
}

/** Where the members of aggregate J, of the given part, start. @inline */
export function memberStart(aggregates: Aggregates, cuts: Parts, part: i32, J: i32): i32 {
  return J === aggregates.firstOfPart[part] ? cuts.first(part) : aggregates.memberEnd[J - 1];
}
