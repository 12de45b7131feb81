// The entries of Z = (L·D·Lᵀ)⁻¹ on the pattern of L, by the recurrences of Takahashi, Fagan and Chen (1973), a supernode
// at a time as in Lin et al., "SelInv" (2011). For a supernode whose block is L₁ above L₂, with Z₂₂ on its rows:
//   T = −Z₂₂·L₂,   Z₂₁ = T·L₁⁻¹,   Z₁₁ = L₁⁻ᵀ·(D⁻¹ − L₂ᵀ·T)·L₁⁻¹.
// Z₂₂ lies within the blocks of later supernodes, so they are taken from the last to the first.
import {
  addBlockProduct,
  addColumns,
  addDots,
  consecutive,
  Doubles,
  Ints,
  noDiagonal,
  pack,
  solveRight,
  subtractStrip,
} from "@ichol/wasm/assembly";
import { Ldl, locateRows } from "./complete-layout";
import { Supernode } from "./supernodal-layout";

/** Z₂₂ is gathered so many columns at a time, so that it needs little memory. */
const panelColumns = 192;

/** Up to this many columns, a product does not repay the packing of its left factor. */
const fewColumns = 24;

@unmanaged
export class Inversion {
  F: Ldl;
  /** Laid out as the values of L. */
  Z: Doubles;
  /** Scratch: `panelLength` and `scratchLength` doubles, and an integer for each row of the tallest supernode. */
  panel: Doubles;
  scratch: Doubles;
  places: Ints;
}

export function panelLength(tallest: i32): i32 {
  return tallest * min(tallest, panelColumns) + 4;
}

/** Copies the lower triangle of an n × n matrix to its upper one. */
function mirror(n: i32, A: Doubles, lda: i32): void {
  for (let j = 0; j < n; j++) for (let i = j + 1; i < n; i++) A[j + i * lda] = A[i + j * lda];
}

function transpose(n: i32, A: Doubles, lda: i32): void {
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) {
      const entry = A[i + j * lda];
      A[i + j * lda] = A[j + i * lda];
      A[j + i * lda] = entry;
    }
  }
}

// prettier-ignore
/** Writes the first k columns of Z[rows, rows], for m rows, to the panel. */
function gatherPanel(I: Inversion, rows: Ints, m: i32, k: i32): void {
  const L = I.F.L, places = I.places;
  for (let j = 0; j < k;) {
    const s = I.F.owner[rows[j]], node = L.at(s), height = node.width + node.depth, end = node.next.first;
    locateRows(L, s, rows.from(j), m - j, places.from(j));
    for (const block = I.Z.from(node.valueStart); j < k && rows[j] < end; j++) {
      const source = block.from(places[j] * height), column = I.panel.from(j * m);
      let i = j;
      for (let across = I.panel.from(j + j * m); i < k; i++, across = across.from(m)) {
        const entry = source[places[i]];
        column[i] = entry;
        across[0] = entry;
      }
      for (; i < m; i++) column[i] = source[places[i]];
    }
  }
}

// prettier-ignore
/** C ← C − panel·B, for a panel of m × k. B and C have n columns, which are `ld` apart. */
function subtractPanelProduct(I: Inversion, m: i32, n: i32, k: i32, B: Doubles, C: Doubles, ld: i32): void {
  if (n === 1) return addColumns(m, k, -1, I.panel, m, B, 1, C);
  if (n > fewColumns) return addBlockProduct(m, n, k, -1, I.panel, 1, m, noDiagonal(), B, 1, ld, C, ld, false, I.scratch);
  for (let j = 0; j < n; j += 4) {
    pack(min(4, n - j), k, B.from(j * ld), ld, 1, 1, noDiagonal(), I.scratch);
    subtractStrip(n - j, m, k, I.panel, m, 4, I.scratch, C.from(j * ld), ld, 2 * ld, 3 * ld, consecutive());
  }
}

// prettier-ignore
/** T ← T − Z₂₂·L₂. Each panel stands for its transpose too, since only the lower triangle of Z is stored. */
function subtractKnown(I: Inversion, node: Supernode, L2: Doubles, T: Doubles): void {
  const width = node.width, depth = node.depth, height = width + depth;
  for (let j = 0; j < depth; j += panelColumns) {
    const m = depth - j, k = min(m, panelColumns);
    gatherPanel(I, I.F.L.rowsOf(node).from(j), m, k);
    subtractPanelProduct(I, m, width, k, L2.from(j), T.from(j), height);
    if (m === k) break;
    addBlockProduct(
      k, width, m - k, -1, I.panel.from(k), m, 1, noDiagonal(), L2.from(j + k), 1, height, T.from(j), height, false, I.scratch,
    );
  }
}

// prettier-ignore
/** Computes the block of Z for supernode s. It is exported because an engine optimizes a function only between its calls. */
export function invertSupernode(I: Inversion, s: i32): void {
  const F = I.F, node = F.L.at(s), width = node.width, depth = node.depth, height = width + depth;
  const L1 = F.L.blockOf<Doubles>(node), L2 = L1.from(width), Z = I.Z.from(node.valueStart), T = Z.from(width);
  Z.clear(width * height);
  for (let j = 0; j < width; j++) {
    Z[j + j * height] = F.weights[node.first + j];
    if (j + 1 < width) Z[j + 1 + j * height] = F.below(F.weights, node.first + j);
  }
  subtractKnown(I, node, L2, T);
  if (width <= 4) for (let j = 0; j < width; j++) addDots(depth, width - j, -1, L2.from(j * height), height, T.from(j * height), Z.from(j + j * height));
  else addBlockProduct(width, width, depth, -1, L2, height, 1, noDiagonal(), T, 1, height, Z, height, true, I.scratch);
  if (width === 1) return;
  mirror(width, Z, height);
  solveRight(height, width, L1, 1, height, true, Z, height, I.scratch);
  transpose(width, Z, height);
  solveRight(width, width, L1, 1, height, true, Z, height, I.scratch);
}
