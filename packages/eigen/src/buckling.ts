import type { SymmetricMatrix } from "@ichol/core";
import { loadMatrix } from "@ichol/sparse/internal";
import { type BucklingOptions, readBucklingSettings } from "./options.js";
import { readSecondMatrix } from "./pencil/mass.js";
import type { EigenResult } from "./result.js";
import { solvePencil } from "./solution.js";

/**
 * The `count` least positive load factors λ with (K + λ·Kg)·v = 0, and their modes. K is the stiffness of a supported
 * structure. The geometric stiffness Kg is negative under compression and positive under tension, and may be both.
 */
export function buckling(K: SymmetricMatrix, Kg: SymmetricMatrix, options: BucklingOptions): EigenResult {
  return solvePencil(readBucklingSettings(options), (workspace) => ({
    kind: "buckling",
    K,
    M: readSecondMatrix(Kg, "Kg", loadMatrix(workspace, K).n),
  }));
}
