import { worstOf } from "@ichol/auto/internal";
import type { PreconditionerSummary } from "@ichol/core";
import type { SolveResult } from "ichol";
import type { Cell, Field } from "../terminal/layout.js";
import { counted, formatCount, formatDuration, formatRounded, formatSmall } from "../terminal/text.js";

export interface Timings {
  readonly readMs: number;
  readonly setupMs: number;
  readonly solveMs: number;
}

type Ending = Pick<SolveResult, "status" | "iterations" | "relativeResidual">;
type Accuracy = Partial<Pick<SolveResult, "backwardError" | "estimatedError">>;

/** What `--json` prints of a solve: its result without the vectors. */
export interface SolveRecord extends Omit<
  SolveResult,
  "x" | "history" | "reactions" | "tieForces" | "nullVectors" | "timings"
> {
  readonly timings: Timings;
  /** With `--engine petsc`. */
  readonly ranks?: number;
  /** One for each column, if there are several. */
  readonly rightHandSides?: readonly Ending[];
}

/** A summary without the rest of the factor that it may be part of. */
export function preconditionerRecord(summary: PreconditionerSummary): PreconditionerSummary {
  const { name, ordering, scaling, shifts, entries, levels } = summary;
  return { name, ordering, scaling, shifts, entries, levels };
}

function endingOf({ status, iterations, relativeResidual }: Ending): Ending {
  return { status, iterations, relativeResidual };
}

/** Of several right-hand sides it gives the first failure, the largest residual and the sum of the iterations. */
export function solveRecord(results: readonly SolveResult[], timings: Timings): SolveRecord {
  const worst = worstOf(results);
  const details = Object.entries(worst).filter(([key, value]) => !ArrayBuffer.isView(value) && key !== "nullVectors");
  return {
    ...(Object.fromEntries(details) as SolveRecord),
    // A tie is a row of a file here, and counts from 1.
    advice: worst.advice?.replace(/ties\[(\d+)\]/g, (_, index: string) => `tie ${Number(index) + 1}`),
    preconditioner: preconditionerRecord(worst.preconditioner),
    timings,
    rightHandSides: results.length > 1 ? results.map(endingOf) : undefined,
  };
}

export function preconditionerField({
  name,
  ordering,
  scaling,
  shifts,
  entries,
  levels,
}: PreconditionerSummary): Field {
  if (levels)
    return [
      "Preconditioner",
      { text: name, remark: `levels of order ${levels.map(({ n }) => formatCount(n)).join(" › ")}` },
    ];
  const facts = [
    `${ordering} order`,
    `${scaling === "none" ? "no" : scaling} scaling`,
    counted(entries, "entry", "entries"),
  ];
  if (shifts.some((shift) => shift !== 0)) facts.push(`shift ${shifts.map(formatRounded).join(" and ")}`);
  return ["Preconditioner", { text: name, remark: entries > 0 ? facts.join(", ") : undefined }];
}

/** The times of the stages that ran, after their sum. */
export function timeField({ readMs, setupMs, solveMs }: Partial<Timings>): Field {
  const stages = Object.entries({ read: readMs, "set up": setupMs, solve: solveMs }).flatMap(([stage, time]) =>
    time === undefined ? [] : [{ stage, time }],
  );
  const remark = stages.map(({ stage, time }) => `${stage} ${formatDuration(time)}`).join(", ");
  return ["Time", { text: formatDuration(stages.reduce((sum, { time }) => sum + time, 0)), remark }];
}

export function statusCell(status: string, remark?: string): Cell {
  return { text: status, remark, tone: status === "converged" ? "good" : "bad" };
}

/** How a solve ended. */
export function endingFields({
  status,
  iterations,
  relativeResidual,
  backwardError,
  estimatedError,
}: Ending & Accuracy): Field[] {
  const optional = (value: number | undefined, remark: string): Cell | undefined =>
    value === undefined ? undefined : { text: formatSmall(value), remark };
  return [
    ["Status", statusCell(status, `${status === "converged" ? "in" : "after"} ${counted(iterations, "iteration")}`)],
    ["Residual", { text: formatSmall(relativeResidual), remark: "‖b − Ax‖ / ‖b‖, recomputed from x" }],
    ["Backward error", optional(backwardError, "the worst equation, on its own scale")],
    ["Error", optional(estimatedError, "of x over its size, estimated")],
  ];
}

/** The method that finished, and those that were given up before it. */
export function methodFields({ attempts, preconditioner, solver, threads, ranks, condition }: SolveRecord): Field[] {
  const abandoned = attempts.slice(0, -1).map((attempt, index): Field => {
    const label = index === 0 ? "Tried first" : "Then";
    if (attempt.solver === "none") return [label, { text: attempt.preconditioner, remark: attempt.outcome }];
    const remark = `${counted(attempt.iterations, "iteration")}: ${attempt.outcome}`;
    return [label, { text: `${attempt.preconditioner} with ${attempt.solver}`, remark }];
  });
  return [
    ...abandoned,
    preconditionerField(preconditioner),
    ["Chosen because", attempts.at(-1)?.reason],
    [
      "Solver",
      { text: solver, remark: ranks ? `in PETSc, on ${counted(ranks, "rank")}` : `on ${counted(threads, "thread")}` },
    ],
    [
      "Condition",
      condition && condition >= 1.05
        ? { text: formatRounded(condition), remark: "after preconditioning, estimated" }
        : undefined,
    ],
  ];
}
