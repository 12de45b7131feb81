import { type Address, type BoundMap, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { sweepsKernels } from "../generated/sweeps.js";
import type { OpenFactor } from "./stored.js";
import type { Sweeps } from "./triangle.js";

/** Maps `count` vectors that follow each other at `input` to as many at `output`, which may be `input`. */
export type BoundBlockMap = (input: Address, output: Address, count: number) => void;

/** The vectors that one pass over L serves: enough for its arithmetic to hide the reading of L, in at most 64 MiB. */
export function batchSize(n: number): number {
  return Math.min(Math.max(4 * Math.floor(2 ** 21 / n), 4), 60);
}

/** |D|⁻¹, in a new block. */
function absoluteWeights(workspace: Workspace, { n, weights, hasBlocks }: OpenFactor): Address {
  if (!hasBlocks) return workspace.put(workspace.f64(weights, n).map(Math.abs));
  const absolute = workspace.put(workspace.f64(weights, 2 * n).slice());
  workspace.load(sweepsKernels).absoluteBlocks(n, absolute);
  return absolute;
}

/** The solves with M = L̄·D·L̄ᵀ, on vectors in WebAssembly memory. */
export class Solves {
  private readonly workspace: Workspace;
  private readonly factor: OpenFactor;
  private readonly sweeps: Sweeps;
  private readonly weights: Address;
  /** What takes a vector into the triangle's numbering and scale. 0 stands for the identity. */
  private readonly permutation: Address;
  private readonly scale: Address;

  /** With `absolute`, |D| takes the place of D. */
  constructor(workspace: Workspace, factor: OpenFactor, absolute: boolean) {
    const { triangle, weights } = factor;
    this.workspace = workspace;
    this.factor = factor;
    this.sweeps = triangle.format.sweeps(workspace, triangle);
    this.weights = absolute ? absoluteWeights(workspace, factor) : weights;
    this.permutation = factor.permutation ?? 0;
    this.scale = factor.folded ? 0 : (factor.scale ?? 0);
  }

  /** z ← M⁻¹·r. */
  inverse(): BoundMap {
    const y = this.permutation || this.scale ? this.workspace.doubles(this.factor.n) : 0;
    const map: BoundMap = (r, z) => {
      if (!y) return this.solve(r, z);
      this.move("gather", r, y);
      const dot = this.solve(y, y);
      this.move("scatter", y, z);
      return dot;
    };
    map.inPlace = !y && this.factor.triangle.entries > this.factor.n;
    return map;
  }

  /** M⁻¹ for several vectors at a time. Its scratch is allocated when it is first needed. */
  inverseOfMany(): BoundBlockMap {
    const { workspace, sweeps, weights, permutation, scale } = this;
    const { n } = this.factor;
    const { interleave, weighRows, weighBlockRows } = workspace.load(sweepsKernels);
    const [single, batch] = [this.inverse(), sweeps.shared ? 1 : batchSize(n)];
    let X = workspace.doubles(0);
    return (input, output, total) => {
      for (let done = 0; done < total; done += batch) {
        const [given, offset] = [Math.min(batch, total - done), 8 * n * done];
        if (given === 1) {
          single(input + offset, output + offset);
          continue;
        }
        const count = 4 * Math.ceil(given / 4);
        if (workspace.heap.sizeOf(X) < 8 * n * count) X = workspace.resize(X, 8 * n * count);
        interleave(n, given, count, permutation, scale, input + offset, X, false);
        sweeps.forwardMany(X, count);
        (this.factor.hasBlocks ? weighBlockRows : weighRows)(n, count, weights, X);
        sweeps.backwardMany(X, count);
        interleave(n, given, count, permutation, scale, output + offset, X, true);
      }
    };
  }

  /** y ← D⁻¹·L̄⁻¹·r. */
  lower(r: Address, y: Address): void {
    const { n, folded, scale = 0 } = this.factor;
    this.move("gather", r, y);
    this.sweeps.forward(y);
    this.divide(y);
    if (!folded) return;
    const s = this.workspace.f64(scale, n);
    this.workspace.f64(y, n).forEach((value, k, result) => (result[k] = value / s[k]));
  }

  /** z ← L̄⁻ᵀ·y, overwriting y. */
  upper(y: Address, z: Address): void {
    const { folded, scale = 0 } = this.factor;
    if (folded) this.weigh(scale, y);
    this.sweeps.backward(y);
    this.move("scatter", y, z);
  }

  private solve(r: Address, z: Address): number {
    const { sweeps, weights } = this;
    if (sweeps.solve && !this.factor.hasBlocks) return sweeps.solve(r, weights, z);
    if (z !== r) vectorsOf(this.workspace, this.factor.n).copy(r, z);
    sweeps.forward(z);
    const dot = this.divide(z);
    sweeps.backward(z);
    return dot;
  }

  /** x ← D⁻¹·x. Returns the dot product of the old x with the new. */
  private divide(x: Address): number {
    const { workspace, factor, weights } = this;
    return factor.hasBlocks ? workspace.load(sweepsKernels).weighBlocks(factor.n, weights, x) : this.weigh(weights, x);
  }

  private weigh(weights: Address, x: Address): number {
    const { workspace, factor } = this;
    return workspace.sum(sweepsKernels, "weigh", workspace.partsFor(factor.n), factor.n, weights, x, x);
  }

  private move(direction: "gather" | "scatter", from: Address, to: Address): void {
    const { workspace, factor, permutation, scale } = this;
    workspace.parallel(sweepsKernels, direction, workspace.partsFor(factor.n), factor.n, permutation, scale, from, to);
  }
}
