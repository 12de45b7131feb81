import { Ints } from "@ichol/wasm/assembly";
import { areTwins } from "./twins";

export { renumberByLevels } from "./renumber";
export { induceSubgraph } from "./subgraph";

const NONE = -1;

/** @inline */
function scramble(indices: v128): v128 {
  const spread = i32x4.mul(indices, i32x4.splat(0x2c1b3c6d));
  return v128.xor(spread, i32x4.shr_u(spread, 15));
}

/** A hash of the set that holds i and its neighbours. @inline */
function hashNeighborhood(i: i32, list: Ints, length: i32): i32 {
  let sum = scramble(i32x4.replace_lane(i32x4.splat(0), 0, i));
  let k = 0;
  for (; k + 4 < length; k += 4) sum = i32x4.add(sum, scramble(list.quad(k)));
  const inList = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(length - k));
  sum = i32x4.add(sum, scramble(v128.and(list.quad(k), inList)));
  sum = i32x4.add(sum, v128.shuffle<i32>(sum, sum, 2, 3, 0, 1));
  return i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1);
}

/** A twin of i that comes before it. It is nearly always i − 1. @inline */
function earlierTwin(i: i32, start: Ints, neighbors: Ints, hash: Ints): i32 {
  const wanted = hash[i];
  if (i > 0 && hash[i - 1] === wanted && areTwins(i - 1, i, start, neighbors)) return i - 1;
  for (let at = start[i], end = start[i + 1]; at < end; at++) {
    const j = neighbors[at];
    if (j > i) break;
    if (hash[j] === wanted && areTwins(j, i, start, neighbors)) return j;
  }
  return NONE;
}

/**
 * Puts nodes `from` … `to` − 1 into groups of twins, given the number of groups so far, and returns their new number.
 * A node with more than `denseDegree` neighbours joins none. `local` is `group` for each `leader`, and −1 otherwise.
 * Without `oldWeight`, each node weighs 1.
 */
export function groupTwins(
  from: i32,
  to: i32,
  groups: i32,
  denseDegree: i32,
  start: Ints,
  neighbors: Ints,
  oldWeight: Ints,
  group: Ints,
  weight: Ints,
  leader: Ints,
  local: Ints,
  hash: Ints,
): i32 {
  for (let i = from; i < to; i++) {
    const degree = start[i + 1] - start[i];
    hash[i] = hashNeighborhood(i, neighbors.from(start[i]), degree);
    group[i] = NONE;
    local[i] = NONE;
    if (degree > denseDegree) continue;
    const twin = earlierTwin(i, start, neighbors, hash);
    const own = oldWeight ? oldWeight[i] : 1;
    if (twin === NONE) {
      group[i] = groups;
      local[i] = groups;
      leader[groups] = i;
      weight[groups++] = own;
    } else {
      group[i] = group[twin];
      weight[group[twin]] += own;
    }
  }
  return groups;
}

export function totalWeight(n: i32, weight: Ints): i32 {
  let total = 0;
  for (let i = 0; i < n; i++) total += weight[i];
  return total;
}

/** Writes the rank of each node's group, or `last` if it has none. */
export function rankByGroup(n: i32, group: Ints, rank: Ints, last: i32, result: Ints): void {
  for (let i = 0; i < n; i++) result[i] = group[i] === NONE ? last : rank[group[i]];
}

/** Gives each node's group its new number, `local`. */
export function renameGroups(n: i32, local: Ints, group: Ints): void {
  for (let i = 0; i < n; i++) if (group[i] !== NONE) group[i] = local[group[i]];
}
