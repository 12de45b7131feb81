import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";

/** How many ties away from an element a master may be, and still get its scale from that element. */
const farthestMaster = 4;

/**
 * The size of each unknown in its own units, which is 1/√|kᵢᵢ|. A coefficient times this size does not depend on the
 * units. An unknown that has no element gets the size at which it matters as much as the others in its ties.
 */
export function unknownScales({ n, columnStart, values }: SymmetricMatrix, terms: SparseMatrix): Float64Array {
  let scales: Float64Array = new Float64Array(n);
  for (let i = 0; i < n; i++) scales[i] = 1 / Math.sqrt(Math.abs(values[columnStart[i]]));
  for (let pass = 0; pass < farthestMaster && terms.rowIndex.some((i) => scales[i] === Infinity); pass++) {
    scales = spreadAlongTies(scales, terms);
  }
  const typical = scales.find(Number.isFinite) ?? 1;
  for (let i = 0; i < n; i++) if (scales[i] === Infinity) scales[i] = typical;
  return scales;
}

function spreadAlongTies(known: Float64Array, { columns, columnStart, rowIndex, values }: SparseMatrix): Float64Array {
  const scales = known.slice();
  for (let t = 0; t < columns; t++) {
    let largest = 0;
    for (let k = columnStart[t]; k < columnStart[t + 1]; k++) {
      if (known[rowIndex[k]] < Infinity) largest = Math.max(largest, Math.abs(values[k]) * known[rowIndex[k]]);
    }
    for (let k = columnStart[t]; largest > 0 && k < columnStart[t + 1]; k++) {
      const i = rowIndex[k];
      if (known[i] === Infinity) scales[i] = Math.min(scales[i], largest / Math.abs(values[k]));
    }
  }
  return scales;
}
