import type { FactorParts, Inertia } from "@ichol/core";
import type { Address, Store, Workspace } from "@ichol/wasm/internal";
import { sweepsKernels } from "../generated/sweeps.js";
import type { Triangle, TriangleFormat } from "./triangle.js";

/** All of a factor but L. */
export interface Pivots {
  readonly n: number;
  /** The diagonal of D, in pivot order. The inverse of a zero is taken to be zero. */
  readonly d: Address;
  /** Whether n more numbers follow in that block: the subdiagonal of D, which is zero outside 2 × 2 pivots. */
  readonly hasSubdiagonal?: boolean;
  /** None for the natural order. */
  readonly permutation?: Address;
  /** In the original numbering. None for no scaling. */
  readonly scale?: Address;
}

/** A factor's numbers in WebAssembly memory. */
export interface LoadedFactor extends Pivots {
  readonly triangle: Triangle;
  /** Whether the triangle is S⁻¹·L·S, with which a solve needs no pass for the scaling. Only in the natural order. */
  readonly folded?: boolean;
  /** The store of another factor, whose `values` the triangle shares. */
  readonly base?: Store<string>;
}

export interface OpenFactor extends LoadedFactor {
  /** What multiplies the vector between the two sweeps: D⁻¹, or S·D⁻¹·S if the factor is folded. */
  readonly weights: Address;
  /** Whether there are 2 × 2 pivots, so that the subdiagonal of D⁻¹ follows the weights. */
  readonly hasBlocks: boolean;
}

/** A factor's numbers between calls. */
export interface StoredFactor {
  readonly format: TriangleFormat;
  readonly n: number;
  readonly entries: number;
  readonly folded: boolean;
  readonly hasSubdiagonal?: boolean;
  readonly hasBlocks: boolean;
  /** That of D. */
  readonly inertia: Inertia;
  readonly store: Store<string>;
  readonly base?: Store<string>;
}

/** The blocks that determine a factor, by the names that they are saved under. */
export function blocksOf({ triangle, d, permutation, scale }: LoadedFactor): Record<string, Address> {
  const blocks: Record<string, Address> = { pivots: d };
  if (permutation) blocks.pivotOrder = permutation;
  if (scale) blocks.rowScale = scale;
  for (const name of triangle.format.blockNames) blocks[name] = triangle.blocks[name];
  return blocks;
}

/** The inverse of `blocksOf`. */
export function fromBlocks(
  { format, n, entries, folded, hasSubdiagonal }: Omit<StoredFactor, "hasBlocks" | "inertia" | "store">,
  blocks: Record<string, Address>,
): LoadedFactor {
  const triangle = { format, n, entries, blocks };
  const { pivots: d, pivotOrder: permutation, rowScale: scale } = blocks;
  return { n, triangle, folded, d, hasSubdiagonal, permutation, scale };
}

/** Takes over a factor's blocks. */
export function storeFactor(workspace: Workspace, factor: LoadedFactor): StoredFactor {
  const { n, d, hasSubdiagonal, scale = 0, folded = false } = factor;
  const { invert, invertBlocks, countSign } = workspace.load(sweepsKernels);
  const weights = workspace.doubles(hasSubdiagonal ? 2 * n : n);
  invert(n, d, folded ? scale : 0, weights);
  const hasBlocks = Boolean(hasSubdiagonal && invertBlocks(n, d, weights));
  const blocks = { ...blocksOf(factor), pivotWeights: hasBlocks ? weights : workspace.resize(weights, 8 * n) };
  const [negative, zero] = [-1, 0].map((sign) => countSign(n, d, hasBlocks ? d + 8 * n : 0, sign));
  const inertia = { positive: n - negative - zero, negative, zero };
  const { format, entries } = factor.triangle;
  return {
    format,
    n,
    entries,
    folded,
    hasSubdiagonal,
    hasBlocks,
    inertia,
    base: factor.base,
    store: workspace.keep(blocks),
  };
}

export function openFactor(workspace: Workspace, stored: StoredFactor): OpenFactor {
  const own = workspace.open(stored.store);
  const blocks: Record<string, Address> = stored.base ? { ...own, values: workspace.open(stored.base).values } : own;
  return Object.assign(fromBlocks(stored, blocks), { weights: blocks.pivotWeights, hasBlocks: stored.hasBlocks });
}

export function copyParts(
  workspace: Workspace,
  { n, triangle, d, hasSubdiagonal, permutation, scale, folded }: LoadedFactor,
  zeros?: Int32Array,
): FactorParts {
  const L = triangle.format.toSparse(workspace, triangle, { zeros, subdiagonal: hasSubdiagonal ? d + 8 * n : 0 });
  const scaling = scale ? workspace.f64(scale, n).slice() : new Float64Array(n).fill(1);
  for (let j = 0; folded && j < n; j++) {
    for (let k = L.columnStart[j] + 1; k < L.columnStart[j + 1]; k++)
      L.values[k] *= scaling[L.rowIndex[k]] / scaling[j];
  }
  return {
    L,
    d: workspace.f64(d, n).slice(),
    ...(hasSubdiagonal && { e: workspace.f64(d + 8 * n, n).slice() }),
    permutation: permutation ? workspace.i32(permutation, n).slice() : new Int32Array(n).map((_, k) => k),
    scaling,
  };
}

/** log |det M| = log |det D| − 2·Σ log s[i]. */
export function logDeterminant(workspace: Workspace, { n, d, hasSubdiagonal, scale }: Pivots): number {
  const log = (value: number): number => Math.log(Math.abs(value));
  const D = workspace.f64(d, hasSubdiagonal ? 2 * n : n);
  let sum = 0;
  for (let k = 0; k < n; k++) {
    const e = hasSubdiagonal ? D[n + k] : 0;
    sum += e === 0 ? log(D[k]) : 2 * log(e) + log((D[k] / e) * (D[++k] / e) - 1);
  }
  return sum - (scale ? 2 * workspace.f64(scale, n).reduce((total, s) => total + log(s), 0) : 0);
}
