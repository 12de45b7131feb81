// A multilevel separator: the graph is coarsened, a separator is grown there, and each finer level improves it.

import { Ints } from "@ichol/wasm/assembly";
import { Arena } from "./arena";
import { coarsen, Level } from "./coarsen";
import { advance, Bisection, improve, SEPARATOR } from "./separator";

/** Coarsening ends at about this many nodes, and separators are grown there from `SEEDS` of them. */
const COARSEST = 30;
const SEEDS = 3;

/** The next of a sequence of random numbers below 2³⁰. @inline */
function nextRandom(previous: i32): i32 {
  const mixed = (previous + 1) * 0x2c1b3c6d;
  return ((mixed ^ (mixed >>> 15)) * 0x297a2d39) >>> 2;
}

/** Grows side 0 from a seed, and from further nodes while the pieces that it has filled are too light. */
function grow(cut: Bisection, level: Level, side: Ints, seed: i32): void {
  const n = level.n;
  cut.start(level, side);
  for (let i = 0; i < n; i++) cut.add(i, 1);
  for (let k = 0; k < n && cut.size === 0 && cut.load[0] < cut.load[1] && cut.cost >= 1; k++) {
    const i = (seed + k) % n;
    if (side[i] !== 1) continue;
    cut.assign(i, SEPARATOR);
    cut.separator[cut.size++] = i;
    advance(cut, 0, n);
  }
  improve(cut);
}

/** Finds one separator of `finest`, and returns its sides. `cut` is left with its cost. */
function separateOnce(cut: Bisection, finest: Level, total: i32, random: i32, arena: Arena): Ints {
  const heaviest = ((1.5 * total) / COARSEST + 1) as i32;
  // The sides of all levels take turns in two arrays, so that coarsening may fill the arena.
  let side = arena.ints(finest.n);
  let spare = arena.ints(finest.n);
  let level = finest;
  while (level.n > COARSEST) {
    const coarse = coarsen(level, heaviest, (random = nextRandom(random)), arena);
    if (coarse === level) break;
    level = coarse;
  }

  let best = Infinity;
  for (let attempt = 0; attempt < SEEDS; attempt++) {
    grow(cut, level, spare, (random = nextRandom(random)));
    if (cut.cost >= best) continue;
    best = cut.cost;
    side.copy(spare, level.n);
  }
  cut.start(level, side);
  for (let i = 0; i < level.n; i++) cut.add(i, side[i]);

  for (; level !== finest; level = level.finer) {
    const coarseSide = side;
    side = spare;
    spare = coarseSide;
    cut.start(level.finer, side);
    for (let i = 0, n = level.finer.n, nodeOf = level.nodeOf; i < n; i++) cut.add(i, coarseSide[nodeOf[i]]);
    improve(cut);
  }
  return side;
}

/** The sides of the best of several separators, or null if none is balanced enough. */
export function separate(cut: Bisection, graph: Level, total: i32, tries: i32, seed: i32, arena: Arena): Ints {
  const sides = arena.ints(graph.n);
  let best = 1.0;
  for (let attempt = 0, top = arena.top; attempt < tries; attempt++, arena.top = top) {
    const side = separateOnce(cut, graph, total, nextRandom(seed * tries + attempt), arena);
    if (cut.cost >= best) continue;
    best = cut.cost;
    sides.copy(side, graph.n);
  }
  return best < 1 ? sides : changetype<Ints>(0);
}
