// @fused: its time goes to dense products.
import { Doubles, Floats } from "@ichol/wasm/assembly";
import { Supernodes } from "./supernodal-layout";
import { stepBackward, stepForward } from "./supernodal-many";
import { sweepBackward, sweepForward } from "./supernodal-sweeps";

export { tallest } from "./supernodal-many";

export function forward(from: i32, to: i32, L: Supernodes, x: Doubles, dense: Doubles): void {
  if (L.single) sweepForward<Floats>(from, to, L, x, dense);
  else sweepForward<Doubles>(from, to, L, x, dense);
}

export function backward(from: i32, to: i32, L: Supernodes, x: Doubles, dense: Doubles): void {
  if (L.single) sweepBackward<Floats>(from, to, L, x, dense);
  else sweepBackward<Doubles>(from, to, L, x, dense);
}

export function forwardMany(from: i32, to: i32, L: Supernodes, count: i32, X: Doubles, scratch: Doubles): void {
  for (let s = from; s < to; s++) {
    if (L.single) stepForward<Floats>(L, L.at(s), count, X, scratch);
    else stepForward<Doubles>(L, L.at(s), count, X, scratch);
  }
}

export function backwardMany(from: i32, to: i32, L: Supernodes, count: i32, X: Doubles, scratch: Doubles): void {
  for (let s = to - 1; s >= from; s--) {
    if (L.single) stepBackward<Floats>(L, L.at(s), count, X, scratch);
    else stepBackward<Doubles>(L, L.at(s), count, X, scratch);
  }
}
