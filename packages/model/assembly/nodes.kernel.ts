// Finds the nodes of a matrix whose unknowns are not numbered node by node. The unknowns of a node have the same
// neighbours (Ashcraft, "Compressed graphs and the minimum degree algorithm", 1995), so they get the same key.
import { Doubles, Ints } from "@ichol/wasm/assembly";

/** @inline */
function mix(i: i32): i32 {
  const x = (i + 1) * 0x2c1b3c6d;
  return (x ^ (x >>> 15)) * 0x297a2d39;
}

/** Adds to each unknown's key a hash of itself and of each of its neighbours. */
export function keyByNeighbors(from: i32, to: i32, start: Ints, row: Ints, key: Ints): void {
  for (let j = from; j < to; j++) {
    const own = mix(j);
    let sum = own;
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      sum += mix(row[k]);
      key[row[k]] += own;
    }
    key[j] += sum;
  }
}

/**
 * Makes each unknown's key from its first and its last neighbour. On a uniform grid many terms cancel, and the assembly
 * may have dropped them, but not those that couple opposite corners of a cell.
 */
export function keyByEnds(n: i32, start: Ints, row: Ints, key: Ints): void {
  for (let j = n - 1; j >= 0; j--) for (let k = start[j], end = start[j + 1]; k < end; k++) key[row[k]] = j;
  for (let j = 0; j < n; j++) key[j] = mix(mix(key[j]) + row[start[j + 1] - 1]);
}

/** The unknowns that have one key are a group, which is known by the first of them. */
@unmanaged
class Groups {
  n: i32;
  groupOf: Ints;
  /** The number of members of each group. */
  members: Ints;
  /** Each unknown's place in its node. */
  component: Ints;
}

/** Groups the unknowns, and numbers the members of each group as its components. `table` is 2 ** `bits` times −1. */
export function groupByKey(key: Ints, bits: i32, table: Ints, groups: Groups): void {
  const members = groups.members;
  members.fill(0, groups.n);
  for (let j = 0; j < groups.n; j++) {
    let at = mix(key[j]) >>> (32 - bits);
    while (table[at] >= 0 && key[table[at]] !== key[j]) at = (at + 1) & ((1 << bits) - 1);
    if (table[at] < 0) table[at] = j;
    const first = table[at];
    groups.groupOf[j] = first;
    groups.component[j] = members[first];
    members[first] += 1;
  }
}

export function countGroups(groups: Groups, size: i32): i32 {
  let count = 0;
  for (let j = 0; j < groups.n; j++) count += i32(groups.members[j] === size);
  return count;
}

/** Makes a node of each run of just `size` unknowns between whole nodes. Dropped zeros have given those several keys. */
export function joinRuns(groups: Groups, size: i32): void {
  const groupOf = groups.groupOf;
  const members = groups.members;
  for (let first = 0; first < groups.n; first++) {
    let end = first;
    let inside = 0; // The members of the groups that start in the run.
    for (; end < groups.n && groupOf[end] >= first && members[groupOf[end]] < size; end++) inside += members[end];
    for (let j = first; j < end && end - first === size && inside === size; j++) {
      groupOf[j] = first;
      members[j] = j === first ? size : 0;
      groups.component[j] = j - first;
    }
    first = end;
  }
}

/** Marks the components as unknown in the groups that are not a whole node. */
export function forgetComponents(groups: Groups, size: i32): void {
  for (let j = 0; j < groups.n; j++) if (groups.members[groups.groupOf[j]] !== size) groups.component[j] = -1;
}

/** Writes, for each unknown, the sum of its couplings to each of the `size` components. Unknown ones are −1. */
export function sumByComponent(
  n: i32,
  size: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  component: Ints,
  forces: Doubles,
): void {
  forces.clear(size * n);
  for (let j = 0; j < n; j++) {
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const i = row[k];
      if (component[i] >= 0) forces[size * j + component[i]] += value[k];
      if (component[j] >= 0) forces[size * i + component[j]] += value[k];
    }
  }
}

/** Counts the rows on which a translation leaves a force, given the sums of `sumByComponent`. */
export function countUnbalanced(n: i32, size: i32, start: Ints, value: Doubles, component: Ints, forces: Doubles): i32 {
  let count = 0;
  for (let j = 0; j < n; j++) {
    let force = 0.0;
    for (let c = 0; c < size; c++) force += abs(forces[size * j + c] + (c === component[j] ? value[start[j]] : 0));
    count += i32(force > 0.01 * abs(value[start[j]]));
  }
  return count;
}

/** Gives each unknown outside the whole nodes the component whose translation balances its diagonal entry best. */
export function guessComponents(groups: Groups, size: i32, start: Ints, value: Doubles, forces: Doubles): void {
  const component = groups.component;
  for (let j = 0; j < groups.n; j++) {
    if (groups.members[groups.groupOf[j]] === size) continue;
    const own = forces.from(size * j);
    const diagonal = value[start[j]];
    let best = 0;
    for (let c = 1; c < size; c++) if (abs(own[c] + diagonal) < abs(own[best] + diagonal)) best = c;
    component[j] = best;
  }
}

/** Joins an incomplete group to that of the unknown before it, if that is incomplete too and has earlier components. */
export function joinParts(groups: Groups, size: i32): void {
  const groupOf = groups.groupOf;
  for (let j = 1; j < groups.n; j++) {
    const isPart = groupOf[j] === j && groups.members[j] + groups.members[groupOf[j - 1]] <= size;
    if (isPart && groups.component[j] > groups.component[j - 1]) {
      groupOf[j] = groupOf[j - 1];
      groups.members[groupOf[j]] += groups.members[j];
    } else {
      groupOf[j] = groupOf[groupOf[j]];
    }
  }
}

/**
 * Writes each unknown's slot, size·node + component, and returns the number of nodes. A group that has a component
 * twice is two nodes. `used` is `size` zeros for each unknown.
 */
export function assignSlots(groups: Groups, size: i32, used: Ints, slots: Ints): i32 {
  const firstNode = groups.members;
  for (let j = 0; j < groups.n; j++) {
    const at = size * groups.groupOf[j] + groups.component[j];
    slots[j] = size * used[at] + groups.component[j];
    used[at] += 1;
  }
  let nodes = 0;
  for (let j = 0; j < groups.n; j++) {
    if (groups.groupOf[j] === j) {
      firstNode[j] = nodes;
      let most = 0;
      for (let c = 0; c < size; c++) most = max(most, used[size * j + c]);
      nodes += most;
    }
    slots[j] += size * firstNode[groups.groupOf[j]];
  }
  return nodes;
}
