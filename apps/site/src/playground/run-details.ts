import type { PreconditionerSummary } from "ichol";
import { byId, element, paint, show } from "../page/dom.js";
import { formatCount, formatIterations } from "../page/figures.js";
import { codeFor } from "./code.js";
import type { Run } from "./run.js";
import { showSolution } from "./solution.js";

function attemptsOf({ result }: Run): string[] {
  return (result?.attempts ?? []).map(({ preconditioner, solver, reason, outcome, iterations }) =>
    solver === "none"
      ? `${preconditioner} ${outcome}.`
      : `${preconditioner} with ${solver}, ${formatIterations(iterations)}, ${outcome}. ${reason}`,
  );
}

function factorCaption(run?: Run): string {
  const used = run?.result?.preconditioner;
  if (!used) return "";
  if (used.name === "none") return "there is none";
  return `${formatCount(used.entries)} entries${run.factor?.patterns ? "" : " (no picture)"}`;
}

/** Multigrid has no factor to draw. Its levels stand in that place, each with a bar whose length is log n. */
function showLevels(levels: PreconditionerSummary["levels"] = []): void {
  for (const id of ["pattern-reordered", "pattern-factor"])
    byId(id)
      .closest("figure")
      ?.toggleAttribute("hidden", levels.length > 0);
  byId("levels-box").hidden = levels.length === 0;
  const bars = levels.map(({ n }) => {
    const bar = element("li", {}, formatCount(n));
    bar.style.width = `${(100 * Math.log1p(n)) / Math.log1p(levels[0].n)}%`;
    return bar;
  });
  byId("levels").replaceChildren(...bars);
}

/** Shows the patterns, the attempts and the code of a run, or of none. */
export function showDetails(run?: Run): void {
  showSolution(run);
  const blank = new ImageData(1, 1);
  paint(byId("pattern-reordered"), run?.factor?.patterns?.reordered ?? blank);
  paint(byId("pattern-factor"), run?.factor?.patterns?.L ?? blank);
  showLevels(run?.result?.preconditioner.levels);
  show("ordering-name", run?.result?.preconditioner.ordering);
  show("factor-entries", factorCaption(run));
  byId("details").hidden = !run;
  if (!run) return;
  show("details-title", `Run ${run.number}`);
  show("code", codeFor(run));
  byId("attempts").replaceChildren(...attemptsOf(run).map((attempt) => element("li", {}, attempt)));
  byId<HTMLButtonElement>("download").disabled = !run.vectors;
}
