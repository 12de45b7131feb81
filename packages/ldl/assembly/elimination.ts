// The left-looking supernodal factorization, with delayed pivots. A supernode takes its entries of A and its updates as
// in a factorization without pivoting, since a delay changes no row that a supernode sends to its ancestors. Only then
// is it joined by the columns that its children delayed, which have had all their updates already.
import { Entries, Progress } from "@ichol/cholesky/assembly";
import { Supernode, Supernodes } from "@ichol/factor/assembly";
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { copyColumn } from "./columns";
import { Front } from "./front";
import { factorFront } from "./pivoting";
import { mirrored, partsOf, scaled } from "./scalars";
import { Scratch } from "./scratch";
import { subtractPivots } from "./update";

const NONE = -1;

@unmanaged
export class Elimination {
  /** Free memory for the fronts that delays enlarge. Threads take from it by moving `room` up to `roomEnd`. */
  room: usize;
  roomEnd: usize;
  /** The bytes of a front that found no room. The elimination has then stopped, and can go on when there is more. */
  wanted: f64;
  /** The size of the entries of the scaled matrix, in the row where that is least. */
  unit: f64;
  complex: bool;
  hermitian: bool;
  n: i32;
  /** The supernodes of the analysis. */
  L: Supernodes;
  fronts: Front;
  /** The scaled matrix, by columns. */
  B: Entries;
  values: usize;
  /** The updates of each supernode: a source, and the first of its rows that they use. */
  updateStart: Ints;
  updates: Ints;
  /** The diagonal of D and then its subdiagonal, and the labels, of the fronts that are not enlarged. */
  pivots: usize;
  labels: Ints;
  /** Null for one task that has all supernodes. */
  tasks: Ints;
  taskCount: i32;
  progress: Progress;
}

// prettier-ignore
/** Writes s[i]·A[i,j]·s[j], mirrored where the order takes it above the diagonal. Only a Hermitian A needs `position`. */
export function scaleValues<Numbers>(
  from: i32, to: i32, start: Ints, row: Ints, value: Numbers, s: Doubles, position: Ints, result: Numbers,
): void {
  for (let j = from; j < to; j++) {
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      const i = row[k];
      result[k] = mirrored(scaled(scaled(value[k], s[i]), s[j]), !!position && position[i] < position[j]);
    }
  }
}

/** Lists the children of each front. */
export function linkFronts(L: Supernodes, fronts: Front): void {
  for (let s = L.count - 1; s >= 0; s--) {
    const F = fronts.at(s);
    const parent = L.at(s).parent;
    F.child = NONE;
    F.isFinished = false;
    if (parent === NONE) continue;
    F.sibling = fronts.at(parent).child;
    fronts.at(parent).child = s;
  }
}

/** Starts a front in the block of its supernode, with the entries of A. `local` becomes the place of each row. @inline */
function assemble<Numbers>(E: Elimination, node: Supernode, F: Front, local: Ints): void {
  const first = node.first;
  const width = (F.columns = node.width);
  const height = (F.height = width + node.depth);
  const block = E.L.blockOf<Numbers>(node);
  F.block = changetype<usize>(block);
  F.d = changetype<usize>(changetype<Numbers>(E.pivots).from(first));
  F.e = changetype<usize>(changetype<Numbers>(F.d).from(E.n));
  F.labels = E.labels.from(first);
  F.hasPairs = F.hasMoved = false;
  for (let i = 0; i < width; i++) local[(F.labels[i] = first + i)] = i;
  for (let i = width, rows = E.L.rowsOf(node); i < height; i++) local[rows[i - width]] = i;

  const length = partsOf<Numbers>() * width * height;
  if (length > 32) block.clear(width * height);
  else for (let k = 0; k < length; k++) changetype<Doubles>(block)[k] = 0; // Sooner than a call.
  const start = E.B.start.from(first);
  const pairs = E.B.pairs(E.n);
  const values = changetype<Numbers>(E.values);
  for (let j = 0, column = block; j < width; j++, column = column.from(height)) {
    for (let k = start[j], end = start[j + 1]; k < end; k++) column[local[pairs[2 * k]]] = values[pairs[2 * k + 1]];
  }
}

