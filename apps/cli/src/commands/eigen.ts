import { type ComplexMatrix, type ComplexVector, IcholError, type SymmetricMatrix } from "@ichol/core";
import { finite, limit, nonNegative, positiveCount } from "@ichol/core/internal";
import { buckling, type EigenOptions, eigenpairs, type EigenResult } from "@ichol/eigen";
import { defineCommand } from "../command.js";
import { choiceFlag, type FlagValues, grouped, inputFlag, numberFlag, required, textFlag, valuesOf } from "../flag.js";
import { readMass } from "../inputs/mass.js";
import { readSymmetricOperand, readSymmetricOrComplex } from "../inputs/matrix.js";
import { readCoordinates, readFixed, readTies } from "../inputs/model.js";
import { nameOf } from "../inputs/source.js";
import { checkExtension, outputFlag } from "../outputs/destination.js";
import { saveVectors } from "../outputs/write.js";
import { matrixField } from "../reports/matrix.js";
import { statusCell, timeField } from "../reports/solve.js";
import { threadsFor } from "../resources.js";
import { fileFlags, matrixOperand, resourceFlags } from "../shared-flags.js";
import { timed } from "../stopwatch.js";
import { type Field, fields, table } from "../terminal/layout.js";
import { showConvergence, withProgress } from "../terminal/progress.js";
import { counted, formatSmall } from "../terminal/text.js";

const spectrumFlags = {
  which: choiceFlag(
    ["lowest", "smallest", "largest"],
    "the end of the spectrum (default: lowest, the same as smallest)",
  ),
  near: numberFlag(finite, "find those nearest to this value"),
};

const modelFlags = grouped("Model", {
  mass: inputFlag("M: a matrix, or a vector that is its diagonal (default: the identity)"),
  massVariable: textFlag("name", "which matrix to take from a --mass file that holds several"),
  buckling: inputFlag("the geometric stiffness Kg: find the least positive λ with (K + λ·Kg)·v = 0"),
  bucklingVariable: textFlag("name", "which matrix to take from a --buckling file that holds several"),
  fixed: inputFlag("the unknowns that are fixed at 0, as for solve: an index and a value a line"),
  ties: inputFlag("equations C·v = 0 among the unknowns, as for solve: the matrix C, with a row for each"),
  coordinates: inputFlag("x, y and z of each node, which speed up a large model of elasticity"),
});

const methodFlags = grouped("Method", {
  method: choiceFlag(["auto", "lanczos", "lobpcg"], "the method (default: auto)"),
  preconditioner: textFlag("name", "that of LOBPCG, by the names of solve (default: auto)"),
  blockSize: numberFlag(positiveCount, "the unknowns of each node (default: found from the pattern)"),
  rtol: numberFlag(nonNegative, "stop when ‖Kv − λMv‖ ≤ rtol·‖λMv‖ for every pair (default: 1e-8)"),
  maxIterations: numberFlag(
    limit,
    "give up after this many iterations (default: 20·count, at least 1000, and 50 times that for the largest)",
  ),
});

async function readStiffness(
  operand: string,
  flags: FlagValues<typeof fileFlags>,
): Promise<SymmetricMatrix | ComplexMatrix> {
  const K = await readSymmetricOrComplex(operand, flags);
  if ("real" in K || !K.eliminated) return K;
  const fault = `${nameOf(operand)} is not symmetric, since some of its rows were replaced by fixed values`;
  throw new IcholError("not-symmetric", `${fault}. Give the matrix as it was assembled, and those rows with --fixed.`);
}

