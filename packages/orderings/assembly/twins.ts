// Twins are adjacent nodes with the same other neighbours, such as the unknowns of one mesh point (Ashcraft 1995).

import { Ints } from "@ichol/wasm/assembly";

/** The first place from k on where two lists differ, or `length`. @inline */
function firstDifference(a: Ints, b: Ints, k: i32, length: i32): i32 {
  for (; k < length; k += 4) {
    const unequal = i32x4.bitmask(i32x4.ne(a.quad(k), b.quad(k)));
    if (unequal !== 0) return min(k + ctz(unequal), length);
  }
  return length;
}

/** Whether j < i are twins: their lists agree up to j, are one place apart from there to i, and agree after it. */
export function areTwins(j: i32, i: i32, start: Ints, neighbors: Ints): bool {
  const length = start[i + 1] - start[i];
  if (start[j + 1] - start[j] !== length) return false;
  const ofI = neighbors.from(start[i]);
  const ofJ = neighbors.from(start[j]);
  const placeOfJ = firstDifference(ofI, ofJ, 0, length);
  if (placeOfJ === length || ofI[placeOfJ] !== j) return false;
  const placeOfI = firstDifference(ofI.from(1), ofJ, placeOfJ, length - 1);
  return ofJ[placeOfI] === i && firstDifference(ofI, ofJ, placeOfI + 1, length) === length;
}
