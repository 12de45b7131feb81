// The card at the top of the results: the status, and beside it all that the visitor should act on.
import { messageOf } from "../page/background.js";
import { byId, element, show } from "../page/dom.js";
import { formatIterations, formatTime } from "../page/figures.js";
import { showNullVectors } from "./null-vectors.js";
import { withAdvisedControls, withReadingControls } from "./remedies.js";
import { ReaderError } from "./request.js";
import type { Run } from "./run.js";

/** Shows a status alone. */
export function showStatus(status: string): void {
  byId("status").textContent = status;
  byId("status").className = "";
  byId("remarks").replaceChildren();
  show("error");
  showNullVectors();
}

export function showError(error: unknown): void {
  showStatus("");
  const content =
    error instanceof ReaderError ? withReadingControls(error.fault) : withAdvisedControls(messageOf(error));
  byId("error").replaceChildren(content);
  byId("error").hidden = false;
  byId("outcome").scrollIntoView({ block: "nearest" });
}

export function showOutcome(run?: Run): void {
  if (!run?.result) return showStatus(run ? `Run ${run.number} was cancelled.` : "");
  const { status, iterations, timings, advice, notes } = run.result;
  const effort = `${formatIterations(iterations)} and ${formatTime(timings.setupMs + timings.solveMs)}`;
  const ending = status === "converged" ? `Converged in ${effort}` : `Not converged: ${status} after ${effort}`;
  showStatus(`${ending}, with b = ${run.rhs.name}.`);
  byId("status").className = `status ${status}`;
  const remarks = advice ? [advice, ...notes] : notes;
  byId("remarks").replaceChildren(...remarks.map((remark) => element("li", {}, withAdvisedControls(remark))));
  showNullVectors(run.vectors?.nullVectors);
}
