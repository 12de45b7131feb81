import { byId } from "../page/dom.js";
import { Chart } from "./chart.js";
import type { Run } from "./run.js";
import { showDetails } from "./run-details.js";
import { RunRow } from "./run-table.js";

/** The style sheet has a colour for each of these, and one more for the run that is under way. */
const mostRuns = 6;
/** Where a residual of zero is drawn. */
const leastResidual = 1e-17;

/** The latest runs on one matrix, as curves and as a table. One of them is selected, and shown in detail. */
export class Comparison {
  selected?: Run;
  private readonly rows = new Map<Run, RunRow>();
  private readonly onChoice: (run: Run) => void;
  private readonly chart = new Chart(byId("convergence"), {
    xLabel: "Iteration",
    yLabel: "‖b − Ax‖ / ‖b‖",
    scale: "logarithms",
  });

  /** `onChoice` is called when the visitor selects a run. */
  constructor(onChoice: (run: Run) => void) {
    this.onChoice = onChoice;
  }

  get runs(): Run[] {
    return [...this.rows.keys()];
  }

  add(request: Pick<Run, "problem" | "rhs" | "method" | "isSymmetric">): Run {
    let color = 0;
    while (this.runs.some((run) => run.color === color)) color++;
    const number = (this.runs.at(-1)?.number ?? 0) + 1;
    const run: Run = { ...request, number, color, residuals: [1], state: "running" };
    this.addRow(run);
    this.select(run);
    return run;
  }

  /** Makes room for a run that has ended. A cancelled run goes before the oldest one does. */
  trim(): void {
    const { runs } = this;
    if (runs.length > mostRuns) this.remove(runs.slice(0, -1).find(({ result }) => !result) ?? runs[0]);
  }

  remove(run: Run): void {
    this.rows.get(run)?.remove();
    this.rows.delete(run);
    this.select(run === this.selected ? this.runs.at(-1) : this.selected);
  }

  /** Shows these runs in the place of all others, and selects the one of a number. */
  replace(runs: readonly Run[], selected?: number): void {
    for (const row of this.rows.values()) row.remove();
    this.rows.clear();
    for (const run of runs) this.addRow(run);
    this.select(runs.find(({ number }) => number === selected));
  }

  /** Shows the runs as they now are. */
  update(): void {
    for (const [run, row] of this.rows) row.update(run, run === this.selected);
    const curves = this.runs.map((run) => ({
      label: `Run ${run.number}`,
      color: run.color,
      strong: run === this.selected,
      values: run.residuals.map((residual) => Math.log10(Math.max(residual, leastResidual))),
    }));
    const length = Math.max(0, ...curves.map(({ values }) => values.length));
    this.chart.draw([...Array(length).keys()], curves.length > 0 ? curves : [{ label: "", color: 0, values: [] }]);
    showDetails(this.selected);
  }

  private addRow(run: Run): void {
    const choose = (): void => {
      this.select(run);
      this.onChoice(run);
    };
    this.rows.set(run, new RunRow(run, choose));
  }

  private select(run: Run | undefined): void {
    this.selected = run;
    this.update();
  }
}
