// @fused: its time goes to dense products.
// B·(L·D·Lᵀ)⁻¹·Bᵀ = Y·D⁻¹·Yᵀ for a sparse B, with Y = B·L⁻ᵀ, by the multifrontal method. The front of a supernode has a
// column for each of its rows in L, and a row for each row of B that has an entry in its subtree.
import { addBlockProduct, addColumns, Doubles, Ints, noDiagonal, solveRight } from "@ichol/wasm/assembly";
import { Ldl, locateRows } from "./complete-layout";

export { scratchLength } from "@ichol/wasm/assembly";

// prettier-ignore
/** Adds the columns that the front of `child` has left over to its parent's front, of m rows, in the rows `target`. */
export function addChild(
  F: Ldl, child: i32, childRows: i32, childFront: Doubles, target: Ints, m: i32, front: Doubles, places: Ints,
): void {
  const node = F.L.at(child);
  locateRows(F.L, node.parent, F.L.rowsOf(node), node.depth, places);
  for (let j = 0; j < node.depth; j++) {
    const source = childFront.from((node.width + j) * childRows), column = front.from(places[j] * m);
    for (let i = 0; i < childRows; i++) column[target[i]] += source[i];
  }
}

// prettier-ignore
/**
 * Turns the first columns of a front of m rows into those of Y, and updates the others. It subtracts Y·D⁻¹·Yᵀ from the
 * lower triangle of S, in the ascending rows and columns `target`. `room` has m·(m + width) doubles.
 */
export function eliminateFront(
  F: Ldl, s: i32, m: i32, Y: Doubles, target: Ints, S: Doubles, lds: i32, room: Doubles, scratch: Doubles,
): void {
  const node = F.L.at(s), first = node.first, width = node.width, height = width + node.depth;
  const block = F.L.blockOf<Doubles>(node), weighted = room, square = room.from(m * width);
  if (width > 1) solveRight(m, width, block, height, 1, true, Y, m, scratch);
  addBlockProduct(m, node.depth, width, -1, Y, 1, m, noDiagonal(), block.from(width), height, 1, Y.from(m * width), m, false, scratch);

  weighted.clear(m * width);
  for (let j = 0; j < width; j++) {
    const y = Y.from(j * m), column = weighted.from(j * m);
    addColumns(m, 1, 1, y, m, F.weights.from(first + j), 1, column);
    if (F.below(F.weights, first + j) === 0) continue;
    addColumns(m, 1, 1, y.from(m), m, F.weights.from(F.n + first + j), 1, column);
    addColumns(m, 1, 1, y, m, F.weights.from(F.n + first + j), 1, column.from(m));
  }
  if (m === lds) return addBlockProduct(m, m, width, -1, Y, 1, m, noDiagonal(), weighted, m, 1, S, m, true, scratch);
  square.clear(m * m);
  addBlockProduct(m, m, width, -1, Y, 1, m, noDiagonal(), weighted, m, 1, square, m, true, scratch);
  for (let j = 0; j < m; j++) for (let i = j, column = S.from(target[j] * lds); i < m; i++) column[target[i]] += square[i + j * m];
}

// prettier-ignore
/** Copies the rows `top` … `bottom` − 1 of `count` compressed columns, numbered from 0. Returns their entries. */
export function copyRows(
  count: i32, start: Ints, row: Ints, value: Doubles, top: i32, bottom: i32, toStart: Ints, toRow: Ints, toValue: Doubles,
): i32 {
  let at = 0;
  for (let j = 0; j < count; j++) {
    toStart[j] = at;
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      if (row[k] < top || row[k] >= bottom) continue;
      toRow[at] = row[k] - top;
      toValue[at++] = value[k];
    }
  }
  toStart[count] = at;
  return at;
}
