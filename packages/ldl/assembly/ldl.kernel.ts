// @fused: its time goes to dense products.
// Each function here chooses between real and complex arithmetic, for code that is written once for both.
import { Supernodes } from "@ichol/factor/assembly";
import { Complexes, Doubles, Ints } from "@ichol/wasm/assembly";
import { computeFront, Elimination, scaleValues } from "./elimination";
import { closeGaps, numberPivots, renumberRows } from "./packing";
import { addGrowth, clearZeros, findSmallest, Rank } from "./rank";
import { bytesWithArrays, placeArrays, Scratch } from "./scratch";
import { productLength } from "./update";

export { linkFronts } from "./elimination";
export { frontBytes } from "./front";
export { sumFronts } from "./packing";

/** The scratch of one thread, for numbers of so many doubles. */
export function scratchBytes(n: f64, parts: i32): f64 {
  return bytesWithArrays(n, parts, productLength());
}

// prettier-ignore
export function scaleEntries(
  from: i32, to: i32, complex: bool, start: Ints, row: Ints, A: usize, s: Doubles, position: Ints, B: usize,
): void {
  if (complex) scaleValues(from, to, start, row, changetype<Complexes>(A), s, position, changetype<Complexes>(B));
  else scaleValues(from, to, start, row, changetype<Doubles>(A), s, position, changetype<Doubles>(B));
}

/** It is exported so that it is not inlined, because an engine optimizes a function only between its calls. */
export function factorSupernode(E: Elimination, s: i32, S: Scratch): bool {
  return E.complex ? computeFront<Complexes>(E, s, S) : computeFront<Doubles>(E, s, S);
}

/** One thread's share of the fronts that are not finished yet. */
export function eliminate(part: i32, _parts: i32, E: Elimination, scratch: usize): void {
  const parts = E.complex ? 2 : 1;
  const S = changetype<Scratch>(scratch + part * (scratchBytes(E.n, parts) as usize));
  placeArrays(S, E.n, parts, productLength());
  S.unit = E.unit;
  S.hermitian = E.hermitian;
  for (let task = E.progress.claim(); task < E.taskCount && E.progress.failed > 0; task = E.progress.claim()) {
    const end = E.tasks ? E.tasks[2 * task + 1] : E.L.count;
    for (let s = E.tasks ? E.tasks[2 * task] : 0; s < end; s++) {
      const F = E.fronts.at(s);
      if (!F.isFinished && !factorSupernode(E, s, S)) return;
      F.isFinished = true;
      if (E.tasks) E.progress.finish(s);
    }
  }
}

export function listPivots(E: Elimination, L: Supernodes, old: Ints, position: Ints, order: Ints, D: usize): void {
  if (E.complex) numberPivots(E, L, old, position, order, changetype<Complexes>(D));
  else numberPivots(E, L, old, position, order, changetype<Doubles>(D));
}

export function listRows(from: i32, to: i32, E: Elimination, L: Supernodes, position: Ints, scratch: Ints): void {
  if (E.complex) renumberRows<Complexes>(from, to, E, L, position, scratch);
  else renumberRows<Doubles>(from, to, E, L, position, scratch);
}

export function gatherBlocks(E: Elimination, L: Supernodes): void {
  if (E.complex) closeGaps<Complexes>(E, L);
  else closeGaps<Doubles>(E, L);
}

export function measurePivots(R: Rank): void {
  if (R.complex) findSmallest<Complexes>(R);
  else findSmallest<Doubles>(R);
}

export function measureGrowth(from: i32, to: i32, R: Rank, z: Doubles): void {
  if (R.complex) addGrowth<Complexes>(from, to, R, z);
  else addGrowth<Doubles>(from, to, R, z);
}

export function clearZeroPivots(R: Rank, error: Doubles): void {
  if (R.complex) clearZeros<Complexes>(R, error);
  else clearZeros<Doubles>(R, error);
}
