// The matrix of a factor, from L·D·Lᵀ on the matrix's own pattern. So a factor need not keep a copy of it.
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { Ldl, NONE } from "./complete-layout";
import { rowAt } from "./supernodal-pattern";

@unmanaged
export class Product {
  F: Ldl;
  /** The lower triangle of the permuted matrix. Its values start as zeros. */
  start: Ints;
  row: Ints;
  value: Doubles;
  /** For each entry, the sum of the magnitudes of its terms. */
  terms: Doubles;
  /** Scratch: n integers that are −1, and two vectors of length n. */
  local: Ints;
  weighted: Doubles;
}

/** An entry below this fraction of its terms is what rounding has left of a zero. */
const cancelled = 2e-15;

// prettier-ignore
/** Adds what supernodes `from` … `to` − 1 contribute. */
export function addSupernodeProducts(from: i32, to: i32, P: Product): void {
  const F = P.F, L = F.L, local = P.local, weighted = P.weighted, own = weighted.from(F.n);
  for (let s = from; s < to; s++) {
    const node = L.at(s), first = node.first, width = node.width, height = width + node.depth;
    const block = L.blockOf<Doubles>(node);
    for (let i = 0; i < height; i++) local[rowAt(L, node, i)] = i;
    for (let j = 0; j < height; j++) {
      // `weighted` becomes row j of the block times D.
      for (let p = 0; p < width; p++) own[p] = p < j ? block[j + p * height] : f64(p === j);
      for (let p = 0; p < width; p++) weighted[p] = own[p] * F.d[first + p];
      for (let p = 0; F.hasBlocks && p + 1 < width; p++) {
        weighted[p] += own[p + 1] * F.below(F.d, first + p);
        weighted[p + 1] += own[p] * F.below(F.d, first + p);
      }
      const column = rowAt(L, node, j);
      for (let k = P.start[column], end = P.start[column + 1]; k < end; k++) {
        const i = local[P.row[k]];
        if (i === NONE) continue;
        let sum = i < width ? weighted[i] : 0, terms = abs(sum);
        for (let p = 0, last = min(min(i, j + 2), width); p < last; p++) {
          const term = block[i + p * height] * weighted[p];
          sum += term;
          terms += abs(term);
        }
        P.value[k] += sum;
        P.terms[k] += terms;
      }
    }
    for (let i = 0; i < height; i++) local[rowAt(L, node, i)] = NONE;
  }
}

/** Clears the entries that are only rounding, and undoes the scaling. */
export function finishProduct(P: Product, permutation: Ints): void {
  const scale = P.F.scale;
  for (let j = 0; j < P.F.n; j++) {
    for (let k = P.start[j]; k < P.start[j + 1]; k++) {
      const entry = abs(P.value[k]) <= cancelled * P.terms[k] ? 0 : P.value[k];
      P.value[k] = entry / scale[permutation[P.row[k]]] / scale[permutation[j]];
    }
  }
}
