import type { FactorParts } from "@ichol/core";
import { formatBytes } from "@ichol/core/internal";
import { replaceFiles } from "@ichol/io/node";
import { factorize } from "ichol";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { defineCommand } from "../command.js";
import { readSymmetricOperand } from "../inputs/matrix.js";
import { readSetup } from "../inputs/setup.js";
import { flagsOfPlugins, optionFlags, preconditionerFlags } from "../method-flags.js";
import { folderFlag } from "../outputs/destination.js";
import { saveMatrix, savePermutation, saveVectors } from "../outputs/write.js";
import { matrixField } from "../reports/matrix.js";
import { preconditionerField, preconditionerRecord, timeField } from "../reports/solve.js";
import { fileFlags, matrixOperand, resourceFlags } from "../shared-flags.js";
import { timed } from "../stopwatch.js";
import { fields } from "../terminal/layout.js";
import { withProgress } from "../terminal/progress.js";

const writers: Record<string, (path: string, parts: FactorParts) => Promise<void>> = {
  "L.mtx": (path, { L }) => saveMatrix(path, L),
  "d.mtx": (path, { d }) => saveVectors(path, [d]),
  "scaling.mtx": (path, { scaling }) => saveVectors(path, [scaling]),
  "permutation.txt": (path, { permutation }) => savePermutation(path, permutation),
};

/** D's subdiagonal, which only `ldl` has. */
const subdiagonalFile = "e.mtx";

/** The files belong together, so none is replaced until all are written. Returns their names. */
async function saveParts(folder: string, parts: FactorParts): Promise<string[]> {
  // The subdiagonal of an earlier factor must not stay beside a diagonal D.
  const e = parts.e ?? (existsSync(join(folder, subdiagonalFile)) ? new Float64Array(parts.d.length) : undefined);
  const all = e ? { ...writers, [subdiagonalFile]: (path: string) => saveVectors(path, [e]) } : writers;
  await replaceFiles(folder, async (draft) => {
    for (const [name, write] of Object.entries(all)) await write(join(draft, name), parts);
  });
  return Object.keys(all);
}

export const command = defineCommand({
  summary: "factor a matrix, and write L, D, the scaling and the permutation",
  operand: matrixOperand,
  flags: {
    out: folderFlag(Object.keys(writers)),
    ...preconditionerFlags,
    ...optionFlags,
    ...resourceFlags,
    ...fileFlags,
  },
  moreFlags: flagsOfPlugins,
  examples: [
    "stiffness.mtx --preconditioner icfm --fill 5 --out factor",
    "gallery:wathen:50 --preconditioner cholesky",
    "gallery:kkt:20 --preconditioner ldl",
  ],

  async run(operand, flags) {
    const [A, readMs] = await timed(() => readSymmetricOperand(operand, flags));
    const options = await readSetup(A, flags);
    const [factor, setupMs] = await withProgress("factoring", () => timed(() => factorize(A, options)));
    const written = flags.out ? await saveParts(flags.out, factor.parts()) : [];
    const { bytes, notes, exact, inertia } = factor;
    const timings = { readMs, setupMs, solveMs: 0 };
    const lines = fields([
      matrixField(operand, A),
      preconditionerField(factor),
      ["Inertia", inertia && `${inertia.positive} positive, ${inertia.negative} negative, ${inertia.zero} zero`],
      ["Memory", formatBytes(bytes)],
      timeField({ readMs, setupMs }),
      ["Written to", flags.out && { text: flags.out, remark: written.join(", ") }],
    ]);
    const record = { preconditioner: preconditionerRecord(factor), bytes, exact, inertia, notes, timings };
    return { record, lines, warnings: notes };
  },
});
