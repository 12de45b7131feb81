import { choices } from "@ichol/auto";
import { IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { count, limit, nonNegative } from "@ichol/core/internal";
import { leastSquares } from "@ichol/least-squares";
import { defineCommand } from "../command.js";
import {
  choiceFlag,
  type FlagValues,
  grouped,
  inputFlag,
  numberFlag,
  required,
  switchFlag,
  textFlag,
  valuesOf,
} from "../flag.js";
import { readAnyOperand } from "../inputs/matrix.js";
import { nameOf } from "../inputs/source.js";
import { readVectorFile, requireReal, type VectorFile } from "../inputs/vectors.js";
import { isSameFile } from "../outputs/clashes.js";
import { checkExtension, outputFlag } from "../outputs/destination.js";
import { saveVectors } from "../outputs/write.js";
import { matrixField } from "../reports/matrix.js";
import { statusCell, timeField } from "../reports/solve.js";
import { threadsFor } from "../resources.js";
import { fileFlags, matrixOperand, resourceFlags } from "../shared-flags.js";
import { timed } from "../stopwatch.js";
import { fields } from "../terminal/layout.js";
import { showConvergence, withProgress } from "../terminal/progress.js";
import { counted, formatSmall } from "../terminal/text.js";

const dataFlags = {
  rhs: required(inputFlag("b: a file with a value for each row, or ones")),
  rhsVariable: textFlag("name", "which vector to take from an --rhs file that holds several"),
  weights: inputFlag("a weight for each row, which multiplies the square of its residual (default: 1)"),
};

const methodFlags = grouped("Method", {
  damping: numberFlag(nonNegative, "also minimize damping²·‖x‖² (default: 0)"),
  preconditioner: choiceFlag(choices.preconditioner, "that of AᵀA (default: auto)"),
  verify: switchFlag("always estimate the error of x, whatever that costs"),
  fill: numberFlag(count, "entries per column of the limited-memory factor (default: 20)"),
  rtol: numberFlag(nonNegative, "stop when ‖Aᵀr‖ ≤ rtol·‖|A|ᵀ|r|‖ or ‖r‖ ≤ rtol·‖b‖ (default: 1e-10)"),
  maxIterations: numberFlag(limit, "give up after this many iterations (default: 20·n, and at least 2000)"),
});

/** The one vector of a file, or of those that came with the matrix, with an entry for each row. */
async function readForRows(file: VectorFile, included?: readonly Float64Array[]): Promise<Float64Array> {
  const columns = included?.length ? included : requireReal(file, await readVectorFile(file));
  if (columns.length === 1 && columns[0].length === file.n) return columns[0];
  const holds = `${nameOf(file.path)} holds ${counted(columns.length, "column")} of length ${columns[0]?.length ?? 0}`;
  const message = `${file.flag}: ${holds}, but it must hold one, for the matrix's ${counted(file.n, "row")}.`;
  throw new IcholError("dimension-mismatch", message);
}

async function readData(
  operand: string,
  flags: FlagValues<typeof dataFlags & typeof fileFlags>,
): Promise<{ A: SparseMatrix | SymmetricMatrix; b: Float64Array; weights?: Float64Array }> {
  const { rhs, rhsVariable: variable, indexBase, decimal } = flags;
  const A = await readAnyOperand(operand, flags);
  const reading = { n: "rows" in A ? A.rows : A.n, indexBase, decimal };
  const included = variable === undefined && isSameFile(rhs, operand) ? A.rightHandSides : undefined;
  const b =
    rhs === "ones"
      ? new Float64Array(reading.n).fill(1)
      : await readForRows({ ...reading, flag: "--rhs", use: "observations", path: rhs, variable }, included);
  const weights =
    flags.weights === undefined
      ? undefined
      : await readForRows({ ...reading, flag: "--weights", use: "weights", path: flags.weights });
  return { A, b, weights };
}

export const command = defineCommand({
  summary: "minimize ‖b − Ax‖ for a matrix of any shape",
  operand: matrixOperand,
  flags: {
    ...dataFlags,
    out: outputFlag("write x, in the format that the extension names"),
    ...methodFlags,
    ...resourceFlags,
    ...fileFlags,
  },
  examples: ["design.mtx --rhs observed.csv --out x.csv", "network.mtx --rhs b.mtx --weights w.mtx --damping 1e-3"],

  async run(operand, flags) {
    const { out, maxMemory, rtol = 1e-10 } = flags;
    await checkExtension(out);
    const [{ A, b, weights }, readMs] = await timed(() => readData(operand, flags));
    const options = {
      ...valuesOf(methodFlags, flags),
      weights,
      maxMemory,
      threads: flags.threads ?? threadsFor(A.values.length),
    };
    const [{ x, ...result }, solveMs] = await withProgress("setting up", (show) =>
      timed(() => leastSquares(A, b, { ...options, onIteration: showConvergence(show, rtol) })),
    );
    if (out) await saveVectors(out, [x]);

    const { status, iterations, residualNorm, estimatedError, preconditioner, notes } = result;
    const lines = fields(
      [
        matrixField(operand, A),
        ["Right-hand side", nameOf(flags.rhs)],
        ["Weights", flags.weights && nameOf(flags.weights)],
      ],
      [
        ["Preconditioner", preconditioner],
        [
          "Status",
          statusCell(status, `${status === "converged" ? "in" : "after"} ${counted(iterations, "iteration")}`),
        ],
        ["Residual", { text: residualNorm.toPrecision(12), remark: "‖b − Ax‖, recomputed from x" }],
        [
          "Error",
          estimatedError === undefined
            ? undefined
            : { text: formatSmall(estimatedError), remark: "of x over its size, estimated" },
        ],
        timeField({ readMs, solveMs }),
        ["Solution", out],
      ],
    );
    const record = { ...result, timings: { readMs, setupMs: 0, solveMs } };
    return { record, lines, warnings: notes, failed: status !== "converged" };
  },
});
