import type { SymmetricMatrix } from "@ichol/core";

/** Whether no diagonal entry is zero. */
export function hasFullDiagonal({ n, columnStart, values }: SymmetricMatrix): boolean {
  for (let j = 0; j < n; j++) if (values[columnStart[j]] === 0) return false;
  return true;
}
