// What the buttons do. One job runs at a time, and a new one cancels the one before it.
import { proxy } from "comlink";
import { Cancelled } from "../page/background.js";
import { byId, element, show } from "../page/dom.js";
import { keepVisit, type Visit } from "./history.js";
import { chosenFiles, setFiles } from "./chosen-files.js";
import { Comparison } from "./comparison.js";
import { clearFillStudy, studyFill } from "./fill-study.js";
import { showMatrix } from "./matrix-summary.js";
import { showError, showOutcome, showStatus } from "./outcome.js";
import { keyOf, matrixKeyOf, type Method, type Problem, ReaderError, type ReaderMessage } from "./request.js";
import type { Run } from "./run.js";
import { applySettings, readMethod, readProblem, settingsOf } from "./settings.js";
import { assistant, solver } from "./solver.js";
import type { SystemView } from "./worker/main.js";

/** A job ends with a status, or with nothing to end on the selected run's outcome. */
type Ending = Promise<string | undefined>;

export const comparison = new Comparison(restoreSettings);
let loaded: { readonly problem: Problem; readonly view: SystemView } | undefined;
let currentJob: (() => Ending) | undefined;

function setBusy(busy: boolean): void {
  byId("results").ariaBusy = String(busy);
  for (const button of document.querySelectorAll<HTMLButtonElement>("button.cancel")) {
    // A disabled button would drop the keyboard's focus.
    if (!busy && button === document.activeElement) (button.previousElementSibling as HTMLElement).focus();
    button.disabled = !busy;
  }
}

/** Puts the page as it now is into the address and the history. */
export function remember(): void {
  const visit: Visit = { files: chosenFiles(), runs: comparison.runs, selected: comparison.selected?.number };
  keepVisit(visit, settingsOf(readProblem(), readMethod()));
}

function restoreSettings(run: Run): void {
  setFiles(run.problem.files);
  applySettings(settingsOf(run.problem, run.method));
  remember();
  if (!currentJob) void showRuns(); // Another b may have other warnings.
}

export function cancel(): void {
  if (currentJob) solver.stop();
}

export async function start(job: () => Ending): Promise<void> {
  cancel();
  currentJob = job;
  setBusy(true);
  let showEnding: () => void;
  try {
    const ending = await job();
    showEnding = () => (ending === undefined ? showOutcome(comparison.selected) : showStatus(ending));
  } catch (error) {
    showEnding = () => (error instanceof Cancelled ? showStatus("Cancelled.") : showError(error));
  }
  if (currentJob !== job) return;
  currentJob = undefined;
  showEnding();
  setBusy(false);
  remember();
}

/** Starts a job on the form's problem. */
function perform(job: (problem: Problem, view: SystemView) => Ending): Promise<void> {
  const problem = readProblem();
  return start(async () => job(problem, await load(problem)));
}

async function load(problem: Problem): Promise<SystemView> {
  if (loaded && keyOf(loaded.problem) === keyOf(problem)) return loaded.view;
  const hasSameMatrix = (other: { problem: Problem }): boolean => matrixKeyOf(other.problem) === matrixKeyOf(problem);
  if (!comparison.runs.every(hasSameMatrix)) comparison.replace([]);
  loaded = undefined;
  clearFillStudy();
  showMatrix(problem);
  if (problem.name === "file" && !problem.files.matrix)
    throw new Error("Choose a file, or drop one on the page. It stays on your machine.");
  const lost = Object.values(problem.files).flatMap((chosen) => (chosen?.isLost ? [chosen.file.name] : []));
  if (lost.length > 0)
    throw new Error(`To solve again, choose ${lost.join(" and ")} again. The page keeps no large file.`);
  showStatus("Loading the matrix…");
  const view = await solver.call<SystemView | ReaderMessage>((api) => api.viewSystem(problem));
  if ("message" in view) throw new ReaderError(view);
  loaded = { problem, view };
  showMatrix(problem, view);
  return view;
}

async function addRun(problem: Problem, { rhs, kind }: SystemView, method: Method): Promise<undefined> {
  const run = comparison.add({ problem, rhs, method, isSymmetric: kind !== "general" });
  const report = (residuals: number[]): void => {
    if (run.result || run.state === "cancelled") return; // Reports come by another channel, and may be overtaken.
    run.residuals = run.residuals.concat(residuals);
    comparison.update();
  };
  try {
    showStatus("Solving…");
    const { x, nullVectors = [], ...result } = await solver.call((api) => api.solve(problem, method, proxy(report)));
    Object.assign(run, { result, vectors: { x, nullVectors }, residuals: Array.from(result.history) });
    comparison.update();
    showStatus("Drawing the factor…");
    run.factor = await solver.call((api) => api.viewFactor(problem, method, result.preconditioner));
  } catch (error) {
    run.state = "cancelled";
    if (!(error instanceof Cancelled) && !run.result) comparison.remove(run);
    throw error;
  } finally {
    comparison.trim();
    comparison.update();
  }
}

export function loadProblem(): Promise<void> {
  return perform(async (_, { rhs }) => `Ready to solve, with b = ${rhs.name}.`);
}

/** Loads the problem of runs that are already there. */
export function showRuns(): Promise<void> {
  return comparison.selected ? perform(async () => undefined) : loadProblem();
}

export function solve(): Promise<void> {
  const method = readMethod();
  return perform((problem, view) => addRun(problem, view, method));
}

/** A first comparison, for a visitor who has chosen nothing yet. */
export function demonstrate(): Promise<void> {
  return perform(async (problem, view) => {
    for (const method of [{ preconditioner: "jacobi" }, { preconditioner: "icfm", fill: 5, ordering: "rcm" }, {}]) {
      await addRun(problem, view, method);
      remember();
    }
    return undefined;
  });
}

export function measureFill(): Promise<void> {
  const method = readMethod();
  return perform(async (problem, { kind }) => {
    if (kind === "general") throw new Error("Fill is measured only on symmetric matrices.");
    showStatus("Solving at each fill…");
    await studyFill(solver, problem, method, kind);
    return "Measured every fill.";
  });
}

export function clearRuns(): void {
  comparison.replace([]);
  show("notice");
  void loadProblem();
}

/** The selected run's x as a file. */
export async function fileOfX(name: string): Promise<File> {
  const x = comparison.selected?.vectors?.x;
  if (!x) throw new Error("The page no longer has the x of this run. Solve it again.");
  return new File([await assistant.call((api) => api.write(x))], name, { type: "text/plain" });
}

export async function download(): Promise<void> {
  const href = URL.createObjectURL(await fileOfX("x.mtx"));
  element("a", { href, download: "x.mtx" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