async function readModel(
  operand: string,
  flags: FlagValues<typeof modelFlags & typeof fileFlags>,
): Promise<{ K: SymmetricMatrix | ComplexMatrix; Kg?: SymmetricMatrix; model: Partial<EigenOptions> }> {
  const K = await (flags.buckling ? readSymmetricOperand : readStiffness)(operand, flags);
  const n = "real" in K ? K.real.rows : K.n;
  const generated = (K as Pick<EigenOptions, "coordinates">).coordinates; // A matrix of the gallery brings its own.
  const model: Partial<EigenOptions> = {
    ...(flags.mass && { mass: await readMass(flags.mass, n, { ...flags, variable: flags.massVariable }) }),
    fixed: flags.fixed === undefined ? undefined : await readFixed(flags.fixed, n, flags),
    ties: await readTies(n, flags),
    coordinates: flags.coordinates ? await readCoordinates(flags.coordinates, n, flags) : generated,
  };
  if (!flags.buckling) return { K, model };
  const Kg = await readSymmetricOperand(flags.buckling, { ...flags, variable: flags.bucklingVariable });
  if (Kg.n === n) return { K, Kg, model };
  const message = `--buckling: ${nameOf(flags.buckling)} has order ${Kg.n}, but the stiffness matrix has order ${n}.`;
  throw new IcholError("dimension-mismatch", message);
}

function find(
  K: SymmetricMatrix | ComplexMatrix,
  Kg: SymmetricMatrix | undefined,
  options: EigenOptions,
): EigenResult<Float64Array | ComplexVector> {
  if ("real" in K) return eigenpairs(K, options);
  return Kg ? buckling(K, Kg, options) : eigenpairs(K, options);
}

function endingFields({ status, iterations, method, preconditioner, confirmed }: EigenResult<unknown>): Field[] {
  return [
    ["Method", { text: method, remark: `with ${preconditioner}` }],
    ["Status", statusCell(status, `${status === "converged" ? "in" : "after"} ${counted(iterations, "iteration")}`)],
    [
      "Confirmed",
      confirmed ? { text: "yes", remark: "the inertia of a factor shows that none is missing" } : undefined,
    ],
  ];
}

export const command = defineCommand({
  summary: "find eigenpairs of K·v = λ·M·v",
  operand: matrixOperand,
  flags: {
    count: required(numberFlag(positiveCount, "how many eigenpairs to find")),
    ...spectrumFlags,
    out: outputFlag("write the vectors, one a column, in the format that the extension names"),
    ...modelFlags,
    ...methodFlags,
    ...resourceFlags,
    ...fileFlags,
  },
  examples: [
    "gallery:poisson2d:200 --count 10",
    "stiffness.mtx --mass mass.mtx --count 6 --near 1e6 --out modes.mtx",
    "stiffness.mtx --buckling geometric.mtx --count 3",
  ],

  async run(operand, flags) {
    const { count, out, maxMemory } = flags;
    const extra = (["mass", "which", "near", "method", "preconditioner"] as const).find(
      (name) => flags[name] !== undefined,
    );
    if (flags.buckling && extra) throw new IcholError("invalid-argument", `--buckling does not go with --${extra}.`);
    await checkExtension(out);
    const [{ K, Kg, model }, readMs] = await timed(() => readModel(operand, flags));
    const pattern = "real" in K ? K.real : K;
    const threads = flags.threads ?? threadsFor(pattern.values.length);
    const options = {
      ...model,
      ...valuesOf(spectrumFlags, flags),
      ...valuesOf(methodFlags, flags),
      count,
      maxMemory,
      threads,
    };
    const [result, solveMs] = await withProgress("setting up", (show) =>
      timed(() => find(K, Kg, { ...options, onIteration: showConvergence(show, flags.rtol) })),
    );
    const isSaved = out !== undefined && result.vectors.length > 0;
    if (isSaved) await saveVectors(out, result.vectors as Float64Array[] | ComplexVector[]);

    const [values, residuals] = [[...result.values], [...result.residuals]];
    const rows = values.map((value, k) => [String(k + 1), value.toPrecision(12), formatSmall(residuals[k])]);
    const summary = fields(
      [
        matrixField(operand, pattern),
        ["Mass", flags.mass && nameOf(flags.mass)],
        ["Geometric", flags.buckling && nameOf(flags.buckling)],
      ],
      [...endingFields(result), timeField({ readMs, solveMs }), ["Vectors", isSaved ? out : undefined]],
    );
    return {
      record: { ...result, values, residuals, vectors: undefined, timings: { readMs, setupMs: 0, solveMs } },
      lines: [...summary, "", ...table(["", Kg ? "Load factor" : "Eigenvalue", "Residual"], rows, 0)],
      warnings: [...new Set([...result.notes, ...(result.advice ? [result.advice] : [])])],
      failed: result.status !== "converged",
    };
  },
});