/** Subtracts from F what the pivots of supernode `source` contribute through its rows from `done` on. @inline */
function takeUpdate<Numbers>(E: Elimination, F: Front, source: i32, done: i32, S: Scratch): void {
  const rows = E.L.rowsOf(E.L.at(source)).from(done);
  const from = E.fronts.at(source);
  const top = from.columns + done;
  const local = S.local;
  const target = S.target;
  let n = 0;
  for (let i = 0, m = from.height - top, width = F.columns; i < m; i++) {
    const row = local[rows[i]];
    target[i] = row;
    n += i32(row < width);
  }
  subtractPivots(from, 0, top, n, target, changetype<Numbers>(F.block), F.height, S);
}

/** Takes zeroed memory from the room. If there is too little, it stops all threads and returns 0. */
function reserve(E: Elimination, bytes: f64): usize {
  const room = changetype<usize>(E) + offsetof<Elimination>("room");
  for (let start = atomic.load<u32>(room); bytes <= ((E.roomEnd - start) as f64); start = atomic.load<u32>(room)) {
    if (atomic.cmpxchg<u32>(room, start, start + (bytes as u32)) !== start) continue;
    memory.fill(start, 0, bytes as usize);
    return start;
  }
  E.wanted = bytes;
  E.progress.fail(0);
  return 0;
}

/** Copies the columns that a child delayed to those of F from `at` on. F has `width` columns of its own. */
function takeDelayed<Numbers>(E: Elimination, F: Front, width: i32, at: i32, child: i32, S: Scratch): void {
  const from = E.fronts.at(child);
  const rows = E.L.rowsOf(E.L.at(child));
  const A = changetype<Numbers>(F.block);
  const m = F.height;
  for (let c = from.pivots, j = at; c < from.columns; c++, j++) {
    const column = changetype<Numbers>(from.block).from(c * from.height);
    F.labels[j] = from.labels[c];
    copyColumn(from.columns - c, column.from(c), A.from(j + j * m));
    for (let i = from.columns; i < from.height; i++) {
      const row = S.local[rows[i - from.columns]];
      if (row < width) A[j + row * m] = mirrored(column[i], E.hermitian);
      else A[row + F.columns - width + j * m] = column[i];
    }
  }
}

/** Moves a front to a block with room for so many delayed columns, and adds those. Returns false if there is no room. */
function enlarge<Numbers>(E: Elimination, F: Front, delayed: i32, S: Scratch): bool {
  const width = F.columns;
  const depth = F.height - width;
  const columns = width + delayed;
  const height = columns + depth;
  const bytes = (columns as f64) * (8 * partsOf<Numbers>() * ((height + 2) as f64) + 4);
  const block = changetype<Numbers>(reserve(E, 16 * ceil(bytes / 16)));
  if (!block) return false;
  const labels = changetype<Ints>(block.from(columns * (height + 2)));
  for (let j = 0, old = changetype<Numbers>(F.block); j < width; j++, old = old.from(width + depth)) {
    labels[j] = F.labels[j];
    copyColumn(width - j, old.from(j), block.from(j + j * height));
    copyColumn(depth, old.from(width), block.from(columns + j * height));
  }
  F.block = changetype<usize>(block);
  F.d = changetype<usize>(block.from(columns * height));
  F.e = changetype<usize>(block.from(columns * (height + 1)));
  F.labels = labels;
  F.columns = columns;
  F.height = height;
  F.hasMoved = true;
  for (let c = F.child, at = width; c !== NONE; at += E.fronts.at(c).delayed, c = E.fronts.at(c).sibling) {
    takeDelayed<Numbers>(E, F, width, at, c, S);
  }
  return true;
}

/** Waits for supernode s. Returns false if the elimination has stopped. @inline */
function isReady(E: Elimination, s: i32): bool {
  return !E.tasks || E.progress.waitFor(s, 1);
}

/** Factors the front of supernode s. Returns false if the elimination has stopped. */
export function computeFront<Numbers>(E: Elimination, s: i32, S: Scratch): bool {
  const node = E.L.at(s);
  const F = E.fronts.at(s);
  assemble<Numbers>(E, node, F, S.local);
  for (let u = E.updateStart[s], end = E.updateStart[s + 1]; u < end; u++) {
    if (!isReady(E, E.updates[2 * u])) return false;
    takeUpdate<Numbers>(E, F, E.updates[2 * u], E.updates[2 * u + 1], S);
  }
  let delayed = 0;
  for (let c = F.child; c !== NONE; c = E.fronts.at(c).sibling) {
    if (!isReady(E, c)) return false;
    delayed += E.fronts.at(c).delayed;
  }
  if (delayed > 0 && !enlarge<Numbers>(E, F, delayed, S)) return false;
  factorFront<Numbers>(F, node.parent === NONE, S);
  return true;
}
