// @fused: its time goes to dense products.
import { Doubles, Ints } from "@ichol/wasm/assembly";

export { absolutePivots, backward, forward, gather, invertPivots, scatter, weigh } from "./complex-solve";

// prettier-ignore
/**
 * Reads columns `from` … `to` − 1 of a complex matrix off its real form, whose column 2j has the real part of A[i,j] in
 * row 2i and the imaginary part in row 2i + 1. `size` gets the larger of the two. start[0] must be 0.
 */
export function readRealForm(
  from: i32, to: i32, realStart: Ints, realRow: Ints, realValue: Doubles,
  start: Ints, row: Ints, parts: Doubles, size: Doubles,
): void {
  for (let j = from; j < to; j++) {
    let at = start[j] - 1;
    for (let k = realStart[2 * j], end = realStart[2 * j + 1], previous = -1; k < end; k++) {
      const i = realRow[k] >> 1;
      if (i !== previous) {
        row[++at] = previous = i;
        parts[2 * at] = parts[2 * at + 1] = size[at] = 0;
      }
      parts[2 * at + (realRow[k] & 1)] = realValue[k];
      if (abs(realValue[k]) > size[at]) size[at] = abs(realValue[k]);
    }
    start[j + 1] = at + 1;
  }
}
