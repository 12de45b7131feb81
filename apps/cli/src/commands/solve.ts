import { fixedOf } from "@ichol/auto/internal";
import type { SolveOptions, SolveResult } from "ichol";
import { defineCommand } from "../command.js";
import { checkEngineFlags, engineFlags } from "../engine/flags.js";
import { usageError } from "../flag.js";
import { toRealProblem } from "../inputs/complex.js";
import { readAnyProblem } from "../inputs/problem.js";
import { readSetup } from "../inputs/setup.js";
import { nameOf } from "../inputs/source.js";
import { flagsOfPlugins, solvingFlags } from "../method-flags.js";
import { checkExtension, outputFlag } from "../outputs/destination.js";
import { plotConvergence } from "../outputs/plot.js";
import { saveText, saveVectors } from "../outputs/write.js";
import { endingFields, methodFields, timeField } from "../reports/solve.js";
import { matrixOperand } from "../shared-flags.js";
import { solveProblem } from "../solving.js";
import { fields } from "../terminal/layout.js";
import { withProgress } from "../terminal/progress.js";
import { counted } from "../terminal/text.js";

const formulas: Record<string, string | undefined> = { ones: "b = 1", "row-sums": "b = A·1" };

function reactionsInFull({ x, reactions }: SolveResult, options: SolveOptions): Float64Array {
  const full = new Float64Array(x.length);
  reactions?.forEach((reaction, k) => (full[fixedOf(options)?.indices?.[k] ?? 0] = reaction));
  return full;
}

export const command = defineCommand({
  summary: "solve A·x = b",
  operand: matrixOperand,
  flags: {
    out: outputFlag("write x, in the format that the extension names"),
    reactions: outputFlag("with --fixed: write A·x − b, which is zero but for what holds the fixed unknowns"),
    tieForces: outputFlag("with --ties: write the force in each, so that A·x + Cᵀ·forces = b"),
    nullVectors: outputFlag(
      "for a singular matrix: write up to 20 null vectors, the ways in which the model moves freely",
    ),
    ...solvingFlags,
    ...engineFlags,
  },
  moreFlags: flagsOfPlugins,
  examples: [
    "gallery:poisson3d:100",
    "stiffness.mtx --rhs load.mtx --out x.mtx",
    "bcsstk18.mtx.gz --preconditioner icfm --fill 5 --ordering natural --scaling l2 --rtol 1e-3",
  ],

  async run(operand, flags) {
    const { rhs = "ones", out, reactions, tieForces, nullVectors, plot } = flags;
    if (reactions && !flags.fixed) throw usageError("--reactions needs --fixed.");
    if (tieForces && !flags.ties) throw usageError("--tie-forces needs --ties.");
    checkEngineFlags(flags);
    for (const path of [out, reactions, tieForces, nullVectors]) await checkExtension(path);
    const { problem, field, solutionsOf } = toRealProblem(operand, await readAnyProblem(operand, flags), flags);
    const { A, systems } = problem;
    const options = await readSetup(A, flags);
    const { results, record } =
      flags.engine === "petsc"
        ? await (await import("../engine/petsc.js")).solveOnPetsc(problem, flags)
        : await withProgress("setting up", (show) => solveProblem(problem, options, show));

    const solutions = solutionsOf(results.map(({ x }) => x));
    if (out) await saveVectors(out, solutions);
    if (reactions)
      await saveVectors(
        reactions,
        results.map((result) => reactionsInFull(result, options)),
      );
    if (tieForces)
      await saveVectors(
        tieForces,
        results.flatMap((result) => (result.tieForces ? [result.tieForces] : [])),
      );
    const motions = results[results.length - 1].nullVectors;
    if (nullVectors && motions.length > 0) await saveVectors(nullVectors, solutionsOf([...motions]));
    if (plot) {
      const curves = results.map(({ solver, preconditioner, history }, k) => ({
        label: `${preconditioner.name} with ${solver}${results.length > 1 ? `, column ${k + 1}` : ""}`,
        history,
      }));
      await saveText(plot, plotConvergence(nameOf(operand), curves));
    }

    const lines = fields(
      [field, ["Right-hand side", { text: nameOf(rhs), remark: formulas[rhs] ?? counted(systems.length, "column") }]],
      methodFields(record),
      [
        ...endingFields(record),
        timeField(record.timings),
        ["Solution", out],
        ["Reactions", reactions],
        ["Tie forces", tieForces],
        ["Null vectors", motions.length > 0 ? nullVectors : undefined],
        ["Plot", plot],
      ],
    );
    const warnings = [...record.notes, ...(record.advice ? [record.advice] : [])];
    if (nullVectors && motions.length === 0) {
      const more = record.estimatedError === undefined ? " To look for them, add --verify." : "";
      warnings.push(`No null vector was found, so ${nullVectors} was not written.${more}`);
    }
    if (!flags.rhs && A.rightHandSides?.length) {
      warnings.push(`b = 1 was used, though the file holds a right-hand side. To use that, add --rhs ${operand}`);
    }
    return { record, lines, warnings, failed: record.status !== "converged" };
  },
});
