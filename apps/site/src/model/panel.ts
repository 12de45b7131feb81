// The words, figures and buttons around the picture.
import { showScale } from "../drawing/scale.js";
import { largest, longest } from "../drawing/surface.js";
import { byId, element, show } from "../page/dom.js";
import { formatCount, formatIterations, formatTime } from "../page/figures.js";
import { formatFrequency, formatMovement, formatStress, type Scene } from "./scene.js";
import type { State } from "./state.js";
import { structures } from "./structures.js";

/** Gives a group a button for each label. Those that stay are kept, and the keyboard's focus stays in the group. */
function showButtons(id: string, labels: readonly string[], fallback: string): HTMLButtonElement[] {
  const group = byId(id);
  const hadFocus = group.contains(document.activeElement);
  while (group.children.length > labels.length) group.lastElementChild?.remove();
  while (group.children.length < labels.length)
    group.append(element("button", { type: "button", value: String(group.children.length) }));
  const buttons = [...group.querySelectorAll("button")];
  buttons.forEach((button, k) => button.textContent !== labels[k] && (button.textContent = labels[k]));
  if (hadFocus && !group.contains(document.activeElement)) byId(fallback).focus({ preventScroll: true });
  return buttons;
}

function showFigures({ request, mesh, setupMs }: State, { answer }: Scene): void {
  const last = answer?.lastSolve;
  const hasStress = structures[request.structure].colors.of === "stress";
  const figures = {
    force: answer && `${formatCount(Math.round(Math.hypot(...answer.load.force)))} N`,
    deflection: answer && formatMovement(longest(answer.displacement)),
    stress: answer && hasStress && formatStress(largest(answer.values)),
    unknowns: mesh && formatCount(mesh.unknowns),
    "setup-time": setupMs !== undefined && formatTime(setupMs),
    "solve-time": last && formatTime(last.timings.solveMs),
    method: last && `${last.preconditioner.name}, ${formatIterations(last.iterations)}`,
    threads: last && String(last.threads),
    solves: answer && formatCount(answer.solves),
  };
  for (const [id, figure] of Object.entries(figures)) show(id, figure || "–");
  byId("stress").hidden = byId("stress-name").hidden = !hasStress;
}

function showModes({ request, modes }: State): void {
  const found = modes?.result ?? [];
  const buttons = showButtons(
    "modes",
    found.map(({ frequency }) => formatFrequency(frequency)),
    "part",
  );
  buttons.forEach((button, k) => (button.ariaPressed = String(k === request.subject)));
  if (document.activeElement === byId("find-modes")) buttons[0]?.focus({ preventScroll: true });
  byId("find-modes").hidden = found.length > 0;
  byId("sound-box").hidden = found.length === 0;
  const progress = modes?.converged === undefined ? "" : "Searching…";
  show("modes-status", modes?.milliseconds ? `Found in ${formatTime(modes.milliseconds)}.` : progress);
}

export function showPanel(state: State, scene: Scene): void {
  const { structure, supports, subject, isStopped } = state.request;
  if (byId("status").textContent !== scene.status) byId("status").textContent = scene.status;
  show("error", scene.error);
  showScale(scene.scale);
  showFigures(state, scene);
  showModes(state);
  showButtons(
    "supports",
    supports.map(({ name }) => `${name} ×`),
    "restore-supports",
  ).forEach((button, k) => (button.ariaLabel = `Remove ${supports[k].name}`));
  Object.assign(byId("buckle"), {
    hidden: !structures[structure].compression,
    ariaPressed: String(subject === "buckling"),
  });
  Object.assign(byId("stop"), { hidden: !scene.motion?.radiansPerMs, textContent: isStopped ? "Play" : "Stop" });
  byId("part").ariaLabel = `${structures[structure].description}. ${byId("keys").textContent}`;
}
