// @fused: its time goes to dense products.
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { Ldl } from "./complete-layout";
import { placeOf } from "./supernodal-pattern";
import { Inversion, invertSupernode } from "./takahashi";

export { scratchLength } from "@ichol/wasm/assembly";
export { tallest } from "./supernodal-many";
export { invertSupernode, panelLength } from "./takahashi";

/** Computes the blocks of Z for supernodes `to` − 1 down to `from`. */
export function invertSupernodes(from: i32, to: i32, I: Inversion): void {
  for (let s = to - 1; s >= from; s--) invertSupernode(I, s);
}

/** Where Z has the entry for rows i and j of the matrix, or −1. @inline */
function placeOfEntry(F: Ldl, i: i32, j: i32): i32 {
  const column = min(F.position[i], F.position[j]);
  const node = F.L.at(F.owner[column]);
  if (i === j) return node.valueStart + (column - node.first) * (node.width + node.depth + 1);
  return placeOf(F.L, node, max(F.position[i], F.position[j]), column);
}

/** The first column of a pattern, from j on, with an entry of the inverse that Z lacks. Those between two trees are zero. */
export function nextLacking(j: i32, F: Ldl, start: Ints, row: Ints): i32 {
  for (; j < F.n; j++) {
    for (let k = start[j] + 1; k < start[j + 1]; k++) {
      const i = row[k];
      if (placeOfEntry(F, i, j) < 0 && F.root[F.owner[F.position[i]]] === F.root[F.owner[F.position[j]]]) return j;
    }
  }
  return F.n;
}

/** Writes the inverse of the matrix in columns `from` … `to` − 1 of a pattern, with zeros for what Z lacks. */
export function pickEntries(from: i32, to: i32, F: Ldl, Z: Doubles, start: Ints, row: Ints, value: Doubles): void {
  for (let j = from; j < to; j++) {
    for (let k = start[j]; k < start[j + 1]; k++) {
      const place = placeOfEntry(F, row[k], j);
      value[k] = place < 0 ? 0 : F.scale[row[k]] * Z[place] * F.scale[j];
    }
  }
}
