// How threads share the sweeps with a large triangle. Its tree is cut into subtrees, which touch none of each other's
// columns, and a top. The cut depends on the triangle alone, so a solve has the same bits on any number of threads.
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { Supernodes } from "./supernodal-layout";

const NONE = -1;

/** A subtree has at most one part in so many of the entries. More would leave more to the top, which one thread sweeps. */
const SHARES = 8;
/** A subtree with less than one part in so many stays in the top. So there are at most this many subtrees. */
const MOST = 128;

@unmanaged
export class Subtree {
  /** Its supernodes, of which the last is its root. */
  from: i32;
  to: i32;
  /** Where its updates of the root's rows start among those of all subtrees. */
  updateStart: i32;
  entries: i32;

  @inline at(count: i32): Subtree {
    return changetype<Subtree>(changetype<usize>(this) + (count as usize) * offsetof<Subtree>());
  }
}

/** The length of a table of subtrees, which ends with an empty one after the last supernode. */
export function subtreeRoom(): i32 {
  return MOST + 1;
}

/** Lists the subtrees in ascending order, and in `bySize` the largest first. Returns their number. */
export function findSubtrees(L: Supernodes, table: Subtree, bySize: Ints, first: Ints): i32 {
  const total = L.at(L.count).valueStart;
  for (let s = 0; s < L.count; s++) first[s] = s;
  // A subtree is a run of supernodes only in a postorder, where the supernode after each lies below its parent.
  for (let s = L.count - 1; s >= 0; s--) {
    const parent = L.at(s).parent;
    let above = s + 1;
    while (above > s && above < parent) above = L.at(above).parent;
    if (parent !== NONE && (above !== parent || parent >= L.count)) return 0;
  }
  for (let s = 0; s < L.count; s++) {
    const parent = L.at(s).parent;
    if (parent !== NONE) first[parent] = min(first[parent], first[s]);
  }

  let count = 0;
  let updates = 0;
  for (let s = 0; s < L.count; s++) {
    const node = L.at(s);
    const entries = node.next.valueStart - L.at(first[s]).valueStart;
    if (entries > total / SHARES || entries <= total / MOST) continue;
    if (
      node.parent !== NONE &&
      L.at(node.parent + 1).valueStart - L.at(first[node.parent]).valueStart <= total / SHARES
    )
      continue;
    const subtree = table.at(count);
    subtree.from = first[s];
    subtree.to = s + 1;
    subtree.updateStart = updates;
    subtree.entries = entries;
    updates += node.depth;
    let place = count;
    for (; place > 0 && table.at(bySize[place - 1]).entries < entries; place--) bySize[place] = bySize[place - 1];
    bySize[place] = count++;
  }
  table.at(count).from = table.at(count).to = L.count;
  table.at(count).updateStart = updates;
  return count;
}

/** What the threads of a sweep share. */
@unmanaged
export class SharedSweep {
  L: Supernodes;
  subtrees: Subtree;
  count: i32;
  bySize: Ints;
  /** The subtrees that have been claimed. */
  claimed: i32;
  updates: Doubles;
  /** For each thread in turn, `denseLength` numbers of scratch and a vector of length n. */
  scratch: Doubles;
  denseLength: i32;

  /** The next subtree, which is now this thread's, or null. */
  @inline claim(): Subtree {
    const k = atomic.add<i32>(changetype<usize>(this), 1, offsetof<SharedSweep>("claimed"));
    return k < this.count ? this.subtrees.at(this.bySize[k]) : changetype<Subtree>(0);
  }
  @inline scratchOf(part: i32): Doubles {
    return this.scratch.from(part * (this.denseLength + this.L.at(this.L.count).first));
  }
}
